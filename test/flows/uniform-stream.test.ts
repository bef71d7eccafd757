// The limit of the skew form on finite elements, and the remedy that the manual gives.

import { Boundary, Convection, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"

/** How far the energy of a uniform stream is from ½, after it has passed five times through a channel. */
async function drift(form: "skew" | "advective", cellReynolds: number): Promise<number> {
  const flow = Flow.make({
    domain: Domain.box({ size: [4, 1], cells: [32, 8] }),
    viscosity: 1 / (8 * cellReynolds),
    initial: [1, 0],
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
  })
  const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1()).pipe(Scheme.operator(Convection[form]()))
  const simulation = Simulation.make({ flow, scheme, until: 20, monitors: { energy: Monitor.energy() } })
  const { summary } = await Simulation.runPromise(simulation)
  return Math.abs((summary.monitors.energy as number) - 0.5)
}

test("the skew form keeps a uniform stream only on cells that are small enough", async () => {
  expect(await drift("skew", 40)).toBeLessThan(1e-6)
  expect(await drift("skew", 125)).toBeGreaterThan(1e-3)
})

test("the advective form keeps it on much larger ones", async () => {
  expect(await drift("advective", 1250)).toBeLessThan(1e-10)
})
