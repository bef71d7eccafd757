// Tracked subscales, under the couplings and time formulas that no paper combines them with.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Scheme, Stabilizer, Stage, Time } from "leray"
import { describe, expect, test } from "vitest"
import { distance, each, ordersOf, pressureCorrection, run, withPlan } from "../support/runs.ts"
import { graded, steadyWith } from "../support/stabilized.ts"

const stabilizers = {
  orthogonalSubscales: Stabilizer.orthogonalSubscales,
  termByTerm: (options) => Stabilizer.orthogonalSubscales({ ...options, termByTerm: true }),
  pressureGradientProjection: Stabilizer.pressureGradientProjection,
  localProjection: (options) => Stabilizer.localProjection({ ...options, variant: "streamline" }),
  asgs: Stabilizer.asgs,
}
const couplings = {
  "coupled BDF2": [Scheme.time(Time.bdf(2)), Scheme.step(Stage.solveCoupled())],
  "coupled midpoint": [Scheme.time(Time.theta(0.5)), Scheme.step(Stage.solveCoupled({ continuity: "weighted" }))],
  "rotational BDF2": [Scheme.time(Time.bdf(2)), pressureCorrection({ rotational: true })],
}
const compose = (stabilizer, coupling, space = Fem.q1q1()) =>
  Scheme.on(space).pipe(Scheme.stabilizer(stabilizer), ...couplings[coupling])

const march = (flow, scheme, dt, steps, read = (plan) => plan.velocity.past(1).slice()) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    for (let step = 0; step < steps; step++) plan.step(dt)
    return read(plan)
  })

const box = (cells, stretch?) =>
  Domain.box({ size: [1, 1], cells: [cells, cells], stretch: { x: stretch, y: stretch } })
const formulas = (time) => ({
  streamFunction: `${time} sin(2 x + 1) sin(3 y) / 3`,
  pressure: `${time} cos(2 x) sin(y)`,
})

describe.each(Object.keys(stabilizers))("dynamic subscales of %s", (name) => {
  const dynamic = stabilizers[name]({ subscales: "dynamic" })

  test.each(Object.keys(couplings))("converge at their order with %s", async (coupling) => {
    const errors = await each([8, 16], (cells) => {
      const flow = Flow.manufactured({ domain: box(cells), viscosity: 0.02, ...formulas("cos(t)") })
      return march(flow, compose(dynamic, coupling), 0.25 / cells, cells, (plan) => errorsOf(plan).velocity)
    })
    // Above a cell Reynolds number of 1 the theory gives 3/2. ASGS shows that loss, with quasi-static subscales too.
    expect(ordersOf(errors)[0], String(errors)).toBeGreaterThan(name === "asgs" ? 1.5 : 1.8)
  })

  test("reach the steady solution of the quasi-static ones, on a graded mesh and with any step", async () => {
    const advection = [1, 0.5]
    const flow = Flow.manufactured({
      domain: box(4, graded),
      viscosity: 0.2,
      equations: "oseen",
      advection,
      ...formulas(""),
    })
    const steady = await march(flow, steadyWith(Fem.q1q1(), stabilizers[name]({})), 1, 1)
    for (const dt of [0.02, 0.2]) {
      expect(distance(await march(flow, compose(dynamic, "coupled BDF2"), dt, 150), steady)).toBeLessThan(1e-9)
    }
  })

  test("keep the second order of BDF2 on one grid, and differ from quasi-static ones", async () => {
    const flow = Flow.manufactured({ domain: box(4), viscosity: 0.02, ...formulas("sin(3 t)^3") })
    const fields = await each([40, 80, 160], (steps) =>
      march(flow, compose(dynamic, "coupled BDF2"), 0.4 / steps, steps),
    )
    const gaps = [distance(fields[0], fields[1]), distance(fields[1], fields[2])]
    expect(ordersOf(gaps)[0]).toBeGreaterThan(1.8)
    const quasiStatic = await march(flow, compose(stabilizers[name]({}), "coupled BDF2"), 0.4 / 160, 160)
    expect(distance(quasiStatic, fields[2])).toBeGreaterThan(5 * gaps[1])
  })
})

test("subscales that are tracked and carry the flow keep a linear flow exact on tetrahedra", async () => {
  const domain = Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] })
  const flow = Flow.manufactured({ domain, viscosity: 0.1, velocity: ["y", "z", "x"], pressure: "x + y" })
  const stabilizer = Stabilizer.orthogonalSubscales({ subscales: "dynamic", advection: "with-subscale" })
  const { velocity } = await march(flow, compose(stabilizer, "coupled BDF2", Fem.p1p1()), 0.1, 3, errorsOf)
  expect(velocity).toBeLessThan(1e-10)
})

test("the automatic step keeps explicit subscales stable, where viscosity makes τ small", async () => {
  const flow = Flow.manufactured({ domain: box(8), viscosity: 1, ...formulas("cos(t)") })
  const [explicit, dynamic] = await each(["explicit", "dynamic"], async (subscales) => {
    const scheme = compose(Stabilizer.orthogonalSubscales({ subscales, timing: "lagged" }), "rotational BDF2")
    return (await run({ flow, scheme, until: 0.8 })).summary
  })
  expect(explicit.steps).toBeGreaterThan(0.8 * 4 * 8 ** 2)
  expect(dynamic.steps).toBeLessThan(0.8 * 4 * 8 ** 2)
  expect(explicit.errors.velocity / dynamic.errors.velocity).toBeCloseTo(1, 1)
})

test("the subscales are declared state: a plan that is given all of it goes on to the same bits", async () => {
  const flow = Flow.manufactured({ domain: box(4), viscosity: 0.02, ...formulas("cos(t)") })
  const stabilizer = Stabilizer.asgs({ subscales: "dynamic", advection: "with-subscale" })
  const scheme = compose(stabilizer, "coupled BDF2")
  const stateOf = ({ state }) => [
    ...state.numbers.values(),
    ...[...state.histories.values()].flatMap((it) => Array.from({ length: it.count }, (_, j) => it.past(j + 1))),
  ]
  const saved = await march(flow, scheme, 0.1, 3, (plan) => stateOf(plan).map((values) => values.slice()))
  const resumed = await march({ ...flow, initial: [0, 0] }, scheme, 0.1, 3, (plan) => {
    stateOf(plan).forEach((values, k) => values.set(saved[k]))
    plan.step(0.1)
    return plan.velocity.past(1).slice()
  })
  expect(distance(resumed, await march(flow, scheme, 0.1, 4))).toBeLessThan(1e-13)
})

test.each([
  [() => Stabilizer.asgs({ subscales: "explicit" }), /cancel the momentum equation. Use "dynamic"/],
  [() => Stabilizer.asgs({ subscales: "tracked" }), /subscales is "tracked".*"dynamic"/],
  [() => Stabilizer.orthogonalSubscales({ subscales: "dynamic", weighting: "root" }), /depend on the step/],
  [() => Stabilizer.localProjection({ subscales: "dynamic", variant: "least-squares" }), /only if it is whole/],
  [
    () => Stabilizer.fromTerms({ operator: "divergence", weight: 1, fluctuation: {}, subscales: "dynamic" }),
    /viscosity/,
  ],
  [
    () => Stabilizer.fromTerms({ operator: "material", weight: 1, fluctuation: "patch", advection: "with-subscale" }),
    /cannot carry the flow/,
  ],
])("a model that makes no sense is refused (%#)", (make, message) => expect(make).toThrow(message))

test("a formula with an explicit first step is refused", async () => {
  const flow = Flow.make({ domain: box(4), viscosity: 1, otherwise: Boundary.wall() })
  const scheme = compose(Stabilizer.asgs({ subscales: "dynamic" }), "coupled BDF2").pipe(Scheme.time(Time.leapfrog()))
  await expect(march(flow, scheme, 0.1, 1)).rejects.toThrow(/whose every step is implicit/)
})
