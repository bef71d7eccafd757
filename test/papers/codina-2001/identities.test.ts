// Codina 2001, J. Comput. Phys. 170, 112–140: what holds to round-off. The values are an independent implementation's.

import { Boundary, Fem, Flow, Scheme, Schemes, Solver, Stabilizer } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import {
  algebraicLaplacian,
  asGiven,
  combination,
  marched,
  matrixOf,
  ontoInnerNodes,
  square,
} from "../../support/pgp.ts"
import { each, withPlan } from "../../support/runs.ts"
import { blockOf, gapOf, interpolant, nullityOf, spectrumOf, valueOf, withTerms } from "../../support/stabilized.ts"

const f = (s) => (s * (1 - s)) ** 2
const slope = (s) => 2 * s * (1 - s) * (1 - 2 * s)
const viscosity = 0.01
const eddy = Flow.make({
  domain: square(8),
  viscosity,
  initial: ({ x, y }) => [100 * f(x) * slope(y), -100 * slope(x) * f(y)],
  otherwise: Boundary.wall(),
})

const stiffnessOf = (plan) => matrixOf(plan, plan.space.toolkit.diffusion(plan.space.pressure))
const splittingOf = (plan) => stiffnessOf(plan).sub(algebraicLaplacian(plan))
const times = (matrix, p) => matrix.mmul(Matrix.columnVector([...p])).to1DArray()
const squareIn = (matrix, p) => times(matrix, p).reduce((sum, value, k) => sum + value * p[k], 0)

test("B and B̃ are semidefinite, and only B̃ ignores a linear pressure", () =>
  withTerms(eddy, Fem.q1q1(), Stabilizer.pressureGradientProjection({ tau: 1, weighting: "plain" }), (plan, terms) => {
    const { pressure } = plan.space
    const [splitting, stabilizing] = [splittingOf(plan), blockOf(plan, terms, pressure, pressure)]
    for (const matrix of [splitting, stabilizing]) expect(spectrumOf(matrix)[0]).toBeGreaterThan(-1e-12)
    expect([splitting, stabilizing, algebraicLaplacian(plan)].map(nullityOf)).toEqual([1, 4, 8])
    const fields = [() => 1, ({ x }) => x, ({ y }) => y, ({ x, y }) => x * y].map((p) => interpolant(plan, pressure, p))
    for (const p of fields) expect(Math.abs(squareIn(stabilizing, p))).toBeLessThan(1e-12)
    expect(squareIn(splitting, fields[1])).toBeCloseTo(0.13912, 5)
  }))

describe("the divergence after a step", () => {
  /** The largest entries of D U, and of D U + δt B (Pⁿ⁺¹ − γPⁿ), in each of three steps. */
  const divergences = (scheme, gamma) =>
    withPlan(eddy, asGiven(scheme), { expectedStep: 0.1 }, (plan) => {
      const splitting = splittingOf(plan)
      return [1, 2, 3].map(() => {
        const before = [...plan.pressure().past(1)]
        plan.step(0.1)
        const divergence = plan.arena.vector(before.length)
        plan.space.divergence.set(plan.velocity.past(1), 1, divergence)
        const error = times(splitting, combination(plan, [1, plan.pressure().past(1)], [-gamma, before]))
        return [divergence, combination(plan, [1, divergence], [0.1, error])].map((it) => plan.vectors.maxAbs(it))
      })
    })

  test.each([
    ["codinaProjection1", 0],
    ["codinaProjection2", 1],
  ])("of %s is −δt B (Pⁿ⁺¹ − %i Pⁿ), eq. 21", async (name, gamma) => {
    for (const [divergence, rest] of await divergences(Schemes[name](Fem.q1q1()), gamma)) {
      expect(divergence).toBeGreaterThan(1e-4)
      expect(rest).toBeLessThan(1e-12)
    }
  })

  test.each(["consistent", "lumped"] as const)("of the algebraic projection is zero, with %s mass", async (mass) => {
    for (const [divergence, rest] of await divergences(Schemes.codinaAlgebraicProjection(Fem.q2q1({ mass })), 1)) {
      expect(divergence).toBeLessThan(1e-12)
      expect(rest).toBeGreaterThan(1e-6)
    }
  })
})

describe.each([
  [0.001, 1],
  [0.1, 3],
  [100, 2],
])("at δt = %f with %i of Picard's passes", (dt, passes) => {
  /** Each of four steps gives the terms of an identity, which must cancel. */
  function expectIdentity(make, termsOf) {
    let running
    let tentative
    const afterStage = ({ id }) =>
      id === "Stage.repeat" && (tentative = combination(running, [1, running.velocity.next]))
    const scheme = asGiven(make(Fem.q1q1(), { picard: { times: passes } }), Scheme.solver("momentum", Solver.lu()))
    return withPlan(eddy, scheme, { expectedStep: dt, afterStage }, (plan) => {
      running = plan
      const { velocity, toolkit } = plan.space
      const [stiffness, splitting] = [stiffnessOf(plan), splittingOf(plan)]
      const norms = {
        mass: (u) => velocity.inner(u, u),
        viscous: (u) =>
          2 * dt * valueOf(plan, [{ form: toolkit.diffusion(velocity), weight: viscosity }], [velocity, u]),
        a: (p) => dt * dt * squareIn(stiffness, p),
        b: (p) => dt * dt * squareIn(splitting, p),
        sum: (...terms) => combination(plan, ...terms),
      }
      const pressures = [[...plan.pressure().past(1)], [...plan.pressure().past(1)]]
      for (let step = 0; step < 4; step++) {
        const before = combination(plan, [1, plan.velocity.past(1)])
        plan.step(dt)
        pressures.unshift([...plan.pressure().past(1)])
        const terms = termsOf(norms, [plan.velocity.past(1), tentative, before], pressures)
        expect(Math.abs(terms.reduce((sum, term) => sum + term)) / Math.max(...terms)).toBeLessThan(1e-11)
      }
    })
  }

  test("the first-order scheme has its energy identity", () =>
    expectIdentity(Schemes.codinaProjection1, ({ mass, viscous, a, b, sum }, [u, tentative, before], [p]) => [
      mass(u),
      -mass(before),
      mass(sum([1, tentative], [-1, before])),
      viscous(tentative),
      a(p) + b(p),
    ]))

  test("and so has the second-order scheme", () =>
    expectIdentity(Schemes.codinaProjection2, ({ mass, viscous, a, b, sum }, [u, tentative, before], [p, p1, p2]) => {
      const [change, lastChange] = [sum([1, p], [-1, p1]), sum([1, p1], [-1, p2])]
      return [
        mass(u) + (a(p) + b(p1)) / 2,
        -mass(before) - (a(p1) + b(p2)) / 2,
        viscous(sum([0.5, tentative], [0.5, before])),
        a(change) / 2 + b(change) + b(lastChange) / 2,
      ]
    }))
})

describe("a fluid at rest under a constant force", () => {
  const flow = Flow.make({ domain: square(8), viscosity: 0.1, force: [1, 0], otherwise: Boundary.wall() })
  const start = (plan) =>
    plan
      .pressure()
      .past(1)
      .set(interpolant(plan, plan.space.pressure, ({ x }) => x - 0.5))
  const speeds = (scheme) =>
    each([0.1, 0.05], (dt) =>
      marched(flow, scheme, 20, dt, (plan) => plan.vectors.maxAbs(plan.velocity.past(1)), start),
    )

  test.each([
    ["codinaPgp2", { lagged: true }],
    ["codinaPgp2", {}],
    ["codinaOssSplit", {}],
  ])("stays so under %s with %o", async (name, options) => {
    expect(Math.max(...(await speeds(asGiven(Schemes[name](Fem.q1q1(), options)))))).toBeLessThan(1e-12)
  })

  test("moves if the predictor has no pressure", async () => {
    const measured = await speeds(asGiven(Schemes.codinaPgp1(Fem.q1q1())))
    expect(gapOf(measured, [4.6e-2, 2.6e-2]), String(measured)).toBeLessThan(0.04)
  })

  test("moves, whatever the step is, if the projection has boundary conditions", async () => {
    const tau = ({ size, meanSpeed, viscosity }) => 1 / ((4 * viscosity) / size ** 2 + (2 * meanSpeed) / size)
    const faulty = ontoInnerNodes(Stabilizer.pressureGradientProjection({ tau, timing: "lagged", weighting: "plain" }))
    const measured = await speeds(asGiven(Schemes.codinaPgp2(Fem.q1q1()), Scheme.stabilizer(faulty)))
    expect(gapOf(measured, [1.3e-2, 1.3e-2]), String(measured)).toBeLessThan(0.04)
  })
})
