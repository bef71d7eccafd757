// What the auxiliary variable of Pacheco's schemes does, and what it does not. The figures are an independent
// implementation's.

import { Fem, Monitor, Scheme, Schemes, Solver } from "leray"
import { describe, expect, test } from "vitest"
import { psiOf, sav } from "./support.ts"
import { normOf } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { run, withPlan } from "../../support/runs.ts"
import { freeVortex } from "../../support/vortices.ts"

const pairs = ["p2p1", "p1p1"]

/** Solved to round-off, and never stopped. */
const exactly = (pair, options, make = undefined) =>
  sav(Fem[pair](), { collapse: 0, ...options }, make).pipe(Scheme.solver("momentum", Solver.lu()))

/** The residual of (34) over 40 steps, relative to the first Φ; or of its like for BDF1. */
const energyResidual = (scheme, { viscosity = 0.01, alpha = 1, dt }) =>
  withPlan(freeVortex(viscosity), scheme, { expectedStep: dt }, (plan) => {
    const { arena, clock, space, vectors } = plan
    const layout = space.velocity
    const [u, load] = [0, 1].map(() => arena.vector(layout.size))
    const dissipation = space.toolkit.weakForms.form(layout, layout, [
      { test: "gradient", trial: "gradient" },
      { test: "divergence", trial: "divergence", weight: 10 },
    ])
    const levels = [{ u: plan.velocity.past(1).slice(), psi: 1 }]

    /** ‖v‖² + ψ²/α of a combination of levels, the newest first. */
    function square(...weights: number[]): number {
      u.set(levels[0].u.map((_, i) => weights.reduce((sum, weight, j) => sum + weight * levels[j].u[i], 0)))
      return layout.inner(u, u) + weights.reduce((sum, weight, j) => sum + weight * levels[j].psi, 0) ** 2 / alpha
    }

    const twoStep = clock.formula.order === 2
    const energies = []
    const residuals = []
    while (clock.steps < 40) {
      plan.step(dt)
      levels.unshift({ u: plan.velocity.past(1).slice(), psi: psiOf(plan) })
      energies.unshift(square(1) + (twoStep ? square(2, -1) : 0))
      if (clock.steps === 1) continue
      dissipation.set(plan.velocity.past(1), 2 * dt * viscosity, load)
      const viscous = vectors.dot(load, plan.velocity.past(1))
      const lost = twoStep ? square(1, -2, 1) + 2 * viscous : square(1, -1) + viscous
      residuals.push(Math.abs(energies[0] - energies[1] + lost) / energies.at(-1))
    }
    return Math.max(...residuals)
  })

describe.each(pairs)("on %s", (pair) => {
  test.each([
    { alpha: 1, dt: 0.01 },
    { alpha: 1, dt: 1 },
    { alpha: 0.1, dt: 100 },
  ])("the energy identity holds for α = $alpha and τ = $dt", async ({ alpha, dt }) => {
    for (const make of [Schemes.pachecoSavBdf2, Schemes.pachecoSavBdf1]) {
      expect(await energyResidual(exactly(pair, { alpha }, make), { alpha, dt })).toBeLessThan(1e-11)
    }
  })

  const withoutGradDiv = (options, use) =>
    withPlan(freeVortex(1e-3), exactly(pair, { gamma: 0, ...options }), { expectedStep: 0.5 }, use)

  test("with neither ψ nor grad-div, the velocity passes 10⁶ in step 14", () =>
    withoutGradDiv({ alpha: 0 }, (plan) => {
      while (plan.clock.steps < 40 && plan.vectors.maxAbs(plan.velocity.past(1)) < 1e6) plan.step(0.5)
      expect(plan.clock.steps).toBe(14)
    }))

  test("ψ alone bounds the velocity, but collapses to do so", () =>
    withoutGradDiv({ alpha: 1 }, (plan) => {
      while (plan.clock.steps < 40) {
        plan.step(0.5)
        expect(normOf(plan)).toBeLessThan(0.62)
      }
      expect(Math.abs(psiOf(plan))).toBeLessThan(1e-6)
    }))
})

test("with ψ frozen at 1, the identity fails", async () => {
  expectFigures([await energyResidual(exactly("p2p1", { alpha: 0 }), { viscosity: 1e-3, dt: 0.5 })], "1.4e-2")
})

test("a run whose ψ collapses stops, and says what to do; with grad-div it finishes", async () => {
  const runWith = (gamma) =>
    run({
      flow: freeVortex(1e-3),
      scheme: Schemes.pachecoSavBdf2(Fem.p2p1(), { gamma }),
      dt: 0.5,
      until: 20,
      monitors: { psi: Monitor.state("psi") },
    })
  await expect(runWith(0)).rejects.toThrow(/ψ has collapsed from 1 to .* at t = .*Raise the grad-div weight gamma/)
  expect(Math.abs((await runWith(100)).summary.monitors.psi - 1)).toBeLessThan(0.01)
})
