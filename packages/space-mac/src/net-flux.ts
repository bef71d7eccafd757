// With no open side, as much must leave as comes in, or no field is free of divergence. Data that obeys this
// exactly does not once it is sampled (Hou and Wetton 1993, section 2.3).

import { InputError, type Ranks, type Sampler, type Vector } from "@leray/core"
import { lateralAxes, type Grid, type GridAxis, type Side } from "./grid.ts"
import { coordinate, wholeOf, widthOf } from "./metric.ts"

/** The velocity that is given on a side. */
export interface Crossing {
  readonly side: Side
  readonly data: Sampler
}

/** Its normal component on this rank's padded plane. */
export interface Samples {
  readonly side: Side
  readonly values: Vector
}

/** The relative size of a net flux that round-off in the user's formulas can explain. */
const roundOff = 1e-10

/** The least number of pieces along each axis of a side when the data itself is integrated, by dimension. */
const finePieces: Readonly<Record<number, number>> = { 2: 2048, 3: 96 }

/** The length from one distance along an axis to another, both counted in cells. */
function between(axis: GridAxis, from: number, to: number): number {
  return axis.lines ? coordinate(axis, to) - coordinate(axis, from) : (to - from) * axis.spacing
}

/** The data's outward flux by a fine midpoint rule, and a bound of its error: the gaps to the trapezoid rule. */
function integrate(grid: Grid, { side, data }: Crossing, time: number): { flux: number; doubt: number } {
  const [first, second] = lateralAxes[side.axis]
  const [along, across] = [grid.axes[first], grid.axes[second]]
  const columns = Math.max(along.cells, finePieces[grid.dimension])
  const rows = grid.dimension === 2 ? 1 : Math.max(across.cells, finePieces[grid.dimension])
  const point = [0, 0, 0].with(side.axis, coordinate(grid.axes[side.axis], side.high ? Infinity : 0))

  /** The end of a piece, or its middle. */
  function place(axis: GridAxis, index: number, pieces: number): number {
    const end = (at: number): number => coordinate(axis, (at * axis.cells) / pieces)
    return (end(Math.floor(index)) + end(Math.ceil(index))) / 2
  }

  const size = (axis: GridAxis, index: number, pieces: number): number =>
    between(axis, (index * axis.cells) / pieces, ((index + 1) * axis.cells) / pieces)

  function normal(i: number, j: number): number {
    point[first] = place(along, i, columns)
    point[second] = place(across, j, rows)
    return data.at(point[0], point[1], point[2], time)[side.axis]
  }

  let flux = 0
  let doubt = 0
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const middle = normal(i + 0.5, j + 0.5)
      const area = size(along, i, columns) * size(across, j, rows)
      flux += area * middle
      doubt += area * Math.abs(middle - (normal(i, j + 0.5) + normal(i + 1, j + 0.5)) / 2)
      if (rows > 1) doubt += area * Math.abs(middle - (normal(i + 0.5, j) + normal(i + 0.5, j + 1)) / 2)
    }
  }
  return { flux: side.high ? flux : -flux, doubt }
}

/** The flux through a side at the largest speed that the formula gives inside the domain: its scale of round-off. */
function typicalFlux(grid: Grid, { side, data }: Crossing, time: number): number {
  let speed = 0
  for (let probe = 1; probe <= 16; probe++) {
    const [x, y, z] = grid.axes.map((axis, index) =>
      coordinate(axis, axis.cells * ((probe * Math.sqrt([2, 3, 5][index])) % 1)),
    )
    try {
      speed = Math.max(speed, ...data.at(x, y, z, time).map(Math.abs))
    } catch {
      // The formula of a side need not hold away from it.
    }
  }
  const [along, across] = lateralAxes[side.axis].map((axis) => between(grid.axes[axis], 0, grid.axes[axis].cells))
  return speed * along * across
}

/** Throws if the data itself, and not only its samples, has a net flux. */
function refuseImbalance(grid: Grid, crossings: readonly Crossing[], time: number, noise: number): void {
  let net = 0
  let allowed = noise
  const parts: string[] = []
  for (const crossing of crossings) {
    const { flux, doubt } = integrate(grid, crossing, time)
    net += flux
    allowed += doubt + roundOff * Math.abs(flux)
    parts.push(`${crossing.side.name} ${Number(flux.toPrecision(4))}`)
  }
  if (Math.abs(net) <= allowed) return
  throw new InputError({
    message:
      `The velocities of the sides give a net ${net > 0 ? "outflow" : "inflow"} of ${Number(Math.abs(net).toPrecision(4))} ` +
      `at t = ${time} (outward flux: ${parts.join(", ")}), but the fluid is incompressible and no side is open. ` +
      "Balance them, or make a side Boundary.outflow() or Boundary.pressure(…).",
  })
}

/**
 * Gives a function that takes the net flux out of fresh samples. Each face changes in proportion to its own flow, so
 * a face with none stays closed.
 */
export function makeFluxBalance(
  ranks: Ranks,
  grid: Grid,
  crossings: readonly Crossing[],
  samples: readonly Samples[],
): (time: number) => void {
  const whole = { ...grid, axes: grid.axes.map(wholeOf) }
  const faces = samples.map(({ side, values }) => {
    const [along, across] = lateralAxes[side.axis].map((axis) => grid.axes[axis])
    const start = grid.dimension === 2 ? 1 : 1 + along.extent
    const entries = Int32Array.from(
      { length: along.cells * across.cells },
      (_, face) => start + (face % along.cells) + Math.floor(face / along.cells) * along.extent,
    )
    const areas = Float64Array.from(
      entries,
      (_, face) => widthOf(along, face % along.cells) * widthOf(across, Math.floor(face / along.cells)),
    )
    return { values, entries, outward: side.high ? 1 : -1, areas }
  })
  // Integrating the data is slow, so it is done again only when the imbalance has doubled, relative to the flow.
  let explained = 0

  return (time) => {
    let net = 0
    let gross = 0
    for (const { values, entries, outward, areas } of faces) {
      for (let face = 0; face < entries.length; face++) {
        net += outward * areas[face] * values[entries[face]]
        gross += areas[face] * Math.abs(values[entries[face]])
      }
    }
    net = ranks.sum(net)
    gross = ranks.sum(gross)
    const imbalance = gross === 0 ? 0 : net / gross
    if (Math.abs(imbalance) > 2 * explained + roundOff) {
      const noise = roundOff * crossings.reduce((sum, crossing) => sum + typicalFlux(whole, crossing, time), 0)
      if (Math.abs(net) > noise) {
        refuseImbalance(whole, crossings, time, noise)
        explained = Math.abs(imbalance)
      }
    }
    for (const { values, entries, outward } of faces) {
      for (let face = 0; face < entries.length; face++) {
        values[entries[face]] -= outward * imbalance * Math.abs(values[entries[face]])
      }
    }
  }
}
