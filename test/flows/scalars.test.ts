import { catalogue, Domain, findSpace, Flow, Monitor, Scalar, Scheme, Schemes, Stage, Time, Wavelet } from "leray"
import { Boundary, Simulation } from "leray"
import { describe, expect, it } from "vitest"
import { run } from "../support/runs.ts"

const k = 2 * Math.PI
const ring = (cells) => Domain.box({ size: [1], cells: [cells], periodic: ["x"] })
const transport = (domain, T, rest = {}) => Flow.make({ domain, equations: "transport", scalars: { T }, ...rest })
const still = { diffusivity: 1, initial: 0 }
const square = Domain.box({ size: [1, 1], cells: [8, 8], periodic: ["x", "y"] })
const interval = Domain.box({ size: [1], cells: [8] })
const withSpace = (options) => Schemes.adaptiveVagueletteBdf2(Wavelet.periodic(options))

describe("Flow.make", () => {
  it("gives every side its condition", () => {
    const [left, otherwise] = [Scalar.value(1), Scalar.flux(0)]
    const flow = transport(interval, { ...still, boundaries: { left, right: undefined }, otherwise })
    expect(flow.scalars.T.boundaries).toEqual({ left, right: otherwise })
  })

  it.each([
    [() => Flow.make({ domain: ring(8), viscosity: 1 }), 'an interval, which only equations: "transport" takes'],
    [() => Flow.make({ domain: square, equations: "transport" }), "scalars is missing or empty"],
    [() => transport(square, still, { viscosity: 1 }), 'viscosity is given, but "transport" solves for no velocity'],
    [() => transport(square, still, { initial: [0, 0] }), "Give each scalar its own initial."],
    [() => transport(ring(8), still, { advection: [1, 0] }), "advection is [1, 0]; it must be an array of 1 finite"],
    [() => transport(square, 3), "scalars.T is 3; it must be an object"],
    [() => transport(square, { initial: 0 }), "scalars.T: diffusivity is missing"],
    [() => transport(square, { diffusivity: 1 }), "initial is missing; give it, or an exact solution"],
    [() => transport(square, { ...still, reactoin: 1 }), 'Did you mean "reaction"?'],
    [() => transport(square, { ...still, reaction: 1 }), "reaction is 1; it must be a function (value,"],
    [() => transport(square, { ...still, buoyancy: [0, 1] }), "no fluid for it to move"],
    [() => transport(square, { ...still, reference: 1 }), "only buoyancy uses it"],
    [() => transport(interval, still), "no condition is given for left, right"],
    [() => transport(interval, { ...still, otherwise: Boundary.wall() }), "such as Scalar.value(1)"],
    [() => transport(ring(8), { ...still, boundaries: { left: Scalar.value(1) } }), "The x axis is periodic."],
    [() => transport(square, still, { scalars: { pressure: still } }), 'the name of a scalar is "pressure"'],
    [() => Scalar.flux([0]), "The argument of Scalar.flux is [0]"],
  ])("refuses bad input, case %#", (action, message) => expect(action).toThrow(message))
})

describe("a scheme", () => {
  const heated = (T) => Flow.make({ domain: square, viscosity: 1, scalars: { T } })

  it("of the catalogue carries scalars or refuses them", () => {
    for (const scheme of catalogue.flatMap((entry) => entry.spaces.map((name) => entry.make(findSpace(name))))) {
      if (scheme.space.provides.includes("scalars")) continue
      for (const flow of [heated(still), transport(square, still), transport(ring(8), still)]) {
        expect(Scheme.objections(scheme, flow)[0], scheme.id).toContain("the scalar T, and this space holds none")
      }
    }
  })

  const cube = Domain.box({ size: [1, 1, 1], cells: [4, 4, 4], periodic: ["x", "y", "z"] })
  const alone = withSpace().pipe(Scheme.step(Stage.adaptBasis()))
  it.each([
    [transport(square, still), alone, "no stage of the step advances scalars"],
    [heated({ ...still, buoyancy: [0, 1] }), withSpace(), "holds only scalars"],
    [heated(still), withSpace(), "holds only scalars"],
    [transport(interval, { ...still, otherwise: Scalar.flux(0) }), undefined, 'Set periodic: ["x"].'],
    [transport(ring(100), still), undefined, "Take [64] or [128]."],
    [transport(cube, still), withSpace(), "works in 1D and 2D"],
    [transport(square, still), withSpace().pipe(Scheme.time(Time.theta(0.5))), "at the new level alone"],
    [transport(square, still), withSpace().pipe(Scheme.time(Time.rk3())), "at the new level alone"],
  ])("gives its reason for a refusal, case %#", async (flow, scheme, reason) => {
    await expect((async () => run({ flow, scheme, until: 1 }))()).rejects.toThrow(reason)
  })
})

describe("a run", () => {
  it("reports each scalar in its fields, monitors and errors", async () => {
    const domain = Domain.box({ size: [2, 1], origin: [-1, 3], cells: [64, 32], periodic: ["x", "y"] })
    const a = ({ x, y, t }) => Math.exp(-0.02 * k * k * t) * Math.sin(k * (x - t)) * Math.cos(k * (y + t / 2))
    const b = { diffusivity: 0, initial: 1, source: 2 }
    const scalars = { a: { diffusivity: 0.01, exact: a }, b }
    const flow = Flow.make({ domain, equations: "transport", advection: [1, -0.5], scalars })
    const point = [0.123, 3.456]
    const { summary, fields } = await run({ flow, until: 0.1, dt: 0.004, monitors: { a: Monitor.scalar("a", point) } })
    const expected = a({ x: 0.123, y: 3.456, t: 0.1 })
    expect(summary).toMatchObject({ scheme: "adaptive-vaguelette-bdf2", space: "wavelet-periodic" })
    expect(Object.keys(summary.errors)).toEqual(["a"])
    expect(summary.errors.a).toBeLessThan(1e-3)
    expect(Math.abs(summary.monitors.a - expected)).toBeLessThan(2e-3)
    expect(fields.at(point)).toEqual({
      velocity: [1, -0.5],
      pressure: 0,
      scalars: { a: expect.closeTo(summary.monitors.a, 9), b: expect.closeTo(1.2, 12) },
    })
    expect(fields.scalars.a.values[5 + 65 * 7]).toBeCloseTo(fields.scalars.a.at([-1 + 5 / 32, 3 + 7 / 32]), 12)
    expect([fields.scalars.a.values.length, fields.velocity.values.length]).toEqual([65 * 33, 2 * 65 * 33])
  })

  it.each([
    [Monitor.scalar("t", [0.5]), 'no scalar "t". Did you mean "T"?'],
    [Monitor.scalar("T", [2]), "must lie in the domain"],
    [Monitor.energy(), "solves for no velocity or pressure"],
  ])("refuses a monitor that does not fit, case %#", (monitor, message) => {
    const options = { flow: transport(ring(8), still), until: 1, monitors: { monitor } }
    expect(() => Simulation.make(options)).toThrow(message)
  })

  it.each([0, 300])("carries a pulse on a level of %i round the ring, with the automatic step", async (level) => {
    const exact = ({ x, t }) => {
      const variance = 4e-4 + 2e-3 * t
      const image = (shift) => Math.exp(-((x - 0.5 - t + shift) ** 2) / (2 * variance))
      return level + Math.sqrt(4e-4 / variance) * (image(0) + image(1))
    }
    const flow = transport(ring(512), { diffusivity: 1e-3, exact }, { advection: [1] })
    const { summary } = await run({ flow, until: 0.6, monitors: { set: Monitor.coefficients("T") } })
    expect(summary.errors.T).toBeLessThan(5e-4)
    expect(summary.monitors.set.active).toBeLessThan(128)
  })

  it("holds the automatic step to a stiff reaction, and to a growing one", async () => {
    const stiff = { diffusivity: 0, initial: 0.5, exact: 1, reaction: (T) => 1000 * (1 - T) }
    const damped = await run({ flow: transport(ring(8), stiff), until: 0.5 })
    expect(damped.summary.errors.T).toBeLessThan(1e-12)
    expect(damped.summary.steps).toBeLessThan(1200)
    const growing = { diffusivity: 0, exact: ({ t }) => Math.exp(20 * t), reaction: (T) => 20 * T }
    const grown = await run({ flow: transport(ring(8), growing), until: 1 })
    expect(grown.summary.errors.T / Math.exp(20)).toBeLessThan(0.15)
  })

  it("stops when the scalars are steady, and fails if they are not", async () => {
    const exact = ({ x }) => 1 + Math.sin(k * x) / (1 + 0.1 * k * k)
    const T = { diffusivity: 0.1, initial: 0, exact, source: ({ x }) => 1 + Math.sin(k * x), reaction: (own) => -own }
    const options = { flow: transport(ring(128), T), scheme: withSpace({ family: "quintic" }) }
    const { summary } = await run({ ...options, until: { steady: 1e-6, latest: 100 } })
    expect(summary.status).toBe("steady")
    expect(summary.errors.T).toBeLessThan(1e-4)
    await expect(run({ ...options, until: { steady: 1e-6, latest: 2 } })).rejects.toThrow("not steady")
  })

  it("finds a narrow source that is switched on where nothing is active", async () => {
    const source = ({ x, t }) => (t > 0.335 ? Math.exp(-1e5 * (x - 0.37) ** 2) : 0)
    const flow = transport(ring(1024), { diffusivity: 1e-4, initial: 0, source })
    const peakOf = async (scheme) => (await run({ flow, scheme, dt: 0.01, until: 1 })).fields.scalars.T.at([0.37])
    const whole = await peakOf(withSpace({ threshold: 0 }))
    const watchful = withSpace().pipe(Scheme.step(Stage.adaptBasis({ surveyEvery: 1 }), Stage.collocateScalars()))
    expect(Math.abs((await peakOf(watchful)) / whole - 1)).toBeLessThan(1e-3)
    // By default it may go unseen for up to 9 of its 67 steps.
    expect(Math.abs((await peakOf(withSpace())) / whole - 1)).toBeLessThan(9 / 67)
  })

  it("names the scalar and its value when a reaction blows up", async () => {
    const flow = transport(ring(8), { diffusivity: 0, initial: 1, reaction: (T) => T * T })
    await expect(run({ flow, dt: 0.1, until: 10 })).rejects.toThrow(/scalars.T.reaction gave Infinity.*There T is/)
  })
})
