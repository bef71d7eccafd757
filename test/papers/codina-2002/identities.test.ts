// Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321: what the subscales satisfy exactly.

import { Fem, Flow, Scheme, Schemes, Stabilizer } from "leray"
import { describe, expect, test } from "vitest"
import { randomField, takeSteps } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"
import { graded, valueOf } from "../../support/stabilized.ts"
import { square } from "../../support/vortices.ts"
import { after, carried, cell, fromRest, gradDiv, linear, relativeGap, subscaleOf, tau, velocityOf } from "./support.ts"

const unforced = Flow.make({ domain: square(8), ...carried })
const combine = (a, x, b, y) => x.map((value, i) => a * value + b * y[i])

/** Gives the function that takes Π⊥ of a sum of operands of fields, at the quadrature points of Q1. */
function orthogonalParts(plan) {
  const { arena, space } = plan
  const forms = space.toolkit.weakForms.atPoints("none")
  const points = forms.values
  const advection = arena.vector(space.velocity.size)
  space.velocity.interpolate(plan.problem.advection, 0, advection)
  forms.carry(advection, 0)
  const ones = { values: arena.vector(forms.speeds.length).fill(1), revision: 0 }
  return (like, ...pairs) => {
    const layout = space.toolkit.weakForms.unconstrained(like)
    const value = { layout, take: "value" }
    const values = arena.vector(points.count * layout.reader.components)
    const [load, projected] = [arena.vector(layout.size), arena.vector(layout.size)]
    for (const [operand, field] of pairs) points.add(operand, field, 1, values)
    points.addLoad(value, values, 1, load)
    plan.system("mass", layout, [forms.form([[value, value]], ones)]).solveHomogeneous([1], load, projected)
    points.add(value, projected, -1, values)
    return values
  }
}

/** Takes a step, and gives both subscales' equations what they need of it. */
function stepOf(plan, orthogonal, theta, dt) {
  const { velocity: layout, pressure } = plan.space
  const before = velocityOf(plan)
  plan.step(dt)
  const [w, change] = [plan.arena.vector(layout.size), plan.arena.vector(layout.size)]
  w.set(combine(theta, velocityOf(plan), 1 - theta, before))
  change.set(combine(1, velocityOf(plan), -1, before))
  const gradient = [{ layout: pressure, take: "gradient" }, plan.pressure().past(1)]
  const residual = orthogonal(layout, [{ layout, take: "transport", diffusivity: 0 }, w], gradient)
  return { w, change, residual, divergence: orthogonal(pressure, [{ layout, take: "divergence" }, w]) }
}

const fromRandom = (scheme, use) =>
  withPlan(unforced, scheme.pipe(Scheme.initial()), { expectedStep: 0.01 }, (plan) => {
    plan.velocity.past(1).set(randomField(plan, plan.space.velocity, 7))
    return use(plan, orthogonalParts(plan))
  })

describe.each(["ossDynamic", "ossQuasiStatic"])("%s", (name) => {
  // The implicit projection is solved to a tolerance. Only the iterated one can be taken to round-off.
  const ways = [
    { timing: "implicit", times: 1, limit: 1e-12 },
    { timing: "iterated", times: 600, limit: 3e-14 },
  ].flatMap((way) => [1, 0.5].map((theta) => ({ ...way, theta })))

  test.each(ways)("has an energy identity at θ = $theta, $timing", ({ theta, timing, times, limit }) =>
    fromRandom(Schemes[name](Fem.q1q1(), { theta, timing, picard: { times } }), (plan, orthogonal) => {
      const layout = plan.space.velocity
      const squared = (values) => values.reduce((sum, value) => sum + value * value, 0) / (4 * 8 * 8)
      const kinetic = () => layout.inner(plan.velocity.past(1), plan.velocity.past(1))
      const subscale = () => (name === "ossDynamic" ? subscaleOf(plan) : new Float64Array(1))
      const viscous = plan.momentum.terms.filter((term) => term.diffusivity)
      for (let step = 0; step < 5; step++) {
        const [energy, old] = [kinetic(), subscale()]
        const { w, change, residual, divergence } = stepOf(plan, orthogonal, theta, 0.01)
        const s =
          name === "ossDynamic" ? combine(theta, subscale(), 1 - theta, old) : residual.map((r) => tau(cell(8)) * r)
        const gain = (kinetic() + squared(subscale()) - energy - squared(old)) / 2
        const damping = (theta - 0.5) * (layout.inner(change, change) + squared(combine(1, subscale(), -1, old)))
        const loss =
          valueOf(plan, viscous, [layout, w]) + squared(s) / tau(cell(8)) + gradDiv(cell(8)) * squared(divergence)
        expect(Math.abs(gain + damping + 0.01 * loss) / energy).toBeLessThan(limit)
      }
    }),
  )
})

describe("explicit subscales", () => {
  test("follow eq. 71", () =>
    fromRandom(linear("ossExplicitSubscale", 1), (plan, orthogonal) => {
      plan.step(0.01)
      const old = subscaleOf(plan)
      const { residual } = stepOf(plan, orthogonal, 1, 0.01)
      expect(relativeGap(subscaleOf(plan), combine(1 - 0.01 / tau(cell(8)), old, -0.01, residual))).toBeLessThan(1e-12)
    }))

  test.each([
    [1.9, false],
    [2.1, true],
  ])("with a step of %f τ₁ grow: %s", (share, grows) =>
    fromRandom(linear("ossExplicitSubscale", 1), (plan) => {
      const [early, late] = [10, 140].map((steps) => {
        takeSteps(plan, steps, share * tau(cell(8)))
        return Math.hypot(...subscaleOf(plan))
      })
      expect(late > early).toBe(grows)
    }),
  )
})

describe("the subscale", () => {
  /** max |(ũₓ, Nᵢ)| / max (|ũₓ|, Nᵢ), over all nodes. */
  function overlapOf(plan) {
    const { values } = plan.space.toolkit.weakForms.atPoints("none")
    const layout = plan.space.toolkit.weakForms.unconstrained(plan.space.pressure)
    const along = subscaleOf(plan).filter((_, k) => k % 2 === 0)
    const [signed, whole] = [along, along.map(Math.abs)].map((field) => {
      const load = plan.arena.vector(layout.size)
      values.addLoad({ layout, take: "value" }, field, 1, load)
      return plan.vectors.maxAbs(load)
    })
    return signed / whole
  }
  const dynamic = linear("ossDynamic", 1)

  test("is orthogonal to the elements if τ is uniform", async () => {
    expect(await after(fromRest(16), dynamic, 20, 1, overlapOf)).toBeLessThan(1e-13)
  })

  test("is not on a graded mesh, unless the projection is weighted", async () => {
    expect(await after(fromRest(16, graded), dynamic, 20, 1, overlapOf)).toBeCloseTo(5e-2, 1)
    const weighted = dynamic.pipe(Scheme.stabilizer(Stabilizer.orthogonalSubscales({ subscales: "dynamic" })))
    expect(await after(fromRest(16, graded), weighted, 20, 1, overlapOf)).toBeLessThan(1e-13)
  })
})
