// Two ways to integrate a product of splines against others along one axis.

import type { LineMatrix } from "@leray/core"
import { gauss } from "./gauss.ts"
import { range, rowOf, times, type Row } from "./rows.ts"
import type { Line, Splines } from "./splines.ts"

/** Points on an axis, with the matrices that lead from splines to them and back. */
export interface Sampling {
  readonly points: readonly number[]
  values(splines: Splines): LineMatrix
  slopes(splines: Splines): LineMatrix
  /** From the values of f at the points to the integrals (f, φₖ). */
  tests(splines: Splines): LineMatrix
}

/** `count` Gauss points in each cell. */
export function gaussSampling(line: Line, count: number): Sampling {
  const rule = gauss(count, line.cells)
  const { points } = rule
  return {
    points,
    values: (splines) => splines.values(points),
    slopes: (splines) => splines.slopes(points),
    tests: (splines) => splines.tests(rule),
  }
}

/** The weights of the polynomial through the nodes 0, 1, …, `width` − 1: of its value at x, or of its slope. */
function lagrange(width: number, x: number, ofSlope: boolean): number[] {
  return range(width).map((own) => {
    const others = range(width).filter((node) => node !== own)
    const product = (skipped?: number): number =>
      others.reduce((result, node) => (result * (node === skipped ? 1 : x - node)) / (own - node), 1)
    return ofSlope ? others.reduce((sum, node) => sum + product(node), 0) : product()
  })
}

/**
 * The grid's nodes (Kadri Harouna and Perrier 2015, section 4.4). Slopes are five-point differences, shifted near an
 * end, and integrals are those of the piecewise cubic through the nodes.
 */
export function nodeSampling({ cells, spacing, periodic }: Line): Sampling {
  const points = range(periodic ? cells : cells + 1)

  function stencil(wanted: number, width: number, x: number, ofSlope: boolean): Row {
    const first = periodic ? wanted : Math.min(Math.max(wanted, 0), points.length - width)
    const weights = lagrange(width, x - first, ofSlope).map((weight) => (ofSlope ? weight / spacing : weight))
    return rowOf(weights.map((weight, r) => [(first + r + points.length) % points.length, weight]))
  }

  const rule = gauss(4, cells)
  const differences = points.map((node) => stencil(node - 2, 5, node, true))
  const cubics = rule.points.map((x) => stencil(Math.floor(x) - 1, 4, x, false))
  return {
    points,
    values: (splines) => splines.values(points),
    slopes: (splines) => times(differences, splines.values(points)),
    tests: (splines) => times(splines.tests(rule), cubics),
  }
}
