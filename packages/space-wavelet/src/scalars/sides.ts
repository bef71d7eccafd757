// The conditions of a scalar. Of the functions across a side only the outermost is not zero on it, and that one is 1.

import { onNewTime, type BoxSide, type Sampler, type ScalarLayout, type ScalarProblem } from "@leray/core"
import { gauss } from "../line/gauss.ts"
import { range, rowTimes } from "../line/rows.ts"
import { coordinateOf } from "../line/splines.ts"
import { entryOf, type Grid } from "../space/grid.ts"
import { makeInterpolation, type BoundaryValues } from "../space/layout.ts"

/** The entries of a scalar's coefficients along a side. */
export function entriesAlong(grid: Grid, { axis, high }: BoxSide): number[] {
  const [across, along] = [axis, 1 - axis].map((own) => grid.stream.factors[own].splines.count)
  return range(along).map((k) => entryOf(grid, grid.stream, axis, high ? across - 1 : 0, k))
}

/** The sides with a kind of condition. */
export function sidesOf({ box }: Grid, { conditions }: ScalarProblem, kind: "value" | "flux"): BoxSide[] {
  return box.sides.filter(({ name }) => conditions[name].kind === kind)
}

/** Data at a place on a side, counted in cells along it. */
function valueOn({ box, stream }: Grid, { axis, high }: BoxSide, data: Sampler, point: number, time: number): number {
  const across = box.origin[axis] + (high ? box.size[axis] : 0)
  const along = coordinateOf(stream.factors[1 - axis].splines.line, point)
  return (axis === 0 ? data.at(across, along, 0, time) : data.at(along, across, 0, time))[0]
}

const isZero = (data: Sampler): boolean => data.constant?.[0] === 0

/** The given values, interpolated at the Greville points; or nothing if all are zero. Two sides share their corner. */
export function makeSideValues(grid: Grid, problem: ScalarProblem): BoundaryValues | undefined {
  const { arena, size } = grid.sweeps
  const sides = sidesOf(grid, problem, "value")
  const allData = sides.map(({ name }) => problem.conditions[name].data)
  if (allData.every(isZero)) return undefined
  const values = arena.vector(size)
  const allEntries = sides.map((side) => entriesAlong(grid, side))

  const adders = sides.map((side, own) => {
    const { splines } = grid.stream.factors[1 - side.axis]
    const interpolate = makeInterpolation(grid, splines)
    const panel = arena.vector(8 * splines.count)
    const entries = allEntries[own]
    const shares = entries.map((entry) => 1 / allEntries.filter((others) => others.includes(entry)).length)
    return (time: number): void => {
      for (let k = 0; k < entries.length; k++)
        panel[8 * k] = valueOn(grid, side, allData[own], splines.centres[k], time)
      grid.sweeps.alongColumns(interpolate, panel.byteOffset, 8)
      for (let k = 0; k < entries.length; k++) values[entries[k]] += shares[k] * panel[8 * k]
    }
  })

  const update = onNewTime(allData, (time) => {
    values.fill(0)
    for (const add of adders) add(time)
  })
  return (time) => (update(time), values)
}

/** Gives the function that integrates a side's given flux against each function along it. */
export function makeGivenFlux(grid: Grid, side: BoxSide, data: Sampler): (time: number) => Float64Array {
  const { splines } = grid.stream.factors[1 - side.axis]
  const rule = gauss(grid.degree + 1, splines.line.cells)
  const tests = splines.tests(rule)
  const samples = new Float64Array(rule.points.length)
  const integrals = new Float64Array(splines.count)
  const update = onNewTime([data], (time) => {
    for (let q = 0; q < samples.length; q++) samples[q] = valueOn(grid, side, data, rule.points[q], time)
    for (let k = 0; k < integrals.length; k++) integrals[k] = rowTimes(tests[k], samples)
  })
  return (time) => (update(time), integrals)
}

/** The load −∫ flux φ of the sides with a given flux; or nothing if all are zero. */
export function makeSideLoad(grid: Grid, problem: ScalarProblem): ScalarLayout["addSideLoad"] {
  const loaded = sidesOf(grid, problem, "flux").flatMap((side) => {
    const { data } = problem.conditions[side.name]
    return isZero(data) ? [] : [{ entries: entriesAlong(grid, side), integralsAt: makeGivenFlux(grid, side, data) }]
  })
  if (loaded.length === 0) return undefined
  return (time, scale, load) => {
    for (const { entries, integralsAt } of loaded) {
      const integrals = integralsAt(time)
      for (let k = 0; k < entries.length; k++) load[entries[k]] -= scale * integrals[k]
    }
  }
}
