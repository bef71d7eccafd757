// What the stabilized incremental projection of Minev 2001 must satisfy to round-off, and what it refuses.

import { Boundary, Convection, Domain, Fem, Flow, Mac, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { maxDistance, stateOf, takeSteps } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"
import { cavity, square, vortex } from "./flows.ts"

const dt = 0.1
const fromRest = Scheme.initial()
const pairs = [
  { space: Fem.p1p1(), n: 16, spurious: [32.8, 127], stabilized: 2.257 },
  { space: Fem.p2p2(), n: 8, spurious: [36.0, 140], stabilized: 2.39 },
]

function applied(plan, form, field) {
  const load = plan.arena.vector(form.row.size)
  form.set(field, 1, load)
  return load
}

/** ‖∇p‖ at t = 20 and 80, and then the loads (∇·u, q) and (∇p, ∇q). */
const settle = (scheme, n: number) =>
  withPlan(cavity(n), scheme.pipe(fromRest), { expectedStep: dt }, (plan) => {
    const { space } = plan
    const laplacian = () => applied(plan, space.toolkit.diffusion(space.pressure), plan.pressure().past(1))
    const norms = [200, 600].map((steps) => {
      takeSteps(plan, steps, dt)
      return Math.sqrt(space.pressure.pair(laplacian(), plan.pressure().past(1)))
    })
    return {
      norms,
      divergence: [...applied(plan, space.divergence, plan.velocity.past(1))],
      laplacian: [...laplacian()],
    }
  })

test.each(pairs)("on $space.name the pressure grows without the stabilizer", async ({ space, n, spurious }) => {
  const { norms } = await settle(Schemes.minevSplitting1(space).pipe(Scheme.unchecked("to see it grow")), n)
  norms.forEach((norm, k) => expect(norm / spurious[k]).toBeCloseTo(1, 2))
})

test.each(pairs)("on $space.name it settles with it, to (∇·u, q) + σ(∇p, ∇q) = 0", async ({ space, n, stabilized }) => {
  // The lid's speed and the side are 1, so the default is σ̂ = δt.
  const { norms, divergence, laplacian } = await settle(Schemes.minevSip(space), n)
  for (const norm of norms) expect(norm).toBeCloseTo(stabilized, 3)
  const sigma = dt / ((1.5 / dt) * (1 + dt))
  expect(Math.max(...divergence.map(Math.abs))).toBeGreaterThan(1e-3)
  expect(Math.max(...divergence.map((value, i) => Math.abs(value + sigma * laplacian[i])))).toBeLessThan(1e-12)
})

test.each(["stokes", "navier-stokes"])("a force that the pressure balances moves nothing: %s", async (equations) => {
  const flow = Flow.make({
    domain: square(6),
    viscosity: 0.01,
    equations,
    force: ({ x, y }) => [2 * x + y, x - 3],
    exact: { velocity: [0, 0], pressure: ({ x, y }) => x * x + x * y - 3 * y },
    otherwise: Boundary.wall(),
  })
  const scheme = Schemes.minevSip(Fem.p2p2(), { timeScale: 1 }).pipe(fromRest)
  await withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    plan.space.pressure.interpolate(plan.problem.exact.pressure, 0, plan.pressure().past(1))
    const before = stateOf(plan)
    takeSteps(plan, 10, dt)
    expect(maxDistance(stateOf(plan).velocity, before.velocity)).toBeLessThan(1e-13)
    expect(maxDistance(stateOf(plan).pressure, before.pressure)).toBeLessThan(1e-12)
  })
})

test("σ̂ = 0 gives Splitting 1", async () => {
  const { velocity, pressure } = vortex
  const options = { ...vortex.options, domain: square(6), exact: { velocity, pressure } }
  const flow = Flow.make({ ...options, otherwise: Boundary.velocity(velocity) })
  const after = (scheme) =>
    withPlan(flow, scheme.pipe(fromRest), { expectedStep: dt }, (plan) => {
      takeSteps(plan, 8, dt)
      return stateOf(plan)
    })
  const plain = await after(Schemes.minevSplitting1(Fem.p2p1()))
  const off = await after(Schemes.minevSip(Fem.p2p1(), { sigma: 0 }))
  expect(maxDistance(off.velocity, plain.velocity)).toBeLessThan(1e-13)
  expect(maxDistance(off.pressure, plain.pressure)).toBeLessThan(1e-12)
  expect(maxDistance((await after(Schemes.minevSip(Fem.p2p1()))).velocity, plain.velocity)).toBeGreaterThan(1e-5)
})

const sip = Schemes.minevSip(Fem.p2p2())
const [predict, update] = [Stage.predictVelocity(), Stage.updatePressure()]
const uncorrected = Scheme.step(predict, Stage.solveStabilizedIncrement(), update)
const unstabilized = Scheme.step(predict, Stage.solvePressureIncrement(), Stage.correctCombined(), update)

test.each([
  ["Splitting 1 on equal order", Schemes.minevSplitting1(Fem.p2p2()), "needs an inf-sup stable pair"],
  ["σ̂ = 0 on equal order", Schemes.minevSip(Fem.p1p1(), { sigma: 0 }), "needs an inf-sup stable pair"],
  ["a discontinuous pressure", Schemes.minevSip(Fem.q2p1()), "the pressure must be continuous"],
  ["convection in the momentum solve", sip.pipe(Scheme.operator(Convection.skew())), "Convection.characteristics()"],
  ["an eliminated correction", sip.pipe(uncorrected), "needs corrected past levels"],
  ["the combined update without σ̂", sip.pipe(unstabilized), "Put Stage.solveStabilizedIncrement() before it"],
  ["characteristics on a grid", Schemes.minevUzawaReference(Mac.grid()), "with a continuous velocity"],
  ["Crank–Nicolson", sip.pipe(Scheme.time(Time.theta(0.5))), "a backward difference formula"],
  ["a second stabilizer", sip.pipe(Scheme.stabilizer(Stabilizer.pressureLaplacian())), "Leave the stabilizer out"],
])("%s is refused", async (_name, scheme, words) => {
  const flow = Flow.make({ domain: square(2), viscosity: 1, otherwise: Boundary.wall() })
  await expect(withPlan(flow, scheme, { expectedStep: dt }, () => 0)).rejects.toThrow(words)
})

test("Splitting 2 refuses an outflow, and σ̂ is given in one way only", () => {
  const domain = Domain.box({ size: [2, 1], cells: [2, 2] })
  const flow = Flow.make({
    domain,
    viscosity: 1,
    boundaries: { right: Boundary.outflow() },
    otherwise: Boundary.wall(),
  })
  expect(Scheme.objections(Schemes.minevSplitting2(Fem.p2p2()), flow)[0]).toContain("Use Boundary.pressure()")
  expect(() => Stage.solveStabilizedIncrement({ sigma: 1, timeScale: 1 })).toThrow("left out if sigma is given")
})

test("a fixed σ̂ claims no order", () => {
  expect(Scheme.claimsOf(sip).timeOrder).toBe(2)
  expect(Scheme.claimsOf(Schemes.minevSip(Fem.p2p2(), { sigma: 1 })).timeOrder).toBeUndefined()
})
