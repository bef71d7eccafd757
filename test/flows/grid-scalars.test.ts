// Scalars on the staggered grid and on wavelets.

import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Mac, Monitor, Scalar, Scheme, Schemes, Stage, Time, Transport, Wavelet } from "leray"
import { Simulation } from "leray"
import { describe, expect, it } from "vitest"
import { heatedFlow } from "../support/heated.ts"
import { distance, each, ordersOf, run, withPlan } from "../support/runs.ts"

const square = (n, rest = {}) => Domain.box({ size: [1, 1], cells: [n, n], ...rest })
const alone = (space, time = Time.bdf(2)) =>
  Scheme.on(space).pipe(Scheme.time(time), Scheme.step(Stage.advanceScalars()))
const transport = (domain, T, rest = {}) => Flow.make({ domain, equations: "transport", scalars: { T }, ...rest })
/** Implicit steps so long that each is an iteration towards the steady state. */
const settling = (space) => ({
  scheme: alone(space, Time.euler()).pipe(Scheme.operator(Transport.advection({ treatment: "linearized" }))),
  dt: 1e6,
  until: 2e7,
})
const fluxesOf = ({ sides }) => Object.fromEntries(sides.map(({ name }) => [name, Monitor.scalarFlux("T", name)]))
const sum = (values) => Object.values<number>(values).reduce((a, b) => a + b)

const stretch = { x: (s) => (s + s * s) / 2, y: (s) => s - 0.1 * Math.sin(2 * Math.PI * s) }

function integralOf(field): number {
  let integral = 0
  field.layout.reader.visit(field.past(1), (_x, _y, _z, _component, value, weight) => (integral += weight * value))
  return integral
}

const spaces = [
  { name: "the staggered grid", order: 2, scheme: Schemes.macRk3(Mac.grid()) },
  ...[2, 3].map((degree) => ({
    name: `wavelets of degree ${degree}`,
    order: degree,
    scheme: Schemes.waveletProjectionIncremental(Wavelet.divergenceFree({ degree })),
  })),
]

describe.each(spaces)("on $name", ({ order, scheme }) => {
  const { space } = scheme

  it(`a steady scalar converges at the order ${order} of the velocity that carries it`, async () => {
    const runs = await each([8, 16, 32], (cells) => {
      const flow = heatedFlow({ cells, frequency: 0, diffusivity: 0.5, equations: "transport" })
      return run({ flow, ...settling(space) })
    })
    for (const it of ordersOf(runs.map(({ summary }) => summary.errors.T))) expect(it).toBeGreaterThan(order - 0.15)
  })

  it("a buoyant flow converges", async () => {
    const runs = await each([16, 32], (cells) => {
      return run({ flow: heatedFlow({ cells }), scheme, dt: 0.08 / cells, until: 0.1 })
    })
    for (const name of ["T", "velocity"]) {
      expect(ordersOf(runs.map(({ summary }) => summary.errors[name]))[0], name).toBeGreaterThan(1.8)
    }
  })

  it("a bilinear scalar is exact, with the flux through each side", async () => {
    const exact = ({ x, y, t }) => 3 * x * y - y + t
    const boundaries = { right: Scalar.flux(({ y }) => -6 * y) }
    const source = ({ x, y }) => 1 + 3 * y + 2 * (3 * x - 1)
    const domain = Domain.box({ size: [2, 1], origin: [1, 0], cells: [8, 4] })
    const T = { diffusivity: 2, exact, source, boundaries, otherwise: Scalar.value(exact) }
    const flow = transport(domain, T, { advection: [1, 2] })
    const { summary } = await run({ flow, scheme: alone(space), dt: 0.01, until: 0.05, monitors: fluxesOf(domain) })
    expect(summary.errors.T).toBeLessThan(1e-10)
    const expected = { left: 3, right: -3, bottom: 20, top: -20 }
    for (const side in expected) expect(summary.monitors[side], side).toBeCloseTo(expected[side], 8)
  })

  it("the sides lose what a source makes", async () => {
    const boundaries = { top: Scalar.flux(({ x }) => x) }
    const T = { diffusivity: 3, initial: 0, source: ({ x }) => 8 * x, boundaries, otherwise: Scalar.value(1) }
    const options = { ...settling(space), monitors: fluxesOf(square(8)) }
    const { summary } = await run({ flow: transport(square(8), T), ...options })
    expect(sum(summary.monitors)).toBeCloseTo(4, 10)
    expect(summary.monitors.top).toBeCloseTo(0.5, 12)
  })

  it("a stirred scalar keeps its integral, between walls and on a periodic axis", async () => {
    const T = { diffusivity: 0.01, initial: ({ x, y }) => Math.sin(2 * Math.PI * x) + y, otherwise: Scalar.flux(0) }
    for (const periodic of [[], ["x"]]) {
      const scalars = { T: { ...T, buoyancy: [0, 5] } }
      const flow = Flow.make({ domain: square(8, { periodic }), viscosity: 0.01, otherwise: Boundary.wall(), scalars })
      await withPlan(flow, scheme, { expectedStep: 0.02 }, ({ scalars: [{ field }], space: built, step, velocity }) => {
        for (let k = 0; k < 20; k++) step(0.02)
        expect(built.speeds(velocity.past(1)).speed).toBeGreaterThan(0.3)
        expect(integralOf(field)).toBeCloseTo(0.5, 12)
      })
    }
  })

  it("any stratification leaves the fluid at rest", async () => {
    const layer = (initial, buoyancy) => ({ diffusivity: 0.1, initial, otherwise: Scalar.flux(0), buoyancy })
    const scalars = { heat: layer(({ y }) => Math.tanh(5 * y - 2), [0, 3]), salt: layer(({ x }) => x ** 3, [-1, 0]) }
    const flow = Flow.make({ domain: square(8), viscosity: 0.1, otherwise: Boundary.wall(), scalars })
    const coupled = Schemes.bdf2Coupled(space)
    const { summary } = await run({ flow, scheme: coupled, dt: 0.01, until: 0.03, monitors: { e: Monitor.energy() } })
    expect(summary.monitors.e).toBeLessThan(1e-18)
  })

  it("explicit diffusion is stable with the automatic step", async () => {
    const exact = ({ x, t }) => Math.exp(-(Math.PI ** 2) * t) * Math.cos(Math.PI * x)
    const flow = transport(square(8), { diffusivity: 1, exact, otherwise: Scalar.flux(0) })
    expect((await run({ flow, scheme: alone(space, Time.rk3()), until: 0.3 })).summary.errors.T).toBeLessThan(2e-3)
  })
})

describe("the staggered grid", () => {
  it("is the default in a box", async () => {
    for (const [equations, scheme] of [
      ["navier-stokes", "mac-rk3"],
      ["transport", "transport-bdf2"],
    ]) {
      const { summary } = await run({ flow: heatedFlow({ equations }), until: 0.01, dt: 0.01 })
      expect(summary).toMatchObject({ scheme, space: "mac" })
    }
  })

  const initial = ({ x, y, z }) => Math.sin(5 * x + 3 * y) * Math.cos(4 * z)
  const buoyant = (T) => ({ initial, buoyancy: [1, 2, -1], ...T })
  const cube = Flow.make({
    domain: Domain.box({ size: [1, 1, 2], cells: [7, 6, 5], periodic: ["y"] }),
    viscosity: 0.02,
    boundaries: { left: Boundary.velocity([1, 0, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
    scalars: {
      T: buoyant({ diffusivity: 0.01, source: 1, reaction: (T) => -T, otherwise: Scalar.value(({ t }) => t) }),
      dye: buoyant({ diffusivity: 0, boundaries: { left: Scalar.value(1) }, otherwise: Scalar.flux(0) }),
    },
  })

  it("carries a buoyant scalar in two fluids that are alike as it does in one", async () => {
    const T = { diffusivity: 0.01, initial: ({ x }) => x, otherwise: Scalar.flux(0), buoyancy: [0, 1] }
    const alike = { density: 3, viscosity: 0.01 }
    const fluids = { outer: alike, inner: alike, surfaceTension: 0, levelSet: ({ y }) => y - 0.5 }
    const runs = await each([alike, { fluids }], (fluid) => {
      const flow = Flow.make({ domain: square(16), otherwise: Boundary.wall(), scalars: { T }, ...fluid })
      return run({ flow, dt: 0.01, until: 1, monitors: { energy: Monitor.energy() } })
    })
    expect(runs[1].summary.monitors.energy / runs[0].summary.monitors.energy).toBeCloseTo(1, 3)
  })

  it("gives the same with fused kernels as without", async () => {
    const [fused, plain] = await each([true, false], (fuse) =>
      withPlan(cube, Schemes.macRk3(Mac.grid()), { expectedStep: 0.02, fuse }, ({ scalars, step, velocity }) => {
        for (let k = 0; k < 5; k++) step(0.02)
        const histories = [velocity, ...scalars.map(({ field }) => field)]
        return histories.flatMap((history) => [...history.layout.reader.sample(history.past(1))])
      }),
    )
    expect(distance(fused, plain)).toBeLessThan(1e-13)
  })

  it("gives the same bits on three threads as on one", async () => {
    const flow = { ...cube, domain: Domain.box({ size: [1, 1, 2], cells: [41, 40, 39], periodic: ["y"] }) }
    const simulation = Simulation.make({ flow, dt: 0.002, until: 0.004 })
    const [one, three] = await each([1, 3], (threads) => {
      return Effect.runPromise(Simulation.run(simulation).pipe(withResources({ threads })))
    })
    for (const name of ["T", "dye"]) {
      expect(distance(one.fields.scalars[name].values, three.fields.scalars[name].values)).toBe(0)
    }
  })

  it("is of second order on stretched cells, with either advection", async () => {
    for (const bounded of [false, true]) {
      const scheme = Schemes.macRk3(Mac.grid()).pipe(Scheme.operator(Transport.advection({ bounded })))
      const runs = await each([16, 32], (cells) => {
        const domain = square(cells, { stretch })
        return run({ flow: heatedFlow({ domain, viscosity: 0.02, diffusivity: 0.02 }), scheme, until: 0.2 })
      })
      expect(ordersOf(runs.map(({ summary }) => summary.errors.T))[0]).toBeGreaterThan(1.8)
    }
  })

  it("keeps the range and the integral of a front on stretched cells", async () => {
    const salt = { diffusivity: 0, initial: ({ x }) => Number(x < 0.5), otherwise: Scalar.flux(0), buoyancy: [0, -1] }
    const domain = square(15, { stretch })
    const flow = Flow.make({ domain, viscosity: 1e-3, otherwise: Boundary.wall(), scalars: { salt } })
    await withPlan(flow, Schemes.macRk3(Mac.grid()), { expectedStep: 0.02 }, ({ scalars: [{ field }], step }) => {
      const before = integralOf(field)
      for (let k = 0; k < 100; k++) step(0.02)
      const values = field.layout.reader.sample(field.past(1))
      expect(values.every((value) => value >= 0 && value <= 1)).toBe(true)
      expect(field.layout.reader.at(field.past(1), [0.8, 0.1])[0]).toBeGreaterThan(0.8)
      expect(integralOf(field)).toBeCloseTo(before, 13)
    })
  })

  it("has the same advection in its matrix as in its kernel", async () => {
    const scheme = (treatment) =>
      alone(Mac.grid(), Time.euler()).pipe(Scheme.operator(Transport.advection({ treatment, bounded: false })))
    const T = { diffusivity: 0.05, initial, source: 1, reaction: (own) => -own, otherwise: Scalar.value(0) }
    const flow = transport(Domain.box({ size: [1, 1, 2], cells: [7, 6, 5], periodic: ["z"], stretch }), T, {
      advection: ({ x, z }) => [1 + z, x, -0.5],
    })
    const runs = await each(["linearized", "explicit"], (treatment) => {
      return run({ flow, scheme: scheme(treatment), dt: 0.04, until: { steady: 1e-9, latest: 100 } })
    })
    expect(distance(...runs.map(({ fields }) => fields.scalars.T.values))).toBeLessThan(1e-7)
  })
})
