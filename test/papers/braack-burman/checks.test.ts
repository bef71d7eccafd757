// Braack and Burman 2006, SIAM J. Numer. Anal. 43. The paper gives orders; the values are an independent
// implementation's, with the weights 0.2 h.

import { errorsOf } from "@leray/pipeline"
import { Convection, Domain, Fem, Flow, Scheme, Stabilizer, Stage, Time } from "leray"
import { describe, expect, test } from "vitest"
import { each } from "../../support/runs.ts"
import { afterOneStep, asymmetryOf, blockOf, galerkinPressure, gapOf, gradientError } from "../../support/stabilized.ts"
import {
  interpolant,
  nodalError,
  nullityOf,
  spectrumOf,
  valueOf,
  wholeOf,
  withTerms,
} from "../../support/stabilized.ts"

const spaces = { 1: Fem.q1q1, 2: Fem.q2q2 }
const square = (cells) => Domain.box({ size: [1, 1], cells: [cells, cells] })
const stream = (advection, viscosity = 0.01) =>
  Flow.manufactured({ domain: square(4), viscosity, equations: "oseen", advection, velocity: [0, 0], pressure: 0 })
const unit = (variant) => Stabilizer.localProjection({ variant, tau: 1, diffusivity: 1, gradDiv: 1 })

const fifth = ({ size }) => 0.2 * size
function weighted(variant, changes = {}) {
  const rough = variant === "low-regularity" ? { tau: ({ size }) => 0.2 * size ** 2, gradDiv: 1 } : {}
  return Stabilizer.localProjection({ variant, tau: fifth, diffusivity: fifth, gradDiv: fifth, ...rough, ...changes })
}

/** The paper's problem with σ = 1. It is a step of backward Euler, of size 1, for a flow that grows from rest as t. */
function solveOseen({ degree, cells, stabilizer, velocity, ...rest }, use) {
  const growing = velocity.map((formula) => `t (${formula})`)
  const flow = Flow.manufactured({ domain: square(cells), equations: "oseen", velocity: growing, ...rest })
  const scheme = Scheme.on(spaces[degree]()).pipe(
    Scheme.time(Time.euler()),
    // For a solenoidal β this is the paper's form. The conservative one would add (∇·β) v for its interpolant.
    Scheme.operator(Convection.advective()),
    Scheme.stabilizer(stabilizer),
    Scheme.initial(),
    Scheme.step(Stage.solveCoupled()),
  )
  return afterOneStep(flow, scheme, use)
}

test.each([
  { variant: "gradient", degree: 1, value: 1 / 24, kernel: 5 },
  { variant: "gradient", degree: 2, value: 1 / 2880, kernel: 13 },
  { variant: "nodal-filter", degree: 1, value: 0, kernel: 9 },
  { variant: "nodal-filter", degree: 2, value: 0, kernel: 25 },
])("the pressure term of $variant on Q$degree has its value and its kernel", ({ variant, degree, value, kernel }) =>
  withTerms(stream([1, 0]), spaces[degree](), unit(variant), (plan, terms) => {
    const { pressure } = plan.space
    const field = interpolant(plan, pressure, ({ x, y }) => x ** degree * y)
    expect(valueOf(plan, terms, [pressure, field])).toBeCloseTo(value, 13)
    const block = blockOf(plan, terms, pressure, pressure)
    expect(nullityOf(block)).toBe(kernel)
    expect(nullityOf(galerkinPressure(plan))).toBe(8)
    expect(nullityOf(galerkinPressure(plan).add(block))).toBe(1)
  }),
)

describe("Oseen flow with almost no viscosity", () => {
  const velocity = ["-cos(x) sin(y)", "sin(x) cos(y)"]
  const problem = { velocity, advection: velocity, pressure: "2 (cos(x) + cos(y)) - 4 sin(1)", viscosity: 1e-6 }
  const errorsIn = (plan) => [
    errorsOf(plan).velocity,
    gradientError(plan.space.velocity, plan.velocity.past(1), plan.problem.exact.velocity, 1),
    errorsOf(plan).pressure,
  ]
  const whole = (operator) => ({ operator, weight: fifth, fluctuation: "none" })

  test.each([
    ["gradient", 2, weighted("gradient"), [2.224e-5, 1.185e-3, 9.045e-6], [2.61, 1.6, 2.96]],
    ["nodal-filter", 2, weighted("nodal-filter"), [2.254e-5, 1.204e-3, 9.149e-6], [2.61, 1.6, 2.98]],
    ["streamline", 2, weighted("streamline"), [1.079e-5, 7.72e-4, 5.732e-6], [2.69, 1.71, 3.31]],
    ["low-regularity", 2, weighted("low-regularity"), [1.914e-5, 8.997e-4, 2.284e-5], [2.57, 1.55, 2.56]],
    ["least-squares", 2, weighted("least-squares"), [3.913e-6, 3.913e-4, 2.499e-6], [2.73, 1.68, 2.91]],
    [
      "no velocity term",
      2,
      weighted("gradient", { diffusivity: 0 }),
      [4.268e-5, 5.111e-3, 1.113e-5],
      [1.69, 0.41, 2.38],
    ],
    [
      "no projection",
      2,
      Stabilizer.fromTerms(whole("velocity-gradient"), whole("pressure-gradient")),
      [1.857e-2, 2.293e-1, 1.059e-2],
      [0.93, 0.48, 1.18],
    ],
    ["gradient", 1, weighted("gradient"), [1.471e-4, 1.537e-2, 3.546e-4], [1.97, 0.93, 2.01]],
  ])("%s on Q%i has its errors and orders in u, ∇u and p", async (_name, degree, stabilizer, errors, orders) => {
    const [coarse, fine] = await each([16 / degree, 32 / degree], (cells) =>
      solveOseen({ ...problem, degree, cells, stabilizer }, errorsIn),
    )
    expect(gapOf(fine, errors), `${coarse} ${fine}`).toBeLessThan(0.01)
    orders.forEach((order, k) => expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(order, 1))
  })

  test("the errors do not grow as the viscosity vanishes", async () => {
    const [thick, thin] = await each([1e-6, 1e-10], (viscosity) =>
      solveOseen({ ...problem, viscosity, degree: 2, cells: 16, stabilizer: weighted("gradient") }, errorsIn),
    )
    expect(gapOf(thin, thick)).toBeLessThan(1e-3)
  })
})

test.each([
  { variant: "gradient", holdsAll: false },
  { variant: "streamline", holdsAll: false },
  { variant: "nodal-filter", holdsAll: true },
  { variant: "low-regularity", holdsAll: true },
  { variant: "least-squares", holdsAll: true },
])("$variant reproduces quadratic flows; biquadratic ones: $holdsAll", async ({ variant, holdsAll }) => {
  const problem = { degree: 2, cells: 4, stabilizer: weighted(variant), viscosity: 0.01, advection: [2, 3] }
  const errorOf = (velocity, pressure) =>
    solveOseen({ ...problem, velocity, pressure }, (plan) => nodalError(plan).largest)
  expect(await errorOf(["x^2", "-2 x y"], "x^2 + y")).toBeLessThan(1e-10)
  const error = await errorOf(["x^2 y", "-x y^2"], "x^2 y^2")
  if (holdsAll) expect(error).toBeLessThan(1e-10)
  else expect(error).toBeGreaterThan(1e-4)
})

test.each([
  { variant: "streamline", value: 0 },
  { variant: "gradient", value: 0.4159 },
])("across the flow, $variant diffuses by $value", ({ variant, value }) =>
  withTerms(stream([1, 0]), Fem.q2q2(), unit(variant), (plan, terms) => {
    const field = interpolant(plan, plan.space.velocity, ({ y }) => [Math.sin(5 * y), 0])
    expect(valueOf(plan, terms, [plan.space.velocity, field])).toBeCloseTo(value, value === 0 ? 12 : 4)
  }),
)

test.each(["gradient", "streamline", "nodal-filter", "low-regularity", "least-squares"])(
  "%s is symmetric and semidefinite, and adds to the viscous energy alone (Lemma 4.1)",
  (variant) =>
    withTerms(stream([2, 3]), Fem.q1q1(), weighted(variant), (plan, terms) => {
      const { velocity, pressure, gradient, divergence, toolkit } = plan.space
      const matrix = wholeOf(plan, terms)
      expect(asymmetryOf(matrix)).toBeLessThan(1e-14)
      expect(spectrumOf(matrix)[0] / matrix.norm()).toBeGreaterThan(-1e-14)

      const u = interpolant(plan, velocity, ({ x, y }) => [Math.sin(37 * x + 11 * y), Math.cos(23 * x * y)])
      velocity.constrainToZero(u)
      const fields = [
        [velocity, u],
        [pressure, interpolant(plan, pressure, ({ x, y }) => Math.sin(19 * x - 7 * y))],
      ]
      const energy = (list) =>
        fields.flatMap((a) => fields.map((b) => valueOf(plan, list, a, b))).reduce((a, b) => a + b)
      for (const term of plan.momentum.terms) term.carry?.(u, 0)
      const galerkin = [gradient, divergence].map((form) => ({ form, weight: 1 }))
      const all = [...plan.momentum.terms, ...plan.continuity, ...plan.coupling, ...galerkin]
      const viscous = { form: toolkit.diffusion(velocity), weight: 0.01 }
      expect(energy(all) / energy([viscous, ...terms])).toBeCloseTo(1, 12)
    }),
)
