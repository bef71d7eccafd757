import { range } from "./rows.ts"

/** Points on an axis and their weights, both in cells. */
export interface Quadrature {
  readonly points: readonly number[]
  readonly weights: readonly number[]
}

/** The Legendre polynomial of a degree, and its slope. */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let value = 1
  let before = 0
  for (let k = 1; k <= degree; k++) [value, before] = [((2 * k - 1) * x * value - (k - 1) * before) / k, value]
  return { value, slope: (degree * (x * value - before)) / (x * x - 1) }
}

/** The Gauss rule of `count` points in each of some cells. */
export function gauss(count: number, cells = 1): Quadrature {
  const roots = range(count).map((k) => {
    let x = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5))
    for (let step = 0; step < 6; step++) x -= legendre(count, x).value / legendre(count, x).slope
    return x
  })
  const weights = roots.map((x) => 1 / ((1 - x * x) * legendre(count, x).slope ** 2))
  return {
    points: range(cells).flatMap((cell) => roots.map((x) => cell + (1 + x) / 2)),
    weights: range(cells).flatMap(() => weights),
  }
}
