// Hou and Wetton 1993, SIAM J. Numer. Anal. 30: the identities of their operators, and their pressure iteration.

import { Boundary, Domain, Flow, Mac, Schemes } from "leray"
import { describe, expect, test } from "vitest"
import { maxDistance, projectorOf, randomField, takeSteps, valuesOf } from "../../support/fields.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"

const viscosity = 0.01

function restingFlow(cells, periodic) {
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells], periodic })
  return Flow.make({ domain, viscosity, otherwise: Boundary.wall() })
}

/** The paper's operators as functions from fields to fields, with random fields to try them on. */
function withOperators(periodic, use) {
  return withPlan(restingFlow(12, periodic), Schemes.houWettonCoupled(Mac.grid()), { expectedStep: 0.1 }, (plan) => {
    const { velocity, pressure, gradient, divergence, toolkit } = plan.space
    const operator = (form, sign) => (field) => {
      const out = plan.arena.vector(form.row.size)
      form.set(field, sign, out)
      form.row.constrainToZero(out)
      return out
    }
    const copy = operator(velocity.mass, 1)
    const project = projectorOf(plan)
    return use({
      G: operator(gradient, 1),
      D: operator(divergence, 1),
      L: operator(toolkit.diffusion(velocity), -1),
      project: (field) => project(copy(field)),
      u: randomField(plan, velocity, 1),
      w: randomField(plan, velocity, 2),
      p: randomField(plan, pressure, 3),
      velocity,
      pressure,
      plan,
    })
  })
}

function relativeDistance(layout, a, b): number {
  const values = valuesOf(layout, a)
  return maxDistance(values, valuesOf(layout, b)) / Math.max(...values.map(Math.abs))
}

describe.each([
  ["channel", ["x"]],
  ["box", ["x", "y"]],
])("Hou and Wetton 1993, §2.1: in the %s", (_, periodic) => {
  test("the gradient is minus the adjoint of the divergence", () =>
    withOperators(periodic, ({ G, D, u, p, velocity, pressure }) => {
      expect(velocity.inner(u, G(p)) / pressure.inner(D(u), p)).toBeCloseTo(-1, 12)
    }))

  test("the projection is idempotent and symmetric", () =>
    withOperators(periodic, ({ project, u, w, velocity }) => {
      expect(relativeDistance(velocity, project(u), u)).toBeGreaterThan(0.1)
      expect(relativeDistance(velocity, project(u), project(project(u)))).toBeLessThan(1e-13)
      expect(velocity.inner(project(u), w) / velocity.inner(u, project(w))).toBeCloseTo(1, 12)
    }))

  test("the Laplacian is symmetric", () =>
    withOperators(periodic, ({ L, u, w, velocity }) => {
      expect(velocity.inner(L(u), w) / velocity.inner(u, L(w))).toBeCloseTo(1, 12)
    }))
})

test("Hou and Wetton 1993, §2.1: between walls the Laplacian is negative definite", () =>
  withOperators(["x"], ({ L, u, velocity, plan }) => {
    // The power method on I + (h²/8) L finds the largest eigenvalue, which is that of sin πy.
    for (let pass = 0; pass < 1500; pass++) plan.vectors.add(u, 1 / (8 * 12 ** 2), L(u))
    const largest = velocity.inner(L(u), u) / velocity.inner(u, u)
    expect(largest).toBeCloseTo(-((24 * Math.sin(Math.PI / 24)) ** 2), 8)
  }))

test("Hou and Wetton 1993, §3: divergence and Laplacian commute in the box, but not in the channel", async () => {
  const defect = ({ G, D, L, u, pressure }) => relativeDistance(pressure, D(L(u)), D(G(D(u))))
  expect(await withOperators(["x", "y"], defect)).toBeLessThan(1e-13)
  expect(await withOperators(["x"], defect)).toBeGreaterThan(0.01)
})

/** The power method, on the scheme's own loop: in a fluid at rest, all pressure is error. */
function contractionOf(cells) {
  let rescale = () => {}
  const afterStage = (stage) => stage.id === "Stage.updatePressure" && rescale()
  const scheme = Schemes.houWettonIterated(Mac.grid(), { passes: 2000 })
  return withPlan(restingFlow(cells, ["x"]), scheme, { expectedStep: 1 / cells, afterStage }, (plan) => {
    const { space, vectors } = plan
    const pressure = plan.pressure()
    const ones = plan.arena.vector(space.pressure.size).fill(1)
    let factor = NaN
    takeSteps(plan, 1, 1 / cells)
    pressure.past(1).set(randomField(plan, space.pressure, 5))
    rescale = () => {
      vectors.shift(pressure.next, -space.pressure.inner(pressure.next, ones))
      factor = Math.sqrt(space.pressure.inner(pressure.next, pressure.next))
      vectors.scale(pressure.next, 1 / factor, pressure.next)
    }
    takeSteps(plan, 1, 1 / cells)
    return factor
  })
}

test("Hou and Wetton 1993, (98): a pass contracts by just under 8kν/(h² + 8kν), not by the printed kν/(h² + kν)", async () => {
  const grids = [8, 16, 32]
  const factors = await each(grids, contractionOf)
  const shares = grids.map((cells, k) => factors[k] / ((8 * viscosity) / (1 / cells + 8 * viscosity)))
  expectBetween(shares, 0.99, 1)
  expectFigures(factors, "0.387, 0.560, 0.719")
})
