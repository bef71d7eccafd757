// The limit of the skew form on finite elements, the warning of it, and the remedies that the manual gives.

import { Effect } from "effect"
import { Boundary, Convection, Domain, Fem, Flow, Mac, Monitor, Scheme, Schemes, Simulation, Stabilizer } from "leray"
import { expect, test } from "vitest"

const plain = Schemes.pressureCorrectionRotational(Fem.p2p1())
const warning = expect.stringMatching(/^The cell Reynolds number U h\/ν reaches 12\d, and nothing stabilizes/)

const channel = (cellReynolds: number, changes = {}) =>
  Flow.make({
    domain: Domain.box({ size: [4, 1], cells: [32, 8] }),
    viscosity: 1 / (8 * cellReynolds),
    initial: [1, 0],
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
    ...changes,
  })

/** How far the energy of a uniform stream is from ½, after it has passed five times through a channel. */
async function stream(scheme, cellReynolds: number) {
  const monitors = { energy: Monitor.energy() }
  const { summary } = await Simulation.runPromise(
    Simulation.make({ flow: channel(cellReynolds), scheme, until: 20, monitors }),
  )
  return { drift: Math.abs((summary.monitors.energy as number) - 0.5), warnings: summary.warnings }
}

/** The warnings that come before the first step. */
const firstWarnings = (flow, scheme, until: unknown = 1) =>
  Effect.runPromise(
    Effect.flip(Simulation.run(Simulation.make({ flow, scheme, until }), { start: (it) => Effect.fail(it.warnings) })),
  )

test("the skew form keeps a uniform stream only on cells that are small enough, and warns of others", async () => {
  const [fine, coarse] = [await stream(plain, 40), await stream(plain, 125)]
  expect(fine.drift).toBeLessThan(1e-6)
  expect(coarse.drift).toBeGreaterThan(1e-3)
  expect([fine.warnings, coarse.warnings]).toEqual([undefined, [warning]])
})

test("the advective form keeps it on much larger ones", async () => {
  const { drift, warnings } = await stream(plain.pipe(Scheme.operator(Convection.advective())), 1250)
  expect(drift).toBeLessThan(1e-10)
  expect(warnings).toBeUndefined()
})

test("so does subgrid viscosity", async () => {
  const { drift, warnings } = await stream(plain.pipe(Scheme.stabilizer(Stabilizer.subgridViscosity())), 125)
  expect(drift).toBeLessThan(1e-6)
  expect(warnings).toBeUndefined()
})

test("the warning comes before the run, also for an inflow that is still to start, and only on elements", async () => {
  const boundaries = { left: Boundary.velocity(({ t }) => [t, 0]), right: Boundary.outflow() }
  expect(await firstWarnings(channel(125, { initial: undefined, boundaries }), plain)).toEqual([warning])
  expect(await firstWarnings(channel(125, { equations: "stokes" }), plain)).toEqual([])
  expect(await firstWarnings(channel(125), Schemes.pressureCorrectionRotational(Mac.grid()))).toEqual([])
})

test("a flow that a force speeds up gets it at the end", async () => {
  const domain = Domain.box({ size: [0.5, 0.5], cells: [4, 4], periodic: ["x"] })
  const flow = channel(125, { domain, boundaries: {}, initial: undefined, force: [1, 0] })
  expect(await firstWarnings(flow, plain)).toEqual([])
  const { summary } = await Simulation.runPromise(Simulation.make({ flow, scheme: plain, dt: 0.05, until: 1 }))
  expect(summary.warnings).toEqual([warning])
})

test("a steady scheme gets it too, before the run or after it, and the remedies serve it", async () => {
  const scheme = Schemes.steadyPicard(Fem.p2p1())
  const warningsOf = async (flow, scheme) =>
    (await Simulation.runPromise(Simulation.make({ flow, scheme, until: { steady: 1e-8 } }))).summary.warnings
  const domain = Domain.box({ size: [0.5, 0.5], cells: [4, 4], periodic: ["x"] })
  // Poiseuille flow, whose highest speed is f H² / 8ν = 1.
  const driven = { domain, boundaries: {}, otherwise: Boundary.wall(), initial: undefined, force: [0.032, 0] }
  expect(await warningsOf(channel(125, driven), scheme)).toEqual([warning])
  expect(await firstWarnings(channel(125), scheme, { steady: 1e-8 })).toEqual([warning])
  expect(await firstWarnings(channel(40), scheme, { steady: 1e-8 })).toEqual([])
  for (const remedy of [Scheme.stabilizer(Stabilizer.subgridViscosity()), Scheme.operator(Convection.advective())]) {
    expect(await warningsOf(channel(125, driven), scheme.pipe(remedy))).toBeUndefined()
  }
})
