import { Simulation } from "leray"
import { expect, it } from "vitest"
import { heatedCavity } from "../../pipelines/heated-cavity.ts"

// The benchmark of de Vahl Davis 1983, with the values of later, finer solutions.
it.each([
  [1e3, 1.1178, 12],
  [1e5, 4.5216, 24],
  [1e6, 8.825, 24],
])("the heated cavity at Ra %d has a Nusselt number of %d, to one part in 200", async (rayleigh, nusselt, cells) => {
  const { summary } = await Simulation.runPromise(heatedCavity(rayleigh, cells))
  expect(summary).toMatchObject({ status: "steady", space: "p2p1" })
  const { hot, cold } = summary.monitors
  for (const flux of [-hot, cold])
    expect(Math.abs((flux * Math.sqrt(0.71 * rayleigh)) / nusselt - 1)).toBeLessThan(5e-3)
})
