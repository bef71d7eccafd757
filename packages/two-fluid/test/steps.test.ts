// The automatic step, uneven steps, threads, and steady states.

import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Monitor, Scheme, Simulation, TwoFluid } from "leray"
import { expect, test } from "vitest"
import { altered } from "../../../test/papers/dodd-ferrante/support.ts"
import { distance, each, ordersOf, run, schemeOf, withPlan } from "../../../test/support/runs.ts"
import { air, ball, flowOf, water } from "./support.ts"

const { sin, cos, PI, sqrt } = Math
const monitors = { drop: Monitor.innerFluid() }
const vortex = ({ x, y }) => [sin(2 * PI * x) * cos(2 * PI * y), -cos(2 * PI * x) * sin(2 * PI * y)]

async function meanStep(fluids, until: number): Promise<number> {
  const flow = flowOf({ cells: [8, 8], fluids: { levelSet: ({ y }) => y - 0.5, ...fluids } })
  return until / (await run({ flow, until, scheme: schemeOf("two-fluid-unsplit", "mac") })).summary.steps
}

test("the automatic step is the capillary limit, where that is the least", async () => {
  const fluids = { outer: { density: 1, viscosity: 0 }, inner: { density: 3, viscosity: 0 }, surfaceTension: 2 }
  const share = (await meanStep(fluids, 3)) / (0.5 * sqrt(4 / 8 ** 3 / (4 * PI * 2)))
  expect(share).toBeLessThanOrEqual(1)
  expect(share).toBeGreaterThan(0.9)
})

test("the automatic step allows for the heavy fluid's viscosity beside the light one's density", async () => {
  // A face in the first light row has 2 (1 + 1) in its cells, and 1 and (1 + 1000)/2 on its edges.
  const fluids = { outer: { density: 1, viscosity: 0.01 }, inner: { density: 1000, viscosity: 0.01 } }
  const share = (await meanStep(fluids, 0.5)) / (0.5 / 8 ** 2 / (0.01 * 505.5))
  expect(share).toBeLessThanOrEqual(1)
  expect(share).toBeGreaterThan(0.9)
})

test.each([
  { what: "a water drop in air", outer: air, inner: water, until: 0.015 },
  { what: "an air bubble in water", outer: water, inner: air, until: 0.015 },
])("with the automatic step, FastP* moves $what within 2% of the unsplit scheme", async ({ outer, inner, until }) => {
  const fluids = { outer, inner, surfaceTension: 0.072, levelSet: ball([0.005, 0.01], 0.0025) }
  const flow = flowOf({ cells: [24, 48], size: [0.01, 0.02], fluids, gravity: [0, -9.81] })
  const [star, unsplit] = await each(["fastp-star", "two-fluid-unsplit"], async (id) => {
    const { summary } = await run({ flow, until, monitors, scheme: schemeOf(id, "mac") })
    return summary.monitors.drop.centroid[1] - 0.01
  })
  expect(Math.abs(unsplit)).toBeGreaterThan(5e-4)
  expect(Math.abs(star / unsplit - 1)).toBeLessThan(0.02)
})

test("FastP* with a frozen interface keeps its second order when long and short steps take turns", async () => {
  const fluids = { levelSet: ball([0.45, 0.53], 0.2) }
  const flow = flowOf({ cells: [16, 16], periodic: ["x", "y"], fluids, initial: vortex })
  const runs = await each([32, 64, 128, 256], (pairs) =>
    withPlan(flow, altered("fastp-star", { frozen: true }), { expectedStep: 0.05 / pairs }, (plan) => {
      for (let step = 0; step < 2 * pairs; step++) plan.step((step % 2 ? 0.06 : 0.04) / pairs)
      return plan.space.velocity.reader.sample(plan.velocity.past(1))
    }),
  )
  const orders = ordersOf(runs.slice(1).map((fine, k) => distance(runs[k], fine)))
  for (const order of orders) expect(order).toBeCloseTo(2, 0.7)
})

test.each([
  { id: "fastp-star", cells: [13, 14, 17] },
  { id: "two-fluid-unsplit", cells: [13, 14, 17] },
  { id: "two-fluid-unsplit", cells: [21, 19] },
])("$id gives the same bits on $cells cells with 1, 2 and 3 threads", async ({ id, cells }) => {
  const inSpace = (values: number[]) => values.slice(0, cells.length)
  const flow = flowOf({
    cells,
    periodic: ["x"],
    fluids: { levelSet: ball(inSpace([0.45, 0.6, 0.5]), 0.33), surfaceTension: 0.1 },
    gravity: inSpace([0.3, -1, 0]),
    initial: (place) => inSpace([...vortex(place), place.x]),
    boundaries: { top: Boundary.outflow() },
  })
  const scheme = schemeOf(id, "mac").pipe(Scheme.stabilizer(TwoFluid.upwinding()))
  const simulation = Simulation.make({ flow, scheme, dt: 0.004, until: 0.02, monitors })
  const [alone, ...shared] = await each([1, 2, 3], async (threads) => {
    const running = Simulation.run(simulation).pipe(withResources({ threads, splitAll: true }))
    const { summary, fields } = await Effect.runPromise(running)
    return [summary.monitors, ...[fields.velocity, fields.pressure, fields.fraction].map(({ values }) => values)]
  })
  expect(shared).toEqual([alone, alone])
})

test("a pool at rest is steady", async () => {
  const fluids = { outer: air, inner: water, surfaceTension: 0.072, levelSet: ({ y }) => y - 0.0043 }
  const flow = flowOf({ cells: [6, 8], size: [0.01, 0.01], fluids, gravity: [0, -9.81] })
  expect((await run({ flow, until: { steady: 1e-4, latest: 0.01 } })).summary.status).toBe("steady")
})

test("a uniform stream is steady only when it has carried its drop out", async () => {
  const flow = flowOf({
    cells: [12, 12],
    fluids: { levelSet: ball([0.5, 0.5], 0.35), inner: { density: 1, viscosity: 0.01 } },
    initial: [1, 0],
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
  })
  const { summary } = await run({ flow, until: { steady: 1e-4, latest: 3 }, monitors })
  expect([summary.status, summary.monitors.drop.volume]).toEqual(["steady", 0])
})
