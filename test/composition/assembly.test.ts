// Nodal assembly under schemes that were not written for it.

import { Assembly, Boundary, Convection, Domain, Fem, Flow, Mac, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { each, ordersOf, pressureCorrection, run } from "../support/runs.ts"
import { graded } from "../support/stabilized.ts"

const nodal = Scheme.assembly(Assembly.nodal())

const swirl = (cells, velocity) =>
  Flow.manufactured({
    domain: Domain.box({ size: cells.map(() => 1), cells, stretch: { x: graded } }),
    viscosity: 0.05,
    velocity,
    pressure: "cos(2 x) * y",
  })
const plane = (n) => swirl([n, n], ["sin(2 x) * cos(2 y) * (1 + t)", "-cos(2 x) * sin(2 y) * (1 + t)"])
const solid = (n) => swirl([n, n, n], ["sin(2 y + z) * (1 + t)", "cos(x + 2 z)", "sin(2 x - y)"])

const coupled = Scheme.step(Stage.solveCoupled())
const composed = (space, stabilizer, step, convection = Convection.skew()) =>
  Scheme.on(space).pipe(Scheme.time(Time.bdf(2)), Scheme.operator(convection), Scheme.stabilizer(stabilizer), step)

const errorOf = async (flow, scheme, steps) =>
  (await run({ flow, scheme, dt: 0.2 / steps, until: 0.2 })).summary.errors.velocity

test.each([
  ["ASGS, coupled", composed(Fem.p1p1(), Stabilizer.asgs(), coupled, Convection.advective()), plane, 8],
  ["subscales, split", composed(Fem.q1q1(), Stabilizer.orthogonalSubscales(), pressureCorrection()), plane, 8],
  ["a catalogue scheme", Schemes.pgpEulerLinearized(Fem.p1p1()), plane, 8],
  ["ASGS on tetrahedra", composed(Fem.p1p1(), Stabilizer.asgs(), pressureCorrection()), solid, 4],
  ["ASGS on hexahedra", composed(Fem.q1q1(), Stabilizer.asgs(), pressureCorrection()), solid, 4],
])("%s keeps its second order on a graded mesh", async (_name, scheme, flowOf, cells) => {
  const errors = await each([cells, 2 * cells], (n) => errorOf(flowOf(n), scheme.pipe(nodal), n))
  expect(ordersOf(errors)[0]).toBeGreaterThan(1.8)
  const byQuadrature = await errorOf(flowOf(cells), scheme, cells)
  expect(errors[0]).not.toBe(byQuadrature)
  expect(errors[0]).toBeLessThan(2 * byQuadrature)
})

test("a scheme without a pressure stabilizer, which is not of second order on P1/P1, keeps its own error", async () => {
  const scheme = Schemes.pachecoSavBdf2(Fem.p1p1())
  const ratio = (await errorOf(plane(16), scheme.pipe(nodal), 16)) / (await errorOf(plane(16), scheme, 16))
  expect(Math.abs(ratio - 1)).toBeLessThan(0.05)
})

test("Assembly.quadrature() undoes it, to the last bit", async () => {
  const scheme = composed(Fem.q1q1(), Stabilizer.asgs(), coupled)
  const undone = scheme.pipe(nodal, Scheme.assembly(Assembly.quadrature()))
  expect(await errorOf(plane(4), undone, 2)).toBe(await errorOf(plane(4), scheme, 2))
  expect(Scheme.describe(scheme.pipe(nodal)).parts[1]).toMatchObject({ role: "assembly", label: "Assembly.nodal()" })
})

test.each([
  [Schemes.pressureCorrectionRotational(Fem.p2p1()), "on the same nodes"],
  [Schemes.pressureCorrectionRotational(Mac.grid()), "Use Fem.p1p1() or Fem.q1q1()"],
  [Schemes.pgpEulerLinearized(Fem.q2q2()), "stores no second derivatives"],
  [Schemes.lpsCrankNicolson(Fem.q1q1()), "none on this stabilizer's patches"],
  [composed(Fem.q1q1(), Stabilizer.orthogonalSubscales({ weighting: "root" }), coupled), "√τ on both sides"],
  [composed(Fem.q1q1(), Stabilizer.orthogonalSubscales({ subscales: "dynamic" }), coupled), "no quadrature points"],
])("it is refused where it cannot work: %#", (scheme, reason) => {
  expect(Scheme.objections(scheme.pipe(nodal)).join()).toContain(reason)
})

test("it refuses axisymmetric flow, and bad options", () => {
  const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
  const boundaries = { bottom: Boundary.axis() }
  const flow = Flow.make({ domain, viscosity: 1, axisymmetric: true, boundaries, otherwise: Boundary.wall() })
  const scheme = composed(Fem.q1q1(), Stabilizer.pressureLaplacian(), coupled).pipe(nodal)
  expect(Scheme.objections(scheme, flow).join()).toContain("hoop terms")
  expect(() => Assembly.nodal({ continuityWeight: "most" })).toThrow("continuityWeight")
  expect(() => Scheme.assembly(Time.euler())).toThrow("such as Assembly.nodal()")
})
