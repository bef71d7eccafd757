// Guermond and Quartapelle 1997: what holds to round-off. The other figures are an independent implementation's.

import { makeSampler } from "@leray/core"
import { errorsOf } from "@leray/pipeline"
import { Boundary, Convection, Fem, Flow, Scheme, Schemes, Solver, Viscosity } from "leray"
import { describe, expect, test } from "vitest"
import { takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"
import { freeVortex, square } from "../../support/vortices.ts"

/** It starts from the interpolant and no pressure, and solves to round-off. */
const scheme = Schemes.guermondQuartapelle(Fem.p2p1()).pipe(Scheme.initial(), Scheme.solver("momentum", Solver.lu()))

/** The load of a form at a field. */
function apply({ arena }, form, field) {
  const load = arena.vector(form.row.size)
  form.set(field, 1, load)
  return load
}

/** The largest residual of the energy identity over some steps, relative to the first energy. */
const energyResidual = (used, steps: number[]) =>
  withPlan(freeVortex(1e-3), used, { expectedStep: steps[0] }, (plan) => {
    const { arena, space, state, vectors, velocity } = plan
    const slopes = (layout, field) => layout.pair(apply(plan, space.toolkit.diffusion(layout), field), field)
    /** ‖u − ∇χ‖² */
    const square = (u, chi) =>
      space.velocity.inner(u, u) -
      2 * space.velocity.pair(apply(plan, space.gradient, chi), u) +
      slopes(space.pressure, chi)
    const [change, chi] = [space.velocity, space.pressure].map(({ size }) => arena.vector(size))
    const energy = (dt) => square(velocity.past(1), chi) + dt ** 2 * slopes(space.pressure, plan.pressure().past(1))
    const first = energy(steps[0])
    const residuals = steps.map((dt) => {
      const before = energy(dt)
      change.set(velocity.past(1))
      plan.step(dt)
      // û − u is the old velocity less the new one, less the old ∇χ.
      vectors.add(change, -1, velocity.past(1))
      const lost = square(change, chi) + 2e-3 * dt * slopes(space.velocity, velocity.past(1))
      chi.set(state.histories.get("deferred correction").past(1))
      return Math.abs(energy(dt) - before + lost) / first
    })
    return Math.max(...residuals)
  })

describe("‖û‖² + δt²‖∇p‖² falls by ‖uⁿ⁺¹ − ûⁿ‖² + 2νδt‖∇uⁿ⁺¹‖²", () => {
  test.each([0.01, 1, 1000])("at δt = %d", async (dt) => {
    expect(await energyResidual(scheme, Array(20).fill(dt))).toBeLessThan(1e-11)
  })

  test("when the step varies", async () => {
    expect(await energyResidual(scheme, [0.1, 0.01, 1, 0.3, 0.3, 5, 0.02])).toBeLessThan(1e-11)
  })

  test("but not without ½ (∇·w) u", async () => {
    const advective = scheme.pipe(Scheme.operator(Convection.advective()))
    expectFigures(await each([0.01, 1], (dt) => energyResidual(advective, Array(20).fill(dt))), "5e-4, 3e-2")
  })
})

test("the field that is never stored is solenoidal, and the reported one is not", () =>
  withPlan(freeVortex(1e-3), scheme, { expectedStep: 1 }, (plan) => {
    const { space, state, vectors } = plan
    takeSteps(plan, 5, 1)
    const divergence = apply(plan, space.divergence, plan.velocity.past(1))
    expectFigures([vectors.maxAbs(divergence)], "2.1e-2")
    space.toolkit.diffusion(space.pressure).add(state.histories.get("deferred correction").past(1), 1, divergence)
    expect(vectors.maxAbs(divergence)).toBeLessThan(1e-15)
  }))

describe.each(["laplacian", "divCurl"])("with Viscosity.%s, a channel between given pressures is exact", (form) => {
  test.each([
    ["a wall", Boundary.wall(), 0],
    ["free slip", Boundary.slip(), 1],
    ["slip with friction 2", Boundary.slip({ friction: 2 }), 1 / 3],
  ])("over %s", async (_name, bottom, slip) => {
    const flow = Flow.make({
      domain: square(4),
      viscosity: 1,
      boundaries: { left: Boundary.pressure(2), right: Boundary.pressure(0), top: Boundary.wall(), bottom },
      initial: [0, 0],
      exact: { velocity: ({ y }) => [(1 - y) * (y + slip), 0], pressure: ({ x }) => 2 * (1 - x) },
    })
    const used = scheme.pipe(Scheme.operator(Viscosity[form]()))
    const errors = await withPlan(flow, used, { expectedStep: 0.05 }, (plan) => {
      takeSteps(plan, 600, 0.05)
      return errorsOf(plan)
    })
    expect(errors.velocity).toBeLessThan(4e-13)
    expect(errors.pressure).toBeLessThan(3e-11)
  })
})

test("the div-curl form does no work on u = (y, x), and has the Laplacian's rows inside", () =>
  withPlan(freeVortex(1), scheme.pipe(Scheme.operator(Viscosity.divCurl())), { expectedStep: 1 }, (plan) => {
    const { arena, momentum, space, vectors } = plan
    const layout = space.velocity
    const forms = [momentum.terms.find((term) => term.diffusivity).form, space.toolkit.diffusion(layout)]
    const u = arena.vector(layout.size)
    const set = (data) => layout.interpolate(makeSampler("u", data, 2), 0, u)
    set(({ x, y }) => [y, x])
    const [divCurl, laplacian] = forms.map((form) => vectors.dot(apply(plan, form, u), u))
    expect(divCurl).toBeCloseTo(0, 12)
    expect(laplacian).toBeCloseTo(2, 12)

    set(({ x, y }) => [Math.sin(37 * x * y + x), Math.cos(23 * x - 41 * y * y)])
    const difference = apply(plan, forms[0], u)
    forms[1].add(u, -1, difference)
    expect(vectors.maxAbs(difference)).toBeGreaterThan(0.1)
    layout.constrainToZero(difference)
    expect(vectors.maxAbs(difference)).toBeLessThan(1e-12)
  }))
