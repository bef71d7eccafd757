// Blasco and Codina 2001, Appl. Numer. Math. 38, 475–497. The paper has theorems; the values are an independent
// implementation's.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { randomField } from "../../support/fields.ts"
import { each, ordersOf, withPlan } from "../../support/runs.ts"
import { galerkinPressure, gapOf, gradientError, interpolant } from "../../support/stabilized.ts"
import { nullityOf, spectrumOf, valueOf, withTerms } from "../../support/stabilized.ts"

const { cos, sin, exp, PI } = Math
const viscosity = 0.1
const square = (cells) => Domain.box({ size: [1, 1], cells: [cells, cells] })
const projection = (options = {}) =>
  Scheme.stabilizer(Stabilizer.pressureGradientProjection({ tau: 1 / 120, ...options }))
/** The fields start as they are given, with a zero pressure. */
const plain = (make, options?) => make(Fem.q1q1()).pipe(projection(options), Scheme.initial())
const tight = Scheme.step(Stage.repeat({ tolerance: 1e-9 }, Stage.solveCoupled()))

const marched = (flow, scheme, steps, dt, use) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    for (let step = 0; step < steps; step++) plan.step(dt)
    return use(plan)
  })

function vortex(cells) {
  const decay = (t) => exp(-2 * viscosity * PI * PI * t)
  const velocity = ({ x, y, t }) => [-cos(PI * x) * sin(PI * y) * decay(t), sin(PI * x) * cos(PI * y) * decay(t)]
  const pressure = ({ x, y, t }) => -0.25 * (cos(2 * PI * x) + cos(2 * PI * y)) * decay(t) ** 2
  return Flow.make({
    domain: square(cells),
    viscosity,
    exact: { velocity, pressure },
    otherwise: Boundary.velocity(velocity),
  })
}

test.each([
  ["pgpEulerLinearized", 1e-4],
  ["pgpEulerLinearized", 100],
  ["pgpEulerNonlinear", 1e-4],
  ["pgpEulerNonlinear", 100],
])("%s has the energy identity (37) at δt = %f", (name, dt) => {
  const initial = ({ x, y }) => [sin(997 * x + 613 * y * y), cos(811 * x * y)]
  const flow = Flow.make({ domain: square(10), viscosity, initial, otherwise: Boundary.wall() })
  return withPlan(flow, plain(Schemes[name]), { expectedStep: dt }, (plan) => {
    const { velocity, pressure, toolkit } = plan.space
    const before = plan.arena.vector(velocity.size)
    before.set(plan.velocity.past(1))
    plan.step(dt)
    const u = plan.velocity.past(1)
    const inertia = (velocity.inner(u, u) - velocity.inner(before, u)) / dt
    const viscous = valueOf(plan, [{ form: toolkit.diffusion(velocity), weight: viscosity }], [velocity, u])
    const stabilizing = valueOf(plan, plan.continuity, [pressure, plan.pressure().past(1)])
    expect(stabilizing).toBeGreaterThan(0)
    expect(Math.abs((viscous + stabilizing) / inertia + 1)).toBeLessThan(1e-9)
  })
})

test.each([
  { space: "q1q1", degree: 1, errors: [2.19e-3, 0.141, 3.65e-3, 0.172], orders: [2.1, 1.04, 1.84, 0.93] },
  { space: "p1p1", degree: 1, errors: [3.51e-3, 0.242, 4.15e-3, 0.173], orders: [2.03, 1.01, 1.92, 0.95] },
  { space: "q2q2", degree: 2, errors: [2.83e-4, 1.45e-2, 1.42e-3, 2.97e-2], orders: [3.01, 2.02, 2.07, 1.95] },
])("on $space the Taylor vortex converges in u, ∇u, p and ∇p", async ({ space, degree, errors, orders }) => {
  const scheme = Schemes.pgpEulerLinearized(Fem[space]()).pipe(Scheme.initial())
  const [coarse, fine] = await each([8, 16], (count) =>
    marched(vortex(count / degree), scheme, count ** 2 / 8, 1 / count ** 2, (plan) => [
      errorsOf(plan).velocity,
      gradientError(plan.space.velocity, plan.velocity.past(1), plan.problem.exact.velocity, 1 / 8),
      errorsOf(plan).pressure,
      gradientError(plan.space.pressure, plan.pressure().past(1), plan.problem.exact.pressure, 1 / 8),
    ]),
  )
  expect(gapOf(fine, errors), String(fine)).toBeLessThan(0.02)
  orders.forEach((order, k) => expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(order, 1))
})

describe("in a cavity whose lid starts smoothly", () => {
  const top = Boundary.velocity(({ x, t }) => [16 * (x * (1 - x) * t) ** 2, 0])
  const flow = Flow.make({ domain: square(10), viscosity, boundaries: { top }, otherwise: Boundary.wall() })
  const fieldsOf = (scheme, steps) =>
    marched(flow, scheme, steps, 1 / steps, (plan) => ({
      velocity: [...plan.velocity.past(1)],
      pressure: [...plan.pressure().past(1)],
    }))

  /** The L² norms of some differences. */
  const distances = (pairs, name) =>
    withPlan(flow, plain(Schemes.pgpEulerLinearized), { expectedStep: 1 }, ({ arena, space }) =>
      pairs.map(([a, b]) => {
        const difference = arena.vector(space[name].size)
        difference.set(a[name].map((value, k) => value - b[name][k]))
        return Math.sqrt(space[name].inner(difference, difference))
      }),
    )

  const averaged = Schemes.pgpThetaPressureAveraged
  test.each([
    { name: "backward Euler", scheme: plain(Schemes.pgpEulerNonlinear), velocity: [0.98, 0.99], pressure: [1, 1] },
    { name: "the averaged pressure", scheme: plain(averaged).pipe(tight), velocity: [1.99, 2], pressure: [1.99, 2] },
    {
      name: "the pressure of the midpoint",
      scheme: plain(averaged).pipe(Scheme.time(Time.theta(0.5))),
      velocity: [1.13, 1.03],
    },
    { name: "a lagged projection", scheme: plain(averaged, { timing: "lagged" }), velocity: [0.78, 0.85] },
  ])("$name gives the orders $velocity", async ({ name: _name, scheme, ...expected }) => {
    const runs = await each([8, 16, 32, 64], (steps) => fieldsOf(scheme, steps))
    for (const [field, orders] of Object.entries(expected)) {
      const differences = await distances(
        runs.slice(1).map((run, k) => [run, runs[k]]),
        field,
      )
      ordersOf(differences).forEach((order, k) => expect(order).toBeCloseTo(orders[k], 1))
    }
  })

  test("the two Euler schemes differ at first order", async () => {
    const schemes = [Schemes.pgpEulerLinearized, Schemes.pgpEulerNonlinear].map((make) => plain(make))
    const pairs = await each([16, 32], (steps) => each(schemes, (scheme) => fieldsOf(scheme, steps)))
    expect(gapOf(await distances(pairs, "velocity"), [6e-4, 3e-4])).toBeLessThan(0.02)
  })
})

test.each([
  { name: "the averaged pressure flips for ever", time: Time.averaged(0.5), factors: [2, 0] },
  { name: "backward Euler finds the pressure at once", time: Time.averaged(1), factors: [1, 1] },
  { name: "so does the pressure of the midpoint", time: Time.theta(0.5), factors: [1, 1] },
])("from a wrong p⁰, $name", ({ time, factors }) => {
  const flow = Flow.make({
    domain: square(10),
    viscosity,
    equations: "stokes",
    force: [1, 2],
    otherwise: Boundary.wall(),
  })
  const scheme = plain(Schemes.pgpEulerLinearized).pipe(Scheme.time(time))
  return withPlan(flow, scheme, { expectedStep: 0.01 }, (plan) => {
    const exact = interpolant(plan, plan.space.pressure, ({ x, y }) => x + 2 * y - 1.5)
    for (let step = 0; step < 60; step++) {
      plan.step(0.01)
      const gaps = plan
        .pressure()
        .past(1)
        .map((value, k) => Math.abs(value - factors[step % 2] * exact[k]))
      expect(Math.max(...gaps)).toBeLessThan(1e-8)
      expect(plan.vectors.maxAbs(plan.velocity.past(1))).toBeLessThan(1e-12)
    }
  })
})

/** The least eigenvalue of a form against the stiffness matrix S, constants aside, by Lanczos's method. */
function leastEigenvalue(plan, apply): number {
  const { arena, space, vectors } = plan
  const { pressure } = space
  const stiffness = space.toolkit.diffusion(pressure)
  const poisson = plan.system("poisson", pressure, [stiffness])
  const [basis, images, loads] = [[], [], []]
  let field = randomField(plan, pressure, 7)
  while (basis.length < 120) {
    const [image, load] = [arena.vector(pressure.size), arena.vector(pressure.size)]
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((it, k) => vectors.add(field, -vectors.dot(images[k], field), it))
    field.set(field.map((value) => value - field[0]))
    stiffness.set(field, 1, image)
    const norm = Math.sqrt(vectors.dot(field, image))
    if (norm < 1e-9) break
    for (const it of [field, image]) vectors.scale(it, 1 / norm, it)
    apply(field, load)
    basis.push(field)
    images.push(image)
    loads.push(load)
    field = arena.vector(pressure.size)
    poisson.solveHomogeneous([1], load, field)
  }
  return spectrumOf(new Matrix(basis.map((it) => loads.map((load) => vectors.dot(it, load)))))[0]
}

test.each([
  [5, 0.394],
  [9, 0.399],
  [17, 0.399],
  [33, 0.399],
])("on %i² nodes the weak inf-sup constant (23) is %f, and 0 without the stabilizer", (nodes, constant) =>
  withTerms(vortex(nodes - 1), Fem.q1q1(), Stabilizer.pressureGradientProjection({ tau: 1 }), (plan, terms) => {
    const { velocity, gradient, divergence } = plan.space
    const mass = plan.system("mass", velocity, [velocity.mass])
    const [force, field] = [plan.arena.vector(velocity.size), plan.arena.vector(velocity.size)]
    // G₀ᵀM₀⁻¹G₀, since D = −G₀ᵀ.
    function galerkin(p, load) {
      gradient.set(p, 1, force)
      mass.solveHomogeneous([1], force, field)
      divergence.set(field, -1, load)
    }
    function stabilized(p, load) {
      galerkin(p, load)
      for (const { form, weight } of terms) form.add(p, weight, load)
    }
    expect(Math.sqrt(leastEigenvalue(plan, stabilized))).toBeCloseTo(constant, 3)
    expect(leastEigenvalue(plan, galerkin)).toBeLessThan(1e-4)
    if (nodes === 9) expect(nullityOf(galerkinPressure(plan))).toBe(8)
  }),
)

test("from interpolated data the first pressure spikes at small steps, and from relaxed data it does not", async () => {
  const scheme = plain(Schemes.pgpEulerLinearized)
  const steps = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6]
  const errorsWith = (it) => each(steps, (dt) => marched(vortex(10), it, 1, dt, (plan) => errorsOf(plan).pressure))
  const spiking = await errorsWith(scheme)
  expect(gapOf(spiking, [0.093, 0.8, 4.7, 9.3, 10.3]), String(spiking)).toBeLessThan(0.02)
  const relaxed = await errorsWith(scheme.pipe(Scheme.initial(Stage.recoverPressure(), Stage.relaxInitialFields())))
  expect(Math.max(...relaxed)).toBeLessThan(spiking[0])
})
