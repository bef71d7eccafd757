// Steady Stokes flow between walls, from rest, on 8 × 8 squares. The figures are an independent implementation's.

import { Boundary, Domain, Flow } from "leray"
import { Matrix, SingularValueDecomposition } from "ml-matrix"
import { expect, test } from "vitest"
import { takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { withPlan } from "../../support/runs.ts"
import { euler, fromExactPressure, predictorOf } from "./support.ts"

const flowOn = (cut) =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [8, 8], cut }),
    viscosity: 1,
    equations: "stokes",
    otherwise: Boundary.wall(),
    streamFunction: "(x (1 - x) y (1 - y))^2",
    pressure: "0",
  })

/** ‖u‖² = 2 ∫ g² ∫ g′² for g = x² (1 − x)². */
const exactNorm = Math.sqrt((2 / 630) * (2 / 105))

/** The dimension of the solenoidal P1 fields that vanish on the walls. */
function solenoidalDimension({ arena, space: { multiplier, predictor, velocity } }): number {
  const { unknowns, size } = predictor.layout
  const lengths = [unknowns.count, size, velocity.size, multiplier.layout.size]
  const [unit, field, embedded, divergence] = lengths.map((length) => arena.vector(length))
  const columns = Array.from(unit, (_, k) => {
    unit.fill(0)[k] = 1
    unknowns.unpackField(unit, field)
    predictor.embed(field, embedded)
    multiplier.divergence.set(embedded, 1, divergence)
    return Array.from<number>(divergence)
  })
  const { diagonal } = new SingularValueDecomposition(new Matrix(columns).transpose())
  return unknowns.count - diagonal.filter((value) => value > 1e-10 * diagonal[0]).length
}

test.each([
  ["diagonal", 0, "0.890, 0.797, 0.331, 0.003"],
  ["alternating", 12, "0.899, 0.847, 0.784, 0.783"],
  [undefined, 36, "0.948, 0.946, 0.942, 0.942"],
])("on the cut %s the predictor locks onto %i solenoidal fields", async (cut, dimension, figures) => {
  await withPlan({ ...flowOn(cut), initial: [0, 0] }, fromExactPressure(euler), { expectedStep: 0.01 }, (plan) => {
    const shares = [10, 100, 1000, 10000].map((steps) => {
      takeSteps(plan, steps - plan.clock.steps, 0.01)
      const field = predictorOf(plan)
      return Math.sqrt(plan.space.velocity.inner(field, field)) / exactNorm
    })
    expectFigures(shares, figures)
    expect(solenoidalDimension(plan)).toBe(dimension)
  })
})
