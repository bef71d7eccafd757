import { monomials, referenceCells, type ReferenceCell } from "@leray/mesh"
import { describe, expect, test } from "vitest"
import { cellRule, facetRule, type Rule } from "../src/quadrature.ts"

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1))

function exact({ simplex }: ReferenceCell, powers: readonly number[]): number {
  if (!simplex) return powers.reduce((product, power) => product / (power + 1), 1)
  const top = powers.reduce((product, power) => product * factorial(power), 1)
  return top / factorial(powers.reduce((sum, power) => sum + power + 1, 0))
}

function integrate({ points, weights }: Rule, powers: readonly number[]): number {
  return points.reduce(
    (sum, point, q) => sum + point.reduce((term, x, axis) => term * x ** powers[axis], weights[q]),
    0,
  )
}

describe.each(Object.values(referenceCells).slice(1))("on the $shape", (cell) => {
  const powersUpTo = (degree: number): (readonly number[])[] =>
    monomials(cell.simplex ? "P" : "Q", degree, cell.dimension).map(([term]) => term.powers)

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 9])("the rule of degree %i is exact and positive", (degree) => {
    const rule = cellRule(cell, degree)
    const errors = powersUpTo(degree).map((powers) => Math.abs(integrate(rule, powers) / exact(cell, powers) - 1))
    expect(Math.max(...errors)).toBeLessThan(1e-14)
    expect(Math.min(...rule.weights)).toBeGreaterThan(0)
  })

  test("facet rules satisfy the divergence theorem", () => {
    const rules = cell.entities[cell.dimension - 1].map((_, facet) => facetRule(cell, facet, 5))
    for (const powers of powersUpTo(5)) {
      powers.forEach((power, axis) => {
        const boundary = rules.reduce((sum, rule) => sum + rule.normal![axis] * integrate(rule, powers), 0)
        expect(boundary).toBeCloseTo(power && power * exact(cell, powers.with(axis, power - 1)), 13)
      })
    }
  })
})
