import { checkpointsInMemory } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Fem, Flow, Monitor, Plugin, Scalar, Scheme, Schemes, Stage, Time, Transport } from "leray"
import { Simulation } from "leray"
import { describe, expect, it } from "vitest"
import { heatedCavity } from "../../pipelines/heated-cavity.ts"
import { disc } from "../support/disc.ts"
import { heatedFlow } from "../support/heated.ts"
import { distance, each, ordersOf, pressureCorrection, run } from "../support/runs.ts"

const square = (n) => Domain.box({ size: [1, 1], cells: [n, n] })
const alone = (space, time = Time.bdf(2)) =>
  Scheme.on(space).pipe(Scheme.time(time), Scheme.step(Stage.advanceScalars()))
const transport = (domain, T, rest = {}) => Flow.make({ domain, equations: "transport", scalars: { T }, ...rest })
const steady = { steady: 1e-10, latest: 1 }
const fluxes = (...sides) => Object.fromEntries(sides.map((side) => [side, Monitor.scalarFlux("T", side)]))
const sum = (monitors) => Object.values<number>(monitors).reduce((a, b) => a + b)

/** The order at which halving the step changes a field, on one grid. */
async function timeOrder(options, read) {
  const runs = await each([16, 32, 64], (n) => run({ ...options, dt: 0.5 / n, until: 0.5 }))
  return read.map((valuesOf) => {
    const [a, b, c] = runs.map(({ fields }) => valuesOf(fields))
    return Math.log2(distance(a, b) / distance(b, c))
  })
}
const ofScalar = (fields) => fields.scalars.T.values
const ofVelocity = (fields) => fields.velocity.values

describe("scalars alone", () => {
  it.each([
    ["p1", 2],
    ["p2", 3],
    ["q1", 2],
    ["q2", 3],
  ])("converge on %s at order %i, in a steady solve", async (name, order) => {
    const runs = await each([4, 8, 16], (cells) => {
      const flow = heatedFlow({ cells, frequency: 0, diffusivity: 0.5, equations: "transport" })
      return run({ flow, scheme: alone(Fem[name](), Time.steady()), until: steady })
    })
    for (const it of ordersOf(runs.map(({ summary }) => summary.errors.T))) expect(it).toBeGreaterThan(order - 0.15)
  })

  it.each([
    ["euler", 1, Time.euler()],
    ["Crank–Nicolson", 2, Time.theta(0.5)],
    ["BDF2", 2, Time.bdf(2)],
    ["BDF3", 3, Time.bdf(3)],
  ])("have the order in time of %s, %i", async (_, order, time) => {
    const flow = heatedFlow({ cells: 3, equations: "transport" })
    const [measured] = await timeOrder({ flow, scheme: alone(Fem.p2(), time) }, [ofScalar])
    expect(Math.abs(measured - order)).toBeLessThan(0.2)
  })

  it("have third order under Runge–Kutta, whose automatic step is stable", async () => {
    const initial = ({ x, y }) => Math.cos(3 * x + y)
    const T = { diffusivity: 0.01, initial, otherwise: Scalar.flux(0), reaction: (own) => -own * own }
    const advection = ({ x, y, t }) => [x * (1 - x) * Math.cos(t), y * (1 - y)]
    const scheme = alone(Fem.p1(), Time.rk3())
    const [order] = await timeOrder({ flow: transport(square(4), T, { advection }), scheme }, [ofScalar])
    expect(order).toBeCloseTo(3, 0)
    const exact = ({ x, t }) => Math.exp(-(Math.PI ** 2) * t) * Math.cos(Math.PI * x)
    const flow = transport(square(8), { diffusivity: 1, exact, otherwise: Scalar.flux(0) })
    expect((await run({ flow, scheme, until: 0.3 })).summary.errors.T).toBeLessThan(3e-3)
  })

  it("are exact for a quadratic in 3D, with its fluxes", async () => {
    const exact = ({ x, y, z, t }) => x * x + y * z + t
    const boundaries = { right: Scalar.flux(-4), top: Scalar.flux(({ z }) => -2 * z) }
    const source = ({ x, y, z }) => 1 + 2 * x + 2 * z - y - 4
    const T = { diffusivity: 2, exact, source, boundaries, otherwise: Scalar.value(exact) }
    const flow = transport(Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] }), T, { advection: [1, 2, -1] })
    const monitors = fluxes("left", "right", "bottom", "top", "back", "front")
    const { summary } = await run({ flow, scheme: alone(Fem.p2()), dt: 0.1, until: 0.3, monitors })
    expect(summary.errors.T).toBeLessThan(1e-8)
    const expected = { left: 0, right: -4, bottom: 1, top: -1, back: 1, front: -1 }
    for (const side in expected) expect(summary.monitors[side], side).toBeCloseTo(expected[side], 6)
  })

  it("lose through a curved side exactly what a source makes", async () => {
    const T = { diffusivity: 3, initial: 0, source: 12, exact: ({ x, y }) => 1 - x * x - y * y }
    const flow = transport(disc(3, "triangle"), { ...T, otherwise: Scalar.value(0) })
    const { summary } = await run({
      flow,
      scheme: alone(Fem.p2(), Time.steady()),
      until: steady,
      monitors: fluxes("rim"),
    })
    expect(summary.errors.T).toBeLessThan(1e-3)
    expect(summary.monitors.rim / (12 * Math.PI)).toBeCloseTo(1, 3)
  })

  it("conduct heat in a body of revolution", async () => {
    const boundaries = { top: Scalar.value(0) }
    const T = {
      diffusivity: 1,
      initial: 0,
      source: 4,
      exact: ({ y }) => 1 - y * y,
      boundaries,
      otherwise: Scalar.flux(0),
    }
    const flow = transport(square(2), T, { axisymmetric: true })
    const { summary } = await run({
      flow,
      scheme: alone(Fem.q2(), Time.steady()),
      until: steady,
      monitors: fluxes("top"),
    })
    expect(summary.errors.T).toBeLessThan(1e-12)
    expect(summary.monitors.top).toBeCloseTo(4 * Math.PI, 10)
  })

  it("keep a uniform level in advective form, and their integral in divergence form", async () => {
    const advection = ({ x, y }) => [x * (1 - x), y * (1 - y) * x]
    const flow = transport(square(4), { diffusivity: 0, exact: 300, otherwise: Scalar.flux(0) }, { advection })
    const options = { flow, dt: 0.1, until: 1 }
    expect((await run({ ...options, scheme: alone(Fem.q1()) })).summary.errors.T).toBeLessThan(1e-8)
    const scheme = alone(Fem.q1()).pipe(Scheme.operator(Transport.advection({ form: "divergence" })))
    const { summary, fields } = await run({ ...options, scheme })
    const centres = Array.from({ length: 16 }, (_, k) => [((k % 4) + 0.5) / 4, (Math.floor(k / 4) + 0.5) / 4])
    expect(summary.errors.T).toBeGreaterThan(10)
    expect(centres.reduce((mean, point) => mean + fields.scalars.T.at(point) / 16, 0)).toBeCloseTo(300, 6)
  })
})

describe("scalars beside a fluid", () => {
  const rotational = Schemes.pressureCorrectionRotational(Fem.p2p1())

  it.each([
    [2, Time.bdf(2)],
    [2, Time.theta(0.5)],
    [3, Time.bdf(3)],
  ])("keep the order %i of a coupled scheme, buoyancy included (case %#)", async (order, time) => {
    const scheme = Schemes.bdf2Coupled(Fem.p2p1()).pipe(Scheme.time(time))
    const orders = await timeOrder({ flow: heatedFlow({ cells: 3 }), scheme }, [ofScalar, ofVelocity])
    for (const measured of orders) expect(measured).toBeGreaterThan(order - 0.25)
  })

  it("converge with pressure correction", async () => {
    const runs = await each([4, 8], (cells) =>
      run({ flow: heatedFlow({ cells }), scheme: rotational, dt: 0.1 / cells, until: 0.25 }),
    )
    for (const name of ["T", "velocity", "pressure"]) {
      expect(ordersOf(runs.map(({ summary }) => summary.errors[name]))[0], name).toBeGreaterThan(1.8)
    }
  })

  it("get buoyancy and reactions on layouts that offer only a reader", async () => {
    const { build, ...space } = Fem.p2p1()
    function bare(context) {
      const built = build(context)
      Object.assign(built.scalars.T, { map: undefined, addAlong: undefined })
      return built
    }
    const schemes = [rotational, rotational.pipe(Scheme.space(Plugin.space({ ...space, build: bare })))]
    const [a, b] = await each(schemes, (scheme) => run({ flow: heatedFlow({ cells: 2 }), scheme, dt: 0.1, until: 0.3 }))
    for (const read of [ofScalar, ofVelocity]) expect(distance(read(a.fields), read(b.fields))).toBeLessThan(1e-9)
  })

  it("add up their buoyancies, and leave a stratified fluid at rest", async () => {
    const layer = (slope, buoyancy) => {
      const exact = ({ y }) => 7 + slope * y
      return { diffusivity: 0.1, exact, otherwise: Scalar.value(exact), buoyancy, reference: 7 }
    }
    const scalars = { heat: layer(0, [5, 0]), salt: { ...layer(1, [0, -1]) }, dye: layer(2, [0, 0.5]) }
    const flow = Flow.make({ domain: square(3), viscosity: 0.1, otherwise: Boundary.wall(), scalars })
    const { summary } = await run({
      flow,
      scheme: rotational,
      dt: 0.1,
      until: 0.5,
      monitors: { energy: Monitor.energy() },
    })
    expect(summary.monitors.energy).toBeLessThan(1e-20)
    expect(Math.max(...Object.values<number>(summary.errors))).toBeLessThan(1e-9)
  })

  it("take automatic steps that resolve the waves of a strong stratification", async () => {
    const initial = ({ x, y }) => y - 0.5 + 0.01 * Math.cos(Math.PI * x) * Math.sin(Math.PI * y)
    const boundaries = { bottom: Scalar.value(-0.5), top: Scalar.value(0.5) }
    const T = { diffusivity: 0.3, initial, boundaries, otherwise: Scalar.flux(0), buoyancy: [0, 1e4] }
    const flow = Flow.make({ domain: square(4), viscosity: 0.3, otherwise: Boundary.slip(), scalars: { T } })
    // The buoyancy frequency is 100, so a hundredth of the run is too long a step. The waves should have died by then.
    const [automatic, short, long] = await each([undefined, 0.004, 0.04], (dt) =>
      run({ flow, scheme: rotational, dt, until: 4 }),
    )
    expect(distance(ofScalar(automatic.fields), ofScalar(short.fields))).toBeLessThan(1e-6)
    expect(distance(ofScalar(long.fields), ofScalar(short.fields))).toBeGreaterThan(1e-2)
  })

  it("become implicit inside a loop", async () => {
    const { flow } = heatedCavity(1e3, 4)
    const loop = Stage.repeat({ times: 40 }, Stage.solveCoupled(), Stage.advanceScalars())
    const scheme = Scheme.on(Fem.p2p1()).pipe(Scheme.time(Time.euler()), Scheme.step(loop))
    const long = await run({ flow, scheme, dt: 1e10, until: 1e10 })
    const direct = await run({ flow, scheme: Schemes.steadyNewton(Fem.p2p1()), until: steady })
    expect(distance(ofScalar(long.fields), ofScalar(direct.fields))).toBeLessThan(1e-7)
  })

  it("give the heated cavity's Nusselt number, with fluxes that balance", async () => {
    const { flow, monitors } = heatedCavity(1e3, 8)
    const { summary } = await run({ flow, monitors, scheme: Schemes.steadyNewton(Fem.p2p1()), until: steady })
    expect((summary.monitors.cold * Math.sqrt(710)) / 1.1178).toBeCloseTo(1, 3)
    expect(Math.abs(sum(summary.monitors) / summary.monitors.cold)).toBeLessThan(1e-6)
  })

  const still = { diffusivity: 1, initial: 0, otherwise: Scalar.flux(0) }
  const fluid = Flow.make({ domain: square(2), viscosity: 1, otherwise: Boundary.wall(), scalars: { T: still } })
  const split = Scheme.on(Fem.p2()).pipe(Scheme.time(Time.bdf(2)), pressureCorrection())
  it.each([
    [fluid, split, "holds only scalars"],
    [fluid, alone(Fem.p2p1()), "advances only scalars"],
    [transport(square(2), still), rotational, "and no fluid, which this scheme solves for"],
    [transport(square(2), still), split, "and no fluid, which this scheme solves for"],
    [transport(square(2), still), alone(Fem.p1(), Time.steady()), "the scalar T has a given value"],
    [transport(Domain.box({ size: [1], cells: [4] }), still), alone(Fem.p1()), "works in 2D and 3D"],
    [transport(disc(1, "quadrilateral"), still), alone(Fem.p2()), "Take Fem.q2()"],
  ])("are refused with the reason, case %#", (flow, scheme, reason) => {
    expect(Scheme.objections(scheme, flow)[0]).toContain(reason)
  })
})

it("a buoyant flow resumes bit for bit, with its flux and its post-processed pressure", async () => {
  const scheme = Schemes.subgridRotationalShock(Fem.p2p1()).pipe(Scheme.output(Stage.postProcessPressure()))
  const monitors = { ...fluxes("left"), pressure: Monitor.pressure([0.3, 0.4]) }
  const options = { flow: heatedFlow({ cells: 4 }), scheme, monitors, until: 1, output: { checkpointSeconds: 1e-12 } }
  async function upTo(last, checkpoints) {
    let summary
    const progress = ({ steps }) => (steps >= last ? Effect.interrupt : Effect.void)
    const end = (it) => Effect.sync(() => void (summary = it))
    await Effect.runPromiseExit(Simulation.run(Simulation.make(options), { checkpoints, resume: true, progress, end }))
    return summary
  }
  const store = checkpointsInMemory()
  await upTo(4, store)
  const [resumed, whole] = [await upTo(5, store), await upTo(5, checkpointsInMemory())]
  expect(resumed).toMatchObject({ steps: 5, time: whole.time, errors: whole.errors, monitors: whole.monitors })
})
