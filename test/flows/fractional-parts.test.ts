// The force's mean over a step, the algebraic Poisson operator and stored projections.

import { Boundary, Domain, Fem, Flow, Mac, Scheme, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { maxDistance, stateOf, takeSteps } from "../support/fields.ts"
import { pressureCorrection, withPlan } from "../support/runs.ts"

const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
const top = Boundary.velocity(({ x, t }) => [16 * (x * (1 - x)) ** 2 * (1 + t), 0])
const cavity = (boundaries = {}) =>
  Flow.make({ domain, viscosity: 0.05, boundaries: { top, ...boundaries }, otherwise: Boundary.wall() })

const after = (flow, scheme, steps = 3) =>
  withPlan(flow, scheme, { expectedStep: 0.1 }, (plan) => {
    takeSteps(plan, steps, 0.1)
    return stateOf(plan)
  })

test.each([0.5, 1])("with the mean force, θ = %f integrates a cubic force exactly", async (theta) => {
  const periodic = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x", "y"] })
  const flow = Flow.make({ domain: periodic, viscosity: 1, force: ({ t }) => [4 * t ** 3, 0] })
  const speedWith = async (options) => {
    const scheme = Scheme.on(Mac.grid()).pipe(Scheme.time(Time.theta(theta, options)), pressureCorrection())
    return Math.max(...(await after(flow, scheme)).velocity)
  }
  expect((await speedWith({ force: "mean" })) / 0.3 ** 4).toBeCloseTo(1, 12)
  expect(Math.abs((await speedWith({})) / 0.3 ** 4 - 1)).toBeGreaterThan(0.05)
})

const projectedBy = (space, operator, predict: any = Stage.predictVelocity()) =>
  Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(predict, Stage.solvePressureIncrement({ operator }), Stage.correctVelocity(), Stage.updatePressure()),
  )

test.each([
  ["q2q1", "consistent", {}],
  ["q2q1", "lumped", {}],
  ["q2q1", "lumped", { right: Boundary.outflow() }],
  ["p2p1", "consistent", { right: Boundary.outflow(), bottom: Boundary.slip() }],
  ["p2p1", "consistent", { right: Boundary.pressure(1) }],
  ["q2p1", "consistent", {}],
])("on %s with %s mass the algebraic operator leaves no divergence (case %#)", async (name, mass, sides) => {
  const divergence = async (operator) =>
    (await after(cavity(sides), projectedBy(Fem[name]({ mass }), operator))).divergence
  expect(await divergence("algebraic")).toBeLessThan(1e-10)
  expect(await divergence("laplacian")).toBeGreaterThan(1e-4)
})

test("the algebraic operator refuses unstabilized equal order", async () => {
  const scheme = projectedBy(Fem.q1q1(), "algebraic", Stage.predictVelocity({ pressure: "none" }))
  await expect(after(cavity(), scheme)).rejects.toThrow(/spurious null modes/)
})

const coupled = (stabilizer, ...stages) =>
  Scheme.on(Fem.q1q1()).pipe(Scheme.time(Time.euler()), Scheme.stabilizer(stabilizer), Scheme.step(...stages))

test("a stored projection of ∇p is the lagged one, and one of w·∇u + ∇p is not", async () => {
  const gap = async (make) => {
    const of = (timing) => make({ timing, weighting: "plain" })
    const stored = await after(cavity(), coupled(of("stored"), Stage.solveCoupled(), Stage.storeProjections()))
    return maxDistance(stored.velocity, (await after(cavity(), coupled(of("lagged"), Stage.solveCoupled()))).velocity)
  }
  expect(await gap(Stabilizer.pressureGradientProjection)).toBeLessThan(1e-12)
  const oneIterate = (timing, ...rest) =>
    coupled(Stabilizer.orthogonalSubscales({ timing }), Stage.solveCoupled(), ...rest).pipe(Scheme.time(Time.bdf(2)))
  const stored = await after(cavity(), oneIterate("stored", Stage.storeProjections()))
  expect(maxDistance(stored.velocity, (await after(cavity(), oneIterate("lagged"))).velocity)).toBeGreaterThan(1e-5)
})

test("in a converged loop a stored projection is the implicit one", async () => {
  const looped = (timing, ...rest) => {
    const loop = Stage.repeat({ tolerance: 1e-10, mostPasses: 500 }, Stage.solveCoupled(), ...rest)
    return after(cavity(), coupled(Stabilizer.orthogonalSubscales({ timing }), loop), 2)
  }
  const stored = await looped("stored", Stage.storeProjections())
  expect(maxDistance(stored.velocity, (await looped("implicit")).velocity)).toBeLessThan(1e-8)
})

test("a stored projection that no stage renews is refused", () => {
  const scheme = coupled(Stabilizer.orthogonalSubscales({ timing: "stored" }), Stage.solveCoupled())
  expect(Scheme.objections(scheme, cavity()).join()).toContain("Add Stage.storeProjections()")
})
