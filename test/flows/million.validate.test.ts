import { Boundary, Domain, Flow, Schemes, Fem, Simulation } from "leray"
import { expect, test } from "vitest"
import config from "../../pipelines/ethier-steinman.ts"

test("a 3D P2/P1 run with a million unknowns fits in 3 GB with the default solvers", async () => {
  const { exact, viscosity } = config.flow
  const cells = 35
  expect(3 * (2 * cells - 1) ** 3 + (cells + 1) ** 3).toBeGreaterThan(1e6)
  const domain = Domain.box({ origin: [-1, -1, -1], size: [2, 2, 2], cells: [cells, cells, cells] })
  const flow = Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
  const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1())
  const { summary } = await Simulation.runPromise(Simulation.make({ flow, scheme, dt: 0.005, until: 0.015 }))
  const [bytes, seconds] = [1024 * process.resourceUsage().maxRSS, process.cpuUsage().user / 1e6]
  console.log(`Peak RSS ${(bytes / 1e9).toFixed(2)} GB, ${seconds.toFixed(0)} s of CPU`, summary.errors)
  expect(summary.steps).toBe(3)
  // The cells are 0.057 wide, and the velocity and the pressure are near 1.
  expect(summary.errors.velocity).toBeLessThan((2 / cells) ** 3)
  expect(summary.errors.pressure).toBeLessThan((2 / cells) ** 2)
  expect(bytes).toBeLessThan(3e9)
}, 3_600_000)
