// Boundary values that some stream function has. Along each side, the running integral ψ of the normal velocity and
// the tangential velocity are interpolated at the Greville points; the normal velocity is then the derivative of ψ.

import { onNewTime, type BoxSide, type Condition, type Vector } from "@leray/core"
import { gauss } from "../line/gauss.ts"
import { coordinateOf } from "../line/splines.ts"
import { entryOf, type Grid } from "./grid.ts"
import { makeInterpolation, type BoundaryValues } from "./layout.ts"
import { refuseNetFlux, roundOff, velocityOn, type MovingSide } from "./net-flux.ts"

type Conditions = Readonly<Record<string, Condition>>

/** The entry of a velocity component that lies on a side, `along` functions from its start. */
export function entryOnSide(grid: Grid, { axis, high }: BoxSide, component: number, along: number): number {
  const block = grid.velocity[component]
  return entryOf(grid, block, axis, high ? block.factors[axis].splines.count - 1 : 0, along)
}

/** Gives the function that sets the coefficients of a side's two velocity components, as the data has them. */
function makeTrace(grid: Grid, moving: MovingSide) {
  const { axis } = moving.side
  const { splines } = grid.stream.factors[1 - axis]
  const { line, centres, count } = splines
  const { integrals } = splines.lower()
  const { points, weights } = gauss(4)
  const interpolate = makeInterpolation(grid, splines)
  // A panel, with ψ in its first lane and the tangential velocity in its second.
  const panel = grid.sweeps.arena.vector(8 * count)
  const normal = new Float64Array(integrals.length)
  const tangential = new Float64Array(count)
  const at = (point: number, time: number) => velocityOn(grid.box, moving, coordinateOf(line, point), time)

  function sample(time: number): void {
    let flux = 0
    for (let k = 0; k < count; k++) {
      panel[8 * k] = flux
      panel[8 * k + 1] = at(centres[k], time)[1 - axis]
      const width = k + 1 < count ? centres[k + 1] - centres[k] : Number(line.periodic)
      for (let q = 0; q < points.length; q++) {
        flux += line.spacing * width * weights[q] * at(centres[k] + width * points[q], time)[axis]
      }
    }
    // A mean flow through a periodic side has no periodic ψ.
    const mean = line.periodic ? flux / (line.spacing * count) : 0
    for (let k = 0; k < count; k++) panel[8 * k] -= mean * line.spacing * k
    grid.sweeps.alongColumns(interpolate, panel.byteOffset, 8)
    for (let k = 0; k < count; k++) tangential[k] = panel[8 * k + 1]
    for (let k = 0; k < normal.length; k++)
      normal[k] = mean + (panel[8 * ((k + 1) % count)] - panel[8 * k]) / integrals[k]
  }

  return { ...moving, integrals, normal, tangential, sample }
}

type Trace = ReturnType<typeof makeTrace>

/** Takes the net flux out of fresh traces. Each coefficient changes in proportion to its own flow. */
function makeBalance(grid: Grid, traces: readonly Trace[]): (time: number) => void {
  // Integrating the data is slow, so it is done again only when the imbalance has doubled, relative to the flow.
  let explained = 0
  return (time) => {
    let net = 0
    let gross = 0
    for (const { side, normal, integrals } of traces) {
      for (let k = 0; k < normal.length; k++) {
        net += (side.high ? 1 : -1) * integrals[k] * normal[k]
        gross += integrals[k] * Math.abs(normal[k])
      }
    }
    if (net === 0) return
    if (Math.abs(net / gross) > 2 * explained + roundOff) {
      refuseNetFlux(grid.box, traces, time)
      explained = Math.abs(net / gross)
    }
    for (const { side, normal } of traces) {
      for (let k = 0; k < normal.length; k++) normal[k] -= (side.high ? 1 : -1) * (net / gross) * Math.abs(normal[k])
    }
  }
}

/**
 * Makes the values at a corner agree. A wall wins: no fluid enters beside it, and the other side alone gives way so
 * that the divergence at the corner is zero. Two moving sides share that.
 */
function makeCorner(grid: Grid, conditions: Conditions, sides: readonly BoxSide[]): (values: Vector) => void {
  const kinds = sides.map(({ name }) => conditions[name].kind)
  const ends = sides.map((side, axis) => {
    const { high } = sides[1 - axis]
    const { splines } = grid.stream.factors[1 - axis]
    const { integrals } = splines.lower()
    const inward = (count: number): number[] => (high ? [count - 1, count - 2] : [0, 1])
    const [first, second] = inward(integrals.length).map((k) => integrals[k])
    return {
      normal: inward(integrals.length).map((k) => entryOnSide(grid, side, axis, k)),
      tangential: inward(splines.count).map((k) => entryOnSide(grid, side, 1 - axis, k)),
      spill: first / second,
      slope: (high ? -1 : 1) / first,
    }
  })
  return (values) => {
    if (kinds.includes("slip")) return
    ends.forEach(({ normal, spill }, axis) => {
      if (kinds[1 - axis] !== "wall") return
      values[normal[1]] += spill * values[normal[0]]
      values[normal[0]] = 0
    })
    const divergence = ends.reduce((sum, { tangential: [a, b], slope }) => sum + slope * (values[b] - values[a]), 0)
    ends.forEach(({ tangential, slope }, axis) => {
      if (kinds[axis] === "velocity") values[tangential[1]] -= divergence / slope / (kinds[1 - axis] === "wall" ? 1 : 2)
    })
  }
}

/** The velocity's boundary values, or nothing if no side moves. */
export function makeWallData(grid: Grid, conditions: Conditions): BoundaryValues | undefined {
  const { sides, periodic } = grid.box
  const traces = sides.flatMap((side) => {
    const condition = conditions[side.name]
    return condition.kind === "velocity" ? [makeTrace(grid, { side, data: condition.data })] : []
  })
  if (traces.length === 0) return undefined
  const [upright, level] = [0, 1].map((axis) => sides.filter((side) => side.axis === axis))
  const corners = upright.flatMap((first) => level.map((second) => makeCorner(grid, conditions, [first, second])))
  const balance = makeBalance(grid, traces)
  const values = grid.sweeps.arena.vector(2 * grid.sweeps.size)

  function fill(time: number): void {
    for (const trace of traces) trace.sample(time)
    balance(time)
    for (const { side, normal, tangential } of traces) {
      // At a corner, the tangential velocity of one side is the normal velocity of the other, which holds it.
      const inset = periodic[1 - side.axis] ? 0 : 1
      for (let k = 0; k < normal.length; k++) values[entryOnSide(grid, side, side.axis, k)] = normal[k]
      for (let k = inset; k < tangential.length - inset; k++) {
        values[entryOnSide(grid, side, 1 - side.axis, k)] = tangential[k]
      }
    }
    for (const corner of corners) corner(values)
  }

  const update = onNewTime(
    traces.map(({ data }) => data),
    fill,
  )
  return (time) => (update(time), values)
}
