// The loop of Stage.iterateVelocity and Stage.iteratePressure has the coupled solution as its limit.

import { Boundary, Domain, Fem, Flow, Mac, Scheme, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { distance, withPlan } from "../support/runs.ts"

const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
const force = ({ x, y, t }) => [y * (1 + t), x * x]
const top = Boundary.velocity(({ x, t }) => [4 * x * (1 - x) * (1 + t), 0])
const cavity = Flow.make({ domain, viscosity: 0.02, force, boundaries: { top }, otherwise: Boundary.wall() })
const channel = (boundaries) => Flow.make({ domain, viscosity: 0.02, force, boundaries, otherwise: Boundary.wall() })
const inlet = Boundary.velocity(({ y }) => [4 * y * (1 - y), 0])
const converged = { tolerance: 1e-11, mostPasses: 2000 }

const fieldsOf = (flow, scheme) =>
  withPlan(flow, scheme, { expectedStep: 0.1 }, (plan) => {
    for (const size of [0.1, 0.15]) plan.step(size)
    const pressure = plan.pressure().past(1)
    const level = plan.space.pressure.floating ? plan.space.pressure.reader.at(pressure, [0.5, 0.5])[0] : 0
    return [plan.velocity.past(1).slice(), pressure.map((value) => value - level)]
  })

async function expectCoupledLimit(flow, scheme) {
  const loop = Stage.repeat(converged, Stage.iterateVelocity(), Stage.iteratePressure())
  const iterated = await fieldsOf(flow, scheme.pipe(Scheme.step(loop)))
  const coupled = await fieldsOf(flow, scheme.pipe(Scheme.step(Stage.repeat(converged, Stage.solveCoupled()))))
  coupled.forEach((field, k) => {
    expect(distance(iterated[k], field) / Math.max(...field.map(Math.abs))).toBeLessThan(1e-8)
  })
}

const stabilized = (stabilizer, time = Time.bdf(2)) =>
  Scheme.on(Fem.q1q1()).pipe(Scheme.time(time), Scheme.stabilizer(stabilizer))

test.each(
  [
    Stabilizer.localProjection(),
    Stabilizer.asgs(),
    Stabilizer.pressureLaplacian(),
    Stabilizer.pressureGradientProjection(),
    Stabilizer.orthogonalSubscales(),
    Stabilizer.orthogonalSubscales({ timing: "iterated" }),
    Stabilizer.orthogonalSubscales({ timing: "lagged" }),
  ].map((stabilizer) => [stabilizer.label, stabilizer]),
)("with %s", (_label, stabilizer) => expectCoupledLimit(cavity, stabilized(stabilizer)))

test.each([Time.euler(), Time.theta(0.5), Time.averaged(0.6), Time.bdf(3), Time.rk3()].map((it) => [it.label, it]))(
  "with %s",
  (_label, time) => expectCoupledLimit(cavity, stabilized(Stabilizer.asgs(), time)),
)

test.each([
  ["an outflow", { left: inlet, right: Boundary.outflow() }],
  ["given pressures", { left: Boundary.pressure(({ t }) => 1 + t), right: Boundary.pressure(0) }],
])("with %s", (_name, boundaries) => expectCoupledLimit(channel(boundaries), stabilized(Stabilizer.asgs())))

test.each([Fem.p2p1(), Mac.grid()].map((space) => [space.name, space]))("on %s, with no stabilizer", (_name, space) =>
  expectCoupledLimit(cavity, Scheme.on(space).pipe(Scheme.time(Time.bdf(2)))),
)

test("each stage is refused without the other", () => {
  const checked = (stage) => () => Scheme.check(stabilized(Stabilizer.asgs()).pipe(Scheme.step(stage)))
  expect(checked(Stage.iterateVelocity())).toThrow("Add Stage.iteratePressure() after it")
  expect(checked(Stage.iteratePressure())).toThrow("Put Stage.iterateVelocity() before it")
})

test("a loop that runs out of passes fails, unless it may keep the last one", async () => {
  const after = (options) => {
    const loop = Stage.repeat(options, Stage.iterateVelocity(), Stage.iteratePressure())
    return fieldsOf(cavity, stabilized(Stabilizer.asgs()).pipe(Scheme.step(loop)))
  }
  const capped = { tolerance: 1e-11, mostPasses: 3 }
  await expect(after(capped)).rejects.toThrow("has not converged in 3 passes")
  expect(await after({ ...capped, unconverged: "accept" })).toEqual(await after({ times: 3 }))
})
