// The stages of velocity correction, with other spaces, formulas and terms than those of their paper.

import { Boundary, Convection, Fem, Flow, Mac, Scheme, Stabilizer, Stage, Time, findSpace } from "leray"
import { expect, test } from "vitest"
import { maxDistance, normOf, stateOf, takeSteps } from "../support/fields.ts"
import { distance, each, ordersOf, withPlan } from "../support/runs.ts"
import { square } from "../support/vortices.ts"

const stages = ({ operator, rotational, ...extrapolations } = {}) => [
  Stage.predictExplicitly(extrapolations),
  Stage.solvePressureIncrement({ operator }),
  Stage.updatePressure({ rotational }),
  Stage.solveMomentum(),
]
const schemeOf = (space, time, options?) => Scheme.on(space).pipe(Scheme.time(time), Scheme.step(...stages(options)))
const coupledTwin = (scheme) => scheme.pipe(Scheme.step(Stage.solveCoupled()))

// It starts from rest, and so smoothly that no scheme loses an order at the start.
const flow = Flow.manufactured({
  domain: square(4),
  viscosity: 0.05,
  velocity: ["sin(t)^3 sin(2 x) sin(2 y + 1)", "sin(t)^3 cos(2 x) cos(2 y + 1)"],
  pressure: "sin(t)^3 cos(2 x) y",
})

const stateAfter = (scheme, steps, duration = 1) =>
  withPlan(flow, scheme, { expectedStep: duration / steps }, (plan) => {
    takeSteps(plan, steps, duration / steps)
    return stateOf(plan)
  })

/** The order at which the velocity nears that of the coupled solve with the same step. */
async function splittingOrder(scheme, coarsest: number): Promise<number> {
  const gaps = await each([coarsest, 2 * coarsest], async (steps) => {
    const [split, coupled] = await each([scheme, coupledTwin(scheme)], (it) => stateAfter(it, steps))
    return distance(split.velocity, coupled.velocity)
  })
  return ordersOf(gaps)[0]
}

const [taylorHood, bdf2] = [Fem.p2p1(), Time.bdf(2)]
const linearized = Scheme.operator(Convection.skew({ treatment: "linearized" }))

test.each([
  ...["p2p1", "q2q1", "q2p1", "crouzeix-raviart", "mac"].map((name) => [name, schemeOf(findSpace(name), bdf2), 2]),
  ...[Time.euler(), Time.theta(0.5), Time.adamsBashforth2(), Time.rk3()].map((time) => [
    time.label,
    schemeOf(Mac.grid(), time),
    2,
  ]),
  ["Time.leapfrog()", schemeOf(Mac.grid(), Time.leapfrog()).pipe(linearized), 2],
  ["the rotational form", schemeOf(taylorHood, bdf2, { rotational: true }), 2],
  ["the algebraic operator", schemeOf(taylorHood, bdf2, { operator: "algebraic" }), 2],
  ["characteristics", schemeOf(taylorHood, bdf2).pipe(Scheme.operator(Convection.characteristics())), 2],
  // The stabilizer sees u* in continuity, which on one grid is an error of order τ δt.
  ["ASGS", schemeOf(Fem.q1q1(), bdf2).pipe(Scheme.stabilizer(Stabilizer.asgs())), 1],
  ["no velocity", schemeOf(taylorHood, bdf2, { velocity: "none" }), 1],
  ["no pressure", schemeOf(taylorHood, bdf2, { pressure: "none" }), 1],
  [
    "two levels of both",
    schemeOf(taylorHood, Time.bdf(3), { velocity: "extrapolated", pressure: "extrapolated", operator: "algebraic" }),
    3,
    // It nears its order slowly: from 64 steps on, the slopes are 2.57, 2.80 and 2.81.
    256,
  ],
])("with %s the splitting error has its order", async (_name, scheme, order, coarsest = 64) => {
  expect(Math.abs((await splittingOrder(scheme, coarsest)) - order)).toBeLessThan(0.2)
})

test.each([
  ["Taylor and Hood's pair", schemeOf(taylorHood, bdf2)],
  ["a staggered grid", schemeOf(Mac.grid(), Time.adamsBashforth2())],
  ["ASGS", schemeOf(Fem.p1p1(), Time.theta(0.5)).pipe(Scheme.stabilizer(Stabilizer.asgs()))],
  ...["lagged", "trapezoidal", "newton", "extrapolated"].map((treatment) => [
    `${treatment} convection`,
    schemeOf(taylorHood, Time.theta(0.5)).pipe(Scheme.operator(Convection.skew({ treatment }))),
  ]),
])("with %s, loops nested either way reach the coupled solution", async (_name, scheme) => {
  const converged = (...inner) => Stage.repeat({ tolerance: 1e-12, mostPasses: 1000 }, ...inner)
  const [first, momentum] = [stages().slice(0, -1), Stage.solveMomentum()]
  const loops = [converged(...first, momentum), converged(...first, converged(momentum))]
  const [coupled, ...others] = await each([converged(Stage.solveCoupled()), ...loops], (loop) =>
    stateAfter(scheme.pipe(Scheme.step(loop)), 3, 0.6),
  )
  for (const { velocity, pressure } of others) {
    expect(maxDistance([...velocity, ...pressure], [...coupled.velocity, ...coupled.pressure])).toBeLessThan(1e-8)
  }
})

test.each([Time.euler(), bdf2])("with $label and one linear solve, a Courant number of 800 stays bounded", (time) => {
  const { sin, PI } = Math
  const initial = ({ x, y }) => [sin(PI * x) ** 2 * sin(2 * PI * y), -sin(2 * PI * x) * sin(PI * y) ** 2]
  const eddy = Flow.make({ domain: square(4), viscosity: 1e-3, initial, otherwise: Boundary.wall() })
  return withPlan(eddy, schemeOf(taylorHood, time), { expectedStep: 100 }, (plan) => {
    const start = normOf(plan)
    takeSteps(plan, 60, 100)
    expect(normOf(plan) / start).toBeLessThan(5)
  })
})

test("what cannot work is refused, with a remedy", () => {
  const [predict, solve, update, momentum] = stages()
  const objection = (space, ...step) =>
    Scheme.objections(Scheme.on(space).pipe(Scheme.time(bdf2), Scheme.step(...step))).join()
  expect(objection(taylorHood, predict, solve, update)).toMatch(/End the step with Stage.solveMomentum/)
  expect(objection(taylorHood, predict, solve, momentum, update)).toMatch(/Put Stage.updatePressure\(\) before it/)
  expect(objection(taylorHood, Stage.predictVelocity(), solve, update, momentum)).toMatch(/Start that with/)
  expect(objection(Fem.p1p1(), ...stages())).toMatch(/inf-sup/)
  expect(objection(findSpace("p1-cr"), ...stages())).toMatch(/never made solenoidal/)
  expect(() => Stage.predictExplicitly({ velocity: 1 })).toThrow(/velocity/)
})
