// Codina 2008, Appl. Numer. Math. 58, 264–283. The paper gives orders; the values are an independent implementation's.

import { errorsOf } from "@leray/pipeline"
import { Convection, Domain, Fem, Flow, Plugin, Scheme, Schemes, Stabilizer } from "leray"
import { describe, expect, test } from "vitest"
import { oseen, streamFunction } from "../../../pipelines/codina-oseen.ts"
import { each, ordersOf } from "../../support/runs.ts"
import { afterOneStep, asymmetryOf, blockOf, galerkinPressure, gapOf, graded } from "../../support/stabilized.ts"
import { gradientError, nodalError, nullityOf, spectrumOf, steadyWith } from "../../support/stabilized.ts"
import { wholeOf, withTerms } from "../../support/stabilized.ts"

const spaces = { 1: Fem.q1q1, 2: Fem.q2q2 }
const advective = (degree, stabilizer) =>
  steadyWith(spaces[degree](), stabilizer).pipe(Scheme.operator(Convection.advective()))
const errorsOn = (scheme, degree, intervals) =>
  each(intervals, (count) => afterOneStep(oseen(count / degree), scheme, (plan) => nodalError(plan).relative))

const tau = ({ size, degree, speed, viscosity }) =>
  1 / (4 * viscosity * (degree / size) ** 2 + (2 * speed * degree) / size)
const unprojected = Stabilizer.fromTerms(
  { operator: "material", weight: tau, fluctuation: "none" },
  { operator: "divergence", weight: (cell) => (cell.size / cell.degree) ** 2 / (4 * tau(cell)), fluctuation: "none" },
)

/** The same stabilizer, built with some of the weak forms replaced. */
const tampered = (stabilizer, change) =>
  Plugin.stabilizer({
    ...stabilizer,
    build({ space, ...context }) {
      const weakForms = { ...space.toolkit.weakForms, ...change(space.toolkit.weakForms) }
      return stabilizer.build({ ...context, space: { ...space, toolkit: { ...space.toolkit, weakForms } } })
    },
  })

/** Remark 1: the projection has the velocity's boundary conditions. */
const constrained = tampered(Stabilizer.orthogonalSubscales(), () => ({ unconstrained: (layout) => layout }))

test.each([
  ["ossMethod1", 1, [6.333e-2, 1.365e-2, 3.01e-3]],
  ["ossMethod1", 2, [1.875e-2, 2.103e-3, 2.436e-4]],
  ["ossMethod2", 1, [6.024e-2, 1.298e-2, 2.91e-3]],
  ["ossMethod2", 2, [2.006e-2, 2.221e-3, 2.529e-4]],
  ["ossPressureOnly", 1, [7.561e-2, 1.337e-2, 2.422e-3]],
  ["asgs", 1, [2.336e-2, 6.587e-3, 1.713e-3]],
  ["asgs", 2, [9.772e-3, 1.259e-3, 1.499e-4]],
])("%s on Q%i has the errors of §4.2", async (name, degree, expected) => {
  const errors = await errorsOn(Schemes[name](spaces[degree]()), degree, [10, 20, 40])
  expect(gapOf(errors, expected), String(errors)).toBeLessThan(0.02)
})

test.each([
  { name: "no projection", degree: 1, stabilizer: unprojected, error: 9.27e-2, order: 1 },
  { name: "no projection", degree: 2, stabilizer: unprojected, error: 8.94e-2, order: 1 },
  { name: "boundary conditions on the projection", degree: 1, stabilizer: constrained, error: 3.77e-2, order: 1.1 },
  { name: "boundary conditions on the projection", degree: 2, stabilizer: constrained, error: 3.51e-2, order: 1.1 },
])("with $name, Q$degree is of first order", async ({ degree, stabilizer, error, order }) => {
  const errors = await errorsOn(advective(degree, stabilizer), degree, [20, 40])
  expect(gapOf([errors[1]], [error]), String(errors)).toBeLessThan(0.02)
  expect(Math.abs(ordersOf(errors)[0] - order)).toBeLessThan(0.1)
})

test("a lumped projection has a larger error", async () => {
  const errors = await errorsOn(advective(1, Stabilizer.orthogonalSubscales({ mass: "lumped" })), 1, [40])
  expect(gapOf(errors, [5e-3]), String(errors)).toBeLessThan(0.02)
})

describe("a flow that the elements contain, on a graded mesh", () => {
  const solutions = {
    1: { velocity: ["y", "x"], pressure: "x y" },
    2: { velocity: ["x^2", "-2 x y"], pressure: "x^2 + y" },
  }
  function errorOf(scheme, degree) {
    const domain = Domain.box({ size: [1, 1], cells: [8 / degree, 8 / degree], stretch: { x: graded, y: graded } })
    const flow = Flow.manufactured({
      domain,
      viscosity: 0.01,
      equations: "oseen",
      advection: [2, 3],
      ...solutions[degree],
    })
    return afterOneStep(flow, scheme, (plan) => nodalError(plan).largest)
  }

  test.each(["ossMethod1", "ossMethod2", "ossPressureOnly", "asgs"])("comes out exactly with %s", async (name) => {
    for (const degree of [1, 2]) expect(await errorOf(Schemes[name](spaces[degree]()), degree)).toBeLessThan(1e-10)
  })

  const withoutLaplacians = tampered(Stabilizer.asgs({ tau }), ({ atPoints }) => ({
    atPoints(kind) {
      const forms = atPoints(kind)
      const plain = (operand) => ({ ...operand, diffusivity: 0 })
      return {
        ...forms,
        form: (pairs, weights) =>
          forms.form(
            pairs.map((pair) => pair.map(plain)),
            weights,
          ),
        source: (operand, ...rest) => forms.source(plain(operand), ...rest),
      }
    },
  }))

  test.each([
    {
      name: "a lumped projection",
      degree: 1,
      stabilizer: Stabilizer.orthogonalSubscales({ mass: "lumped" }),
      error: 5.4e-4,
    },
    { name: "boundary conditions on the projection", degree: 1, stabilizer: constrained, error: 2e-2 },
    { name: "no projection", degree: 1, stabilizer: unprojected, error: 0.1 },
    { name: "ASGS without its Laplacians", degree: 2, stabilizer: withoutLaplacians, error: 5.4e-4 },
  ])("does not with $name", async ({ degree, stabilizer, error }) => {
    expect((await errorOf(advective(degree, stabilizer), degree)) / error).toBeCloseTo(1, 1)
  })
})

describe("the stabilizing matrix on a graded mesh", () => {
  const matrixOf = (options, use = wholeOf) =>
    withTerms(oseen(8, graded), Fem.q1q1(), Stabilizer.orthogonalSubscales(options), use)

  test("is symmetric and semidefinite only if the projection is weighted", async () => {
    const [weighted, plain] = await each([{}, { weighting: "plain" }], matrixOf)
    expect(asymmetryOf(weighted)).toBeLessThan(1e-14)
    expect(spectrumOf(weighted)[0] / weighted.norm()).toBeGreaterThan(-1e-14)
    expect(asymmetryOf(plain)).toBeCloseTo(0.19, 2)
    expect(spectrumOf(plain)[0] / plain.norm()).toBeLessThan(-1e-6)
  })

  test("couples velocity and pressure in method I only", async () => {
    const share = (plan, terms) =>
      blockOf(plan, terms, plan.space.velocity, plan.space.pressure, true).norm() / wholeOf(plan, terms).norm()
    expect(gapOf([await matrixOf({}, share)], [0.115])).toBeLessThan(0.01)
    expect(await matrixOf({ termByTerm: true }, share)).toBe(0)
  })
})

test.each([1, 2])("Q%i has seven spurious pressure modes, which the stabilizer removes", (degree) =>
  withTerms(oseen(8 / degree), spaces[degree](), Stabilizer.orthogonalSubscales(), (plan, terms) => {
    const block = blockOf(plan, terms, plan.space.pressure, plan.space.pressure)
    expect(nullityOf(galerkinPressure(plan))).toBe(8)
    if (degree === 1) expect(nullityOf(block)).toBe(4)
    expect(nullityOf(galerkinPressure(plan).add(block))).toBe(1)
  }),
)

const laplacian = Stabilizer.fromTerms({ operator: "pressure-gradient", weight: tau, fluctuation: "none" })

test.each([
  { name: "Q1", degree: 1, scheme: Schemes.ossPressureOnly(Fem.q1q1()), orders: [2.03, 1.01, 1.72] },
  { name: "Q2", degree: 2, scheme: Schemes.ossPressureOnly(Fem.q2q2()), orders: [3.04, 2.04, 2.46] },
  { name: "Q2 without the projection", degree: 2, scheme: advective(2, laplacian), orders: [1.93, 1.6, 1.58] },
])("in Stokes flow $name has its orders in u, ∇u and p", async ({ degree, scheme, orders }) => {
  const [coarse, fine] = await each([16 / degree, 32 / degree], (cells) => {
    const domain = Domain.box({ size: [1, 1], cells: [cells, cells] })
    const flow = Flow.manufactured({
      domain,
      viscosity: 1,
      equations: "stokes",
      streamFunction,
      pressure: "sin(pi x) cos(pi y)",
    })
    return afterOneStep(flow, scheme, (plan) => {
      const { velocity, pressure } = errorsOf(plan)
      return [
        velocity,
        gradientError(plan.space.velocity, plan.velocity.past(1), plan.problem.exact.velocity),
        pressure,
      ]
    })
  })
  orders.forEach((order, k) => expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(order, 1))
})
