// A scalar is in V¹⊗V¹, as the stream function is. A side with a given value fixes the outer ring of its coefficients.

import { lazy, type ScalarLayout, type ScalarProblem, type Vector } from "@leray/core"
import { identity, times } from "../line/rows.ts"
import { gauss } from "../line/gauss.ts"
import { coordinateOf } from "../line/splines.ts"
import { basesIn, entriesOf, makeBases, type Block, type Grid } from "../space/grid.ts"
import { makeInterpolation, makeLayout } from "../space/layout.ts"
import { makeReader } from "../space/reader.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import { makeFlux } from "./flux.ts"
import { makeSideLoad, makeSideValues } from "./sides.ts"

/** A scalar with the array of its coefficients. */
export interface SplineScalar {
  readonly name: string
  readonly block: Block
  readonly layout: ScalarLayout
}

/** A law is taken at the Greville points, and interpolated. */
function makeMap(grid: Grid): NonNullable<ScalarLayout["map"]> {
  const { sweeps, stride } = grid
  const axes = grid.stream.factors.map(({ splines }) => splines)
  const [x, y] = axes.map((splines) => splines.values(splines.centres))
  const [xs, ys] = axes.map(({ centres, line }) => centres.map((point) => coordinateOf(line, point)))
  const evaluate = sweeps.product(x, y)
  const interpolate = axes.map((splines) => makeInterpolation(grid, splines))
  return (field, law, out) => {
    evaluate(field.byteOffset, 1, false, out.byteOffset)
    for (let j = 0; j < ys.length; j++) {
      for (let i = 0; i < xs.length; i++) out[i + stride * j] = law(out[i + stride * j], xs[i], ys[j], 0)
    }
    sweeps.apply(interpolate, out.byteOffset)
  }
}

/**
 * Gives the function that adds a multiple of T − reference to a component of the velocity. That is the L² projection,
 * so its load is exact, and a solenoidal velocity does no work against a stratification.
 */
function makeLift(grid: Grid, component: number) {
  const { sweeps, vectors } = grid
  const { offset, factors } = grid.velocity[component]
  const own = grid.stream.factors.map(({ splines }) => splines)
  const [x, y] = own.map((splines, axis) => {
    const rule = gauss(grid.degree + 1, splines.line.cells)
    return axis === component
      ? identity(splines.count)
      : times(splines.lower().tests(rule), splines.values(rule.points))
  })
  const test = sweeps.product(x, y)
  const solve = own.map((splines, axis) => (axis === component ? [] : inverseOf(sweeps, splines.lower().mass())))
  const [projection, one] = [0, 1].map(() => sweeps.arena.vector(2 * sweeps.size))
  const whole: Block = { offset, factors: factors.map(({ splines }) => ({ splines, dropped: [0, 0] })) }
  for (const entry of entriesOf(grid, [whole], true)) one[entry] = 1
  return (scale: number, field: Vector, reference: number, velocity: Vector): void => {
    test(field.byteOffset, 1, false, projection.byteOffset + 8 * offset)
    sweeps.apply(solve, projection.byteOffset + 8 * offset)
    vectors.add(projection, -reference, one)
    vectors.add(velocity, scale, projection)
  }
}

/** The layout of each scalar. */
export function scalarsOn(grid: Grid, problems: readonly ScalarProblem[]): SplineScalar[] {
  const map = lazy(() => makeMap(grid))
  const lifts = [0, 1].map((component) => lazy(() => makeLift(grid, component)))

  const addAlong: ScalarLayout["addAlong"] = (direction, field, reference, velocity) => {
    for (let c = 0; c < 2; c++) if (direction[c] !== 0) lifts[c]()(direction[c], field, reference, velocity)
  }

  return problems.map((problem) => {
    const { name, conditions } = problem
    const block = makeBases(grid.box, grid.degree, (side) => Number(conditions[side].kind === "value")).stream
    const reader = makeReader(basesIn(grid), [block])
    const layout = makeLayout(grid, `scalar ${name}`, [block], reader, makeSideValues(grid, problem))
    const own: Partial<ScalarLayout> = {
      addAlong,
      map: (field, law, out) => map()(field, law, out),
      addSideLoad: makeSideLoad(grid, problem),
      fluxFromResidual: makeFlux(grid, problem),
    }
    return { name, block, layout: Object.assign(layout, own) }
  })
}
