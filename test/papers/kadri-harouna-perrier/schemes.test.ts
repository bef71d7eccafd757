import { Boundary, Schemes, Wavelet } from "leray"
import { describe, expect, it } from "vitest"
import { normal } from "../../../packages/space-wavelet/test/support.ts"
import { each, ordersOf, run, withPlan } from "../../support/runs.ts"
import { after, errorOf, expectFigures, gradient, square, viscousW, W } from "./support.ts"

const space = Wavelet.divergenceFree()

describe("Galerkin's method for Stokes flow", () => {
  const solve = (level, options, degree = 2) =>
    run({
      flow: square(level, { viscosity: 1, equations: "stokes", initial: [0, 0], ...options }),
      scheme: Schemes.waveletGalerkinStokes(Wavelet.divergenceFree({ degree })),
      until: { steady: 1e-8, latest: 1 },
    })

  it("is of second order", async () => {
    const exact = { velocity: W, pressure: 0 }
    const results = await each([3, 4, 5, 6], (level) => solve(level, { force: viscousW, exact }))
    expectFigures(
      results.map(({ summary }) => summary.errors.velocity),
      [5.59e-2, 1.38e-2, 3.45e-3, 8.62e-4],
    )
  })

  it("is not moved by a gradient a million times larger", async () => {
    const pushed = (place) => viscousW(place).map((value, c) => value + 1e6 * gradient(place)[c])
    const [a, b] = await each([viscousW, pushed], (force) =>
      after(
        square(4, { viscosity: 1, equations: "stokes", force }),
        Schemes.waveletGalerkinStokes(space),
        1,
        1,
        (plan) => ({
          reader: plan.space.velocity.reader,
          field: Float64Array.from(plan.velocity.past(1)),
        }),
      ),
    )
    const difference = a.field.map((value, i) => value - b.field[i])
    expect(errorOf(a.reader, difference, () => [0, 0])).toBeLessThan(1e-12)
  })

  it.each([
    [2, [2.83e-3, 7.09e-4, 1.77e-4]],
    [3, [4.93e-5, 6.18e-6, 7.73e-7]],
  ])("lifts the wall data of ψ = x eˣ sin y at degree %i", async (degree, figures) => {
    const velocity = ({ x, y }) => [x * Math.exp(x) * Math.cos(y), -(1 + x) * Math.exp(x) * Math.sin(y)]
    const exact = { velocity, pressure: ({ x, y }) => 2 * Math.exp(x) * Math.cos(y) }
    const results = await each([3, 4, 5], (level) =>
      solve(level, { otherwise: Boundary.velocity(velocity), exact }, degree),
    )
    expectFigures(
      results.map(({ summary }) => summary.errors.velocity),
      figures,
    )
    const orders = ordersOf(results.map(({ summary }) => summary.errors.pressure))
    expect(Math.min(...orders)).toBeGreaterThan(degree - 0.5)
  })
})

describe("the energy", () => {
  /** Makes the plan's velocity a random solenoidal field of norm 1. */
  function randomize(plan) {
    const {
      arena,
      space: { velocity: layout, pressure, projectors },
      velocity,
      vectors,
    } = plan
    const [packed, field] = [arena.vector(layout.unknowns.count), arena.vector(layout.size)]
    packed.set(packed.map(normal(5)))
    layout.unknowns.unpackField(packed, field)
    const v = velocity.past(1)
    projectors["no-slip"](plan).project(field, v, arena.vector(pressure.size))
    vectors.scale(v, 1 / Math.sqrt(layout.inner(v, v)), v)
    return v
  }

  it.each([1e-4, 0.1, 100])("obeys their (3.15) with the term of the factorization, at the step %d", (step) => {
    const viscosity = 0.1
    let record = () => {}
    const afterStage = (stage) => stage.id === "Stage.predictVelocity" && record()
    const flow = square(4, { viscosity, equations: "stokes" })
    return withPlan(flow, Schemes.waveletProjectionEuler(space), { expectedStep: step, afterStage }, (plan) => {
      const { velocity: layout, toolkit } = plan.space
      const [old, tentative, work, load] = [0, 1, 2, 3].map(() => plan.arena.vector(layout.size))
      const size = (form, a, b = a, share = 0) => {
        plan.vectors.blend(work, 1, a, -share, b)
        form.set(work, 1, load)
        return layout.pair(load, work)
      }
      old.set(randomize(plan))
      record = () => tentative.set(plan.velocity.next)
      plan.step(step)
      const [v, alpha] = [plan.velocity.past(1), viscosity * step]
      const terms = [
        size(layout.mass, v),
        size(layout.mass, v, old, 1),
        2 * size(layout.mass, tentative, v, 1),
        2 * alpha * size(toolkit.diffusion(layout), tentative),
        2 * alpha ** 2 * size(toolkit.tensorProducts.cross(layout), tentative),
      ]
      expect(Math.abs(terms.reduce((a, b) => a + b) - 1)).toBeLessThan(1e-13)
      expect(Math.min(...terms)).toBeGreaterThan(0)
    })
  })

  it.each([2, 3])("is kept by exact convection at degree %i, and not by differences", (degree) => {
    const scheme = Schemes.waveletProjectionCnAb2(Wavelet.divergenceFree({ degree }))
    return withPlan(square(4, { viscosity: 1 }), scheme, { expectedStep: 1 }, (plan) => {
      const { velocity: layout, toolkit } = plan.space
      const v = randomize(plan)
      const load = plan.arena.vector(layout.size)
      function work(form) {
        form.carry(v)
        form.set(v, 1, load)
        return Math.abs(layout.pair(load, v))
      }
      for (const form of ["advective", "skew", "divergence"]) {
        expect(work(toolkit.convection(layout, form, { backflow: false }))).toBeLessThan(1e-14)
      }
      expect(work(toolkit.tensorProducts.gridConvection(layout, "advective"))).toBeGreaterThan(0.01)
    })
  })
})
