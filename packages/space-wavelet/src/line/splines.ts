// B-splines on equal cells: clamped at the ends of an interval, or wrapped round a periodic axis. Function k lives on
// the cells k − degree to k. Differentiation maps the splines of one degree onto those of the next lower
// (Kadri Harouna and Perrier 2015, equation 2.1).

import { lazy, type LineMatrix } from "@leray/core"
import { gauss, type Quadrature } from "./gauss.ts"
import { diagonal, range, rowOf, sandwiched, times, transposed, type Row } from "./rows.ts"

/** An axis. Places on it are counted in cells from its origin. */
export interface Line {
  readonly cells: number
  readonly spacing: number
  readonly origin: number
  readonly periodic: boolean
}

/** The splines of one degree on a line. Each matrix is built when it is first asked for. */
export interface Splines {
  readonly line: Line
  readonly degree: number
  readonly count: number
  /** The Greville points, at which interpolation is stable. On a periodic line the first may lie before its origin. */
  readonly centres: readonly number[]
  /** ∫ φₖ */
  readonly integrals: readonly number[]
  /** The splines that hold the derivatives. */
  lower(): Splines
  /** D: from coefficients to those of the derivative. */
  derivative(): LineMatrix
  /** The values of the functions at each point. */
  values(points: readonly number[]): LineMatrix
  /** Their derivatives at each point. */
  slopes(points: readonly number[]): LineMatrix
  /** From the values of f at the points of a rule to the integrals (f, φₖ). */
  tests(rule: Quadrature): LineMatrix
  /** M = (φ, φ) */
  mass(): LineMatrix
  /** R = (φ′, φ′) */
  stiffness(): LineMatrix
  /** K = (φ″, φ″) */
  bending(): LineMatrix
  /** P: from coefficients to those of the same function on twice the cells. */
  refinement(): LineMatrix
}

/** The knot of an index. */
function knotOf({ cells, periodic }: Line, degree: number, index: number): number {
  return periodic ? index - degree : Math.min(Math.max(index - degree, 0), cells)
}

/** The same line with `factor` times the cells. */
export function rescaled(line: Line, factor: number): Line {
  return { ...line, cells: line.cells * factor, spacing: line.spacing / factor }
}

/** The splines of a degree on a line. */
export function makeSplines(line: Line, degree: number): Splines {
  const { cells, spacing, periodic } = line
  const count = periodic ? cells : cells + degree
  const wrap = (index: number): number => (index + 2 * count) % count
  const knot = (index: number): number => knotOf(line, degree, index)
  const cellOf = (point: number): number => Math.min(Math.max(Math.floor(point), periodic ? -cells : 0), cells - 1)
  const integrals = range(count).map((k) => (spacing * (knot(k + degree + 1) - knot(k))) / (degree + 1))

  /** The recurrence of de Boor. Equal arguments give values; the knots of a finer spline give its coefficient. */
  function blossom(cell: number, args: readonly number[]): Row {
    let weights = [1]
    for (let k = 1; k <= degree; k++) {
      const next = [0]
      weights.forEach((weight, r) => {
        const first = cell + degree - k + 1 + r
        const share = (args[k - 1] - knot(first)) / (knot(first + k) - knot(first))
        next[r] += (1 - share) * weight
        next.push(share * weight)
      })
      weights = next
    }
    return rowOf(weights.map((weight, r) => [wrap(cell + r), weight]))
  }

  function refinement(): LineMatrix {
    const fineKnot = (index: number): number => knotOf(rescaled(line, 2), degree, index) / 2
    const argsOf = (i: number): number[] => range(degree).map((k) => fineKnot(i + 1 + k))
    return range(count + cells).map((i) => blossom(cellOf(fineKnot(i)), argsOf(i)))
  }

  function mass(): LineMatrix {
    const rule = gauss(degree + 1, cells)
    return times(splines.tests(rule), splines.values(rule.points))
  }

  const slopeRow = (integral: number, k: number): Row => rowOf([0, 1].map((r) => [wrap(k + r), (2 * r - 1) / integral]))

  const splines: Splines = {
    line,
    degree,
    count,
    integrals,
    centres: range(count).map((k) => range(degree).reduce((sum, r) => sum + knot(k + 1 + r), 0) / degree),
    lower: lazy(() => makeSplines(line, degree - 1)),
    derivative: lazy(() => splines.lower().integrals.map(slopeRow)),
    values: (points) => points.map((point) => blossom(cellOf(point), Array<number>(degree).fill(point))),
    slopes: (points) => times(splines.lower().values(points), splines.derivative()),
    tests: ({ points, weights }) =>
      transposed(times(diagonal(weights.map((weight) => weight * spacing)), splines.values(points)), count),
    mass: lazy(mass),
    stiffness: lazy(() => sandwiched(splines.lower().mass(), splines.derivative(), count)),
    bending: lazy(() => sandwiched(splines.lower().stiffness(), splines.derivative(), count)),
    refinement: lazy(refinement),
  }
  return splines
}

/** The coordinate of a place, inside the domain. */
export function coordinateOf({ cells, spacing, origin, periodic }: Line, point: number): number {
  return origin + spacing * (periodic && point < 0 ? point + cells : point)
}
