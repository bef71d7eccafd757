import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Monitor, Scalar, Shape, Simulation, Stretch } from "leray"
import { describe, expect, it } from "vitest"
import { flowFigure } from "../../packages/report/src/figure.ts"
import { latticesOf } from "../../packages/report/src/page/planes.ts"
import { regionWithin } from "../../packages/report/src/region.ts"
import { sampleSlice } from "../../packages/report/src/slice.ts"
import { resultsOf, runInto, scratch } from "../checkpoints/support.ts"
import { each, ordersOf, run, schemeOf } from "../support/runs.ts"
import { offBy } from "../support/series.ts"

const disc = Shape.circle([0.52, 0.47], 0.2)
const square = (cells: number, options = {}) => Domain.box({ size: [1, 1], cells: [cells, cells], ...options })
const steady = { steady: 1e-7, latest: 20 }

/** A stream past some obstacles. */
const stream = (obstacles, changes = {}) =>
  Flow.make({
    domain: square(20),
    viscosity: 0.05,
    obstacles,
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
    ...changes,
  })

it("a wall between grid lines lies where it should: Couette's flow is exact", async () => {
  const flow = Flow.make({
    domain: square(8, { periodic: ["x"], stretch: { y: Stretch.tanh(1) } }),
    viscosity: 1,
    density: 2,
    obstacles: { floor: ({ y }) => y ** 3 - 0.31 ** 3 },
    exact: { velocity: ({ y }) => [Math.max(y - 0.31, 0) / 0.69, 0], pressure: 0 },
    initial: [0, 0],
    boundaries: { top: Boundary.velocity([1, 0]), bottom: Boundary.wall() },
  })
  const { summary } = await run({ flow, until: 1.5, monitors: { floor: Monitor.force("floor") } })
  expect(summary.errors.velocity).toBeLessThan(1e-9)
  expect(summary.monitors.floor[0]).toBeCloseTo(2 / 0.69, 8)
})

it("the flow in a round pipe is of second order", async () => {
  const errors = await each([8, 16, 32], async (n) => {
    const flow = Flow.make({
      domain: Domain.box({ size: [1, 1, 1], cells: [n, n, 1], periodic: ["z"] }),
      viscosity: 1,
      force: [0, 0, 4],
      obstacles: { pipe: Shape.outside(Shape.circle([0.5, 0.5], 0.43)) },
      exact: { velocity: ({ x, y }) => [0, 0, Math.max(0.43 ** 2 - (x - 0.5) ** 2 - (y - 0.5) ** 2, 0)], pressure: 0 },
      otherwise: Boundary.wall(),
    })
    return (await run({ flow, scheme: schemeOf("van-kan", "mac"), until: 0.15 })).summary.errors.velocity
  })
  expect(ordersOf([errors[0], errors[2]])[0] / 2).toBeGreaterThan(1.8)
})

it("a periodic array of discs has the drag of Sangani and Acrivos (1982), at a constant flow rate", async () => {
  const obstacles = { disc: Shape.circle([0.5, 0.5], Math.sqrt(0.2 / Math.PI)) }
  const flow = Flow.make({
    domain: square(24, { periodic: ["x", "y"] }),
    viscosity: 1,
    equations: "stokes",
    obstacles,
    bulkVelocity: { x: 1 },
  })
  const monitors = { drive: Monitor.drivingForce(), disc: Monitor.force("disc") }
  const { summary } = await run({ flow, until: 0.05, monitors })
  // Their drag includes the mean pressure gradient on the disc's own area.
  expect(offBy(summary.monitors.drive[0], 51.53)).toBeLessThan(0.015)
  expect(offBy(summary.monitors.disc[0], 0.8 * 51.53)).toBeLessThan(0.015)
})

it("a steady state has no flow in the solid, and does not depend on the scheme", async () => {
  const ends = await each(["mac-rk3", "mac-rk3-semi-implicit", "pressure-correction-rotational"], async (id) => {
    const monitors = { force: Monitor.force("disc"), inside: Monitor.velocity([0.45, 0.4]) }
    const { summary } = await run({ flow: stream({ disc }), scheme: schemeOf(id, "mac"), until: steady, monitors })
    expect(summary.maxDivergence).toBeLessThan(1e-11)
    expect(Math.hypot(...summary.monitors.inside)).toBeLessThan(1e-7)
    return summary.monitors.force[0]
  })
  for (const drag of ends) expect(offBy(drag, ends[0])).toBeLessThan(1e-5)
})

it("a fluid at rest stays so, and buoys each body up", async () => {
  const obstacles = { disc: Shape.circle([0.3, 0.5], 0.17), block: Shape.box([0.6, 0.2], [0.85, 0.7]) }
  const flow = Flow.make({ domain: square(40), viscosity: 0.1, force: [0, -10], obstacles, otherwise: Boundary.wall() })
  const monitors = { disc: Monitor.force("disc"), block: Monitor.force("block"), energy: Monitor.energy() }
  const { summary } = await run({ flow, scheme: schemeOf("van-kan", "mac"), dt: 0.005, until: 0.05, monitors })
  expect(summary.monitors.energy).toBeLessThan(1e-25)
  expect(offBy(summary.monitors.disc[1], 10 * Math.PI * 0.17 ** 2)).toBeLessThan(0.02)
  expect(offBy(summary.monitors.block[1], 10 * 0.125)).toBeLessThan(1e-8)
})

it("an obstacle closes the part of an inflow that it covers", async () => {
  const flow = stream({ step: Shape.box([-1, -1], [0.33, 0.4]) })
  const { summary } = await run({
    flow,
    until: 0.1,
    monitors: { out: Monitor.flux("right"), step: Monitor.velocity([0.1, 0.2]) },
  })
  expect(summary.monitors.out).toBeCloseTo(0.6, 12)
  expect(Math.hypot(...summary.monitors.step)).toBeLessThan(1e-4)
})

it.each([
  ["a step", (over) => Shape.box([-over, -over], [0.33, 0.4]), 0.6],
  ["a duct", (over) => Shape.outside(Shape.box([-over, 0.2], [1 + over, 0.7])), 0.5],
])("%s that ends flush with the sides acts as one that reaches through them", async (_, shape, flux) => {
  const monitors = { out: Monitor.flux("right"), force: Monitor.force("body") }
  const [flush, through] = await each([0, 1], async (over) => {
    return (await run({ flow: stream({ body: shape(over) }), dt: 0.005, until: 0.05, monitors })).summary
  })
  expect(flush.monitors.out).toBeCloseTo(flux, 12)
  expect(offBy(flush.monitors.force[0], through.monitors.force[0])).toBeLessThan(1e-6)
  expect(flush.warnings).toBeUndefined()
})

it("a steady run that is resumed with another obstacle settles anew", async () => {
  const folder = scratch()
  const monitors = { force: Monitor.force("disc") }
  const options = { scheme: schemeOf("mac-rk3", "mac"), until: { steady: 1e-4, latest: 20 }, monitors }
  const at = (radius) => Simulation.make({ flow: stream({ disc: Shape.circle([0.5, 0.5], radius) }), ...options })
  await runInto(folder, at(0.15))
  const [resumed, fresh] = [await runInto(folder, at(0.2), { resume: true }), await Simulation.runPromise(at(0.2))]
  expect(offBy(resumed.summary.monitors.force[0], fresh.summary.monitors.force[0])).toBeLessThan(1e-3)
})

it("threads change no bit", async () => {
  const simulation = Simulation.make({
    flow: stream({ disc }),
    dt: 0.002,
    until: 0.01,
    monitors: { force: Monitor.force("disc") },
  })
  const [alone, shared] = await each([1, 3], async (threads) => {
    const { summary, fields } = await Effect.runPromise(
      Simulation.run(simulation).pipe(withResources({ threads, splitAll: true })),
    )
    return [summary.monitors, fields.velocity.values]
  })
  expect(shared).toEqual(alone)
})

it("pictures and files show the body, also off the middle plane", async () => {
  const folder = scratch()
  const { fields } = await runInto(
    folder,
    Simulation.make({ flow: stream({ disc }), scheme: schemeOf("mac-rk3", "mac"), dt: 0.002, until: 0.004 }),
  )
  const { holds, outline } = sampleSlice(fields, 100, 100)
  expect([holds(52, 53), holds(20, 53)]).toEqual([false, true])
  expect(Math.max(...outline.flat().map(([x, y]) => Math.abs(Math.hypot(x - 52, y - 53) - 20)))).toBeLessThan(0.05)
  const segments = latticesOf(fields, 1e4)[0].outline.map((ends) => ends.map((value) => 100 * value))
  const page = regionWithin(
    segments.map((ends) => [ends.slice(0, 2), ends.slice(2)]),
    100,
    100,
  )
  expect([page.holds(52, 47), page.holds(20, 47), page.holds(90, 47)]).toEqual([false, true, true])
  expect(resultsOf(folder)["fields-000000.vtr"]).toContain('Name="obstacle distance"')
  expect(fields.solid.values[9 * 20 + 14]).toBeCloseTo(disc({ x: 0.725, y: 0.475 }), 14)

  const domain = Domain.box({ size: [4, 1, 1], cells: [16, 8, 8] })
  const flow = Flow.make({
    domain,
    viscosity: 1,
    obstacles: { ball: Shape.sphere([1, 0.5, 0.2], 0.25) },
    otherwise: Boundary.wall(),
  })
  expect(flowFigure((await run({ flow, dt: 1e-4, until: 1e-4 })).fields, "ball")).toMatch(/plane z = 0\.(19|20)/)
})

describe("messages", () => {
  const start = (obstacles, changes = {}) => run({ flow: stream(obstacles, changes), dt: 0.001, until: 0.001 })

  it.each([
    [
      "a plate between the points",
      Shape.box([0.505, 0.2], [0.515, 0.8]),
      /"body" is thinner than a cell, as near \(0.5.*a cell is 0.05 across/,
    ],
    ["a plate through them", Shape.box([0.49, 0.2], [0.51, 0.8]), /"body" is thinner than a cell/],
    ["a slanted plate", Shape.cylinder([0.3, 0.2], [0.6, 0.8], 0.01), /"body" is thinner than a cell/],
    ["a speck", Shape.circle([0.512, 0.512], 0.005), /No point of the grid .* thinner than a cell/],
    ["a body elsewhere", Shape.circle([5, 5], 1), /lies outside the box/],
    ["a body everywhere", Shape.circle([0, 0], 9), /fill the whole box/],
    ["a body that moves", ({ x, t }) => x - t - 0.5, /reads t, but an obstacle cannot move/],
    ["a function without a value", () => undefined, /obstacles.body gave undefined at x/],
  ])("refuse %s", async (_, body, message) => {
    await expect(start({ body })).rejects.toMatchObject({ _tag: "InputError", message: expect.stringMatching(message) })
  })

  it("warn of a thin fin and of scalars, and not of corners or of a plate one cell thick", async () => {
    const warnings = async (body, changes?) => (await start({ body }, changes)).summary.warnings
    const fin = Shape.union(disc, Shape.box([0.6, 0.46], [0.9, 0.48]))
    expect(await warnings(fin)).toEqual([expect.stringMatching(/thinner than a cell on \d+% of its surface/)])
    for (const body of [disc, Shape.cylinder([0.3, 0.3], [0.6, 0.5], 0.15), Shape.box([0.51, 0.22], [0.56, 0.81])]) {
      expect(await warnings(body)).toBeUndefined()
    }
    const scalars = { T: { diffusivity: 0.01, initial: 0, otherwise: Scalar.flux(0) } }
    expect(await warnings(disc, { scalars })).toEqual([expect.stringMatching(/Scalars diffuse through/)])
  })

  it("warn of a body that leaves an inflow no way out", async () => {
    const { summary } = await start({ dam: Shape.box([0.4, -1], [0.6, 2]) })
    expect(summary.warnings).toEqual([expect.stringMatching(/Fluid passes through the obstacles, at \d+% /)])
  })

  it("refuse what cannot hold an obstacle", () => {
    const on = (scheme, monitors?) => () => Simulation.make({ flow: stream({ disc }), until: 1, scheme, monitors })
    expect(on(schemeOf("van-kan", "p2p1"))).toThrow(/has no immersed boundary/)
    expect(on(schemeOf("gauge", "mac"), undefined)).toThrow(/is refused/)
    expect(on(undefined, { force: Monitor.force("disk") })).toThrow(/no obstacle or side "disk". Did you mean "disc"/)
    expect(() => stream({ top: disc })).toThrow(/has the name of a side/)
    expect(() => stream({ disc: 3 })).toThrow(/a shape such as/)
  })
})
