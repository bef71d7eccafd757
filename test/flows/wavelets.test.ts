import { conformScheme, isFailure } from "@leray/conformance"
import {
  Boundary,
  Convection,
  Domain,
  Fem,
  Flow,
  Mac,
  Monitor,
  Scheme,
  Schemes,
  Stage,
  Time,
  Viscosity,
  Wavelet,
} from "leray"
import { describe, expect, it } from "vitest"
import { distance, each, ordersOf, pressureCorrection, run } from "../support/runs.ts"

const { sin, cos, exp, PI } = Math
const incremental = (options) => Schemes.waveletProjectionIncremental(Wavelet.divergenceFree(options))
const box = (cells, options) => Domain.box({ size: [1, 1], cells, ...options })
const cavity = (domain, options) =>
  Flow.make({
    domain,
    viscosity: 0.02,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
    ...options,
  })

describe.each([2, 3])("at degree %i", (degree) => {
  // A decaying vortex in a uniform stream. It passes through every side, and repeats over the box.
  const viscosity = 0.05
  const phases = ({ x, y, t }) => [x - 0.7 * t, 2 * (y + 0.4 * t), exp(-5 * viscosity * t)]
  const drifting = {
    velocity(place) {
      const [a, b, size] = phases(place)
      return [0.7 + size * sin(a) * cos(b), -0.4 - (size * cos(a) * sin(b)) / 2]
    },
    pressure(place) {
      const [a, b, size] = phases(place)
      return (size * size * (cos(2 * a) + cos(2 * b) / 4)) / 4
    },
  }

  it.each([[[]], [["x"]], [["y"]], [["x", "y"]]])(
    "unsteady wall data keeps the order, with %j periodic",
    async (periodic) => {
      const summaries = await each([16, 32], async (n) => {
        const domain = Domain.box({ size: [2 * PI, PI], origin: [0.3, -1], cells: [2 * n, n], periodic })
        const flow = Flow.make({ domain, viscosity, exact: drifting, otherwise: Boundary.velocity(drifting.velocity) })
        return (await run({ flow, scheme: incremental({ degree }), dt: 0.04 / n, until: 0.05 })).summary
      })
      expect(ordersOf(summaries.map(({ errors }) => errors.velocity))[0]).toBeGreaterThan(degree - 0.15)
      expect(ordersOf(summaries.map(({ errors }) => errors.pressure))[0]).toBeGreaterThan(1.85)
      expect(summaries[1].maxDivergence).toBeLessThan(1e-11)
    },
  )

  it("a vortex between slip sides decays as it should", async () => {
    const velocity = ({ x, y, t }) =>
      [sin(PI * x) * cos(PI * y), -cos(PI * x) * sin(PI * y)].map((v) => v * exp(-0.2 * PI * PI * t))
    const pressure = ({ x, y, t }) => ((cos(2 * PI * x) + cos(2 * PI * y)) * exp(-0.4 * PI * PI * t)) / 4
    const errors = await each([8, 16], async (n) => {
      const flow = Flow.make({
        domain: box([n, n]),
        viscosity: 0.1,
        exact: { velocity, pressure },
        otherwise: Boundary.slip(),
      })
      return (await run({ flow, scheme: incremental({ degree }), dt: 0.002, until: 0.1 })).summary.errors.velocity
    })
    expect(ordersOf(errors)[0]).toBeGreaterThan(degree - 0.15)
  })

  it("a force drives the right flow rate along a periodic channel, and the walls carry it", async () => {
    const domain = Domain.box({ size: [1, 2], cells: [32, 4], periodic: ["y"] })
    const flow = Flow.make({
      domain,
      viscosity: 1,
      density: 3,
      force: [0, 8],
      equations: "stokes",
      otherwise: Boundary.wall(),
    })
    const scheme = Schemes.waveletGalerkinStokes(Wavelet.divergenceFree({ degree }))
    const monitors = { centre: Monitor.velocity([0.5, 1]), left: Monitor.force("left"), right: Monitor.force("right") }
    const { summary } = await run({ flow, scheme, monitors, until: { steady: 1e-9, latest: 1 } })
    const { centre, left, right } = summary.monitors
    expect(distance([...centre, ...left, ...right], [0, 1, 0, 24, 0, 24])).toBeLessThan(1e-9)
  })
})

it("a plug inflow keeps its flux where the walls win its corners", async () => {
  const parabola = Boundary.velocity(({ y }) => [6 * y * (1 - y), 0])
  const flow = cavity(box([16, 16]), { boundaries: { left: Boundary.velocity([1, 0]), right: parabola } })
  const monitors = { in: Monitor.flux("left"), out: Monitor.flux("right") }
  const { summary, fields } = await run({ flow, scheme: incremental(), monitors, until: 0.1 })
  expect(distance([summary.monitors.in, summary.monitors.out], [-1, 1])).toBeLessThan(1e-13)
  expect([0, 0.01, 0.05].flatMap((x) => fields.velocity.at([x, 0]).map(Math.abs))).toEqual([0, 0, 0, 0, 0, 0])
  expect(summary.maxDivergence).toBeLessThan(1e-12)
})

it("the three projectors give the same run, and so does an unfactored step up to second order", async () => {
  const flow = cavity(box([32, 16]))
  const values = async (scheme, dt = 0.01) => (await run({ flow, scheme, dt, until: 0.2 })).fields.velocity.values
  const [first, ...others] = await each(["auto", "cg", "diagonalization"], (projector) =>
    values(incremental({ projector })),
  )
  for (const other of others) expect(distance(first, other)).toBeLessThan(1e-11)
  const unfactored = incremental().pipe(Scheme.operator(Viscosity.laplacian()))
  const gaps = await each([0.005, 0.0025], async (dt) =>
    distance(await values(incremental(), dt), await values(unfactored, dt)),
  )
  expect(ordersOf(gaps)[0]).toBeGreaterThan(1.8)
})

it("maxDivergence sees what vanishes at the nodes and in the mean of each cell", async () => {
  // Without a projection the velocity stays the given spline, whose slope is 0 at every node and ±3/2 between them.
  const smoothStep = (s) => s * s * (3 - 2 * s)
  const flow = Flow.make({
    domain: box([4, 4], { periodic: ["x", "y"] }),
    viscosity: 0,
    equations: "stokes",
    initial: ({ x }) => [smoothStep(Math.abs(((4 * x) % 2) - 1)), 0],
  })
  const step = Scheme.step(Stage.predictVelocity({ pressure: "none" }))
  const scheme = incremental({ degree: 3 }).pipe(Scheme.initial(), step, Scheme.output(Stage.recoverPressure()))
  const { summary } = await run({ flow, scheme, dt: 1, until: 1 })
  expect(summary.maxDivergence).toBeCloseTo(4 * 1.5, 10)
})

describe("Stage.project()", () => {
  const start = (space) => Scheme.on(space).pipe(Scheme.time(Time.bdf(2)))
  const projecting = Scheme.step(Stage.predictVelocity(), Stage.project(), Stage.updatePressure({ rotational: true }))

  it.each([Mac.grid(), Fem.p2p1()])("is the Poisson solve and the correction on $name", async (space) => {
    const [a, b] = await each([projecting, pressureCorrection({ rotational: true })], async (step) => {
      const { fields } = await run({ flow: cavity(box([6, 6])), scheme: start(space).pipe(step), dt: 0.05, until: 0.2 })
      return [...fields.velocity.values, ...fields.pressure.values]
    })
    expect(a).toEqual(b)
  })

  it("keeps BDF2 of second order with the factored step and implicit convection", async () => {
    const parts = [Scheme.operator(Viscosity.factored()), Scheme.operator(Convection.skew({ treatment: "linearized" }))]
    const scheme = start(Wavelet.divergenceFree()).pipe(
      ...parts,
      projecting,
      Scheme.claim({ timeOrder: 2, solenoidal: true }),
    )
    const results = await conformScheme(scheme, { quick: true })
    expect(results.filter(isFailure)).toEqual([])
    expect(results.find(({ check }) => check === "time-order").status).toBe("passed")
  })
})

it.each(["chorin", "pressureCorrectionRotational", "bdf2Coupled"])(
  "the general scheme %s converges on wavelets",
  async (name) => {
    const velocity = ({ x, y, t }) => [sin(x) * cos(y), -cos(x) * sin(y)].map((value) => value * exp(-0.2 * t))
    const pressure = ({ x, y, t }) => ((cos(2 * x) + cos(2 * y)) * exp(-0.4 * t)) / 4
    const errors = await each([8, 16], async (n) => {
      const flow = Flow.make({
        domain: box([n, n]),
        viscosity: 0.1,
        exact: { velocity, pressure },
        otherwise: Boundary.velocity(velocity),
      })
      const scheme = Schemes[name](Wavelet.divergenceFree())
      return (await run({ flow, scheme, dt: 0.1 / n ** 2, until: 0.0125 })).summary.errors.velocity
    })
    expect(ordersOf(errors)[0]).toBeGreaterThan(1.85)
  },
)

it.each([
  [cavity(box([100, 64])), "there are 100 along x. Use 64 or 128."],
  [cavity(box([4, 2])), "there are 2 along y. Use 4."],
  [cavity(box([8, 8], { stretch: { y: (s) => s * s } })), "need equal cells"],
  [cavity(box([8, 8]), { boundaries: { right: Boundary.outflow() } }), "side right is Boundary.outflow()"],
  [cavity(box([8, 8]), { boundaries: { left: Boundary.velocity([1, 0]) } }), "net inflow of 1"],
  [cavity(Domain.box({ size: [1, 1, 1], cells: [4, 4, 4] }), { boundaries: {} }), "for two dimensions"],
])("a flow that wavelets cannot hold is refused (%#)", (flow, words) =>
  expect(async () => run({ flow, scheme: incremental(), until: 1 })).rejects.toThrow(words),
)
