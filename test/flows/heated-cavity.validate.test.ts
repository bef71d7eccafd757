import { Domain, Fem, Mac, Schemes, Simulation, Wavelet } from "leray"
import { describe, expect, it } from "vitest"
import { heatedCavity } from "../../pipelines/heated-cavity.ts"

// The benchmark of de Vahl Davis 1983, with the values of later, finer solutions.
const nusselt = { 1e3: 1.1178, 1e5: 4.5216, 1e6: 8.825 }

async function expectNusselt(rayleigh: number, simulation): Promise<void> {
  const { summary } = await Simulation.runPromise(simulation)
  const { hot, cold } = summary.monitors
  const numbers = [-hot, cold].map((flux) => flux * Math.sqrt(0.71 * rayleigh))
  console.log(`Ra ${rayleigh} on ${summary.space}: Nu ${numbers.join(" and ")} after ${summary.steps} steps`)
  expect(summary.status).toBe("steady")
  for (const it of numbers) expect(Math.abs(it / nusselt[rayleigh] - 1)).toBeLessThan(5e-3)
}

describe.each([1e3, 1e5, 1e6])("the heated cavity at Ra %d has its Nusselt number, to one part in 200", (rayleigh) => {
  const simulation = heatedCavity(rayleigh)

  it("on the staggered grid", () => expectNusselt(rayleigh, { ...simulation, scheme: Schemes.macRk3(Mac.grid()) }))

  it("on P2/P1, which has as many nodes on half the cells", () => {
    const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1())
    return expectNusselt(rayleigh, { ...heatedCavity(rayleigh, 24), scheme })
  })

  it("on wavelets, whose cells are even", () => {
    const { flow } = simulation
    const domain = Domain.box({ size: [1, 1], cells: [rayleigh > 1e5 ? 128 : 64, 64] })
    const scheme = Schemes.waveletProjectionIncremental(Wavelet.divergenceFree())
    return expectNusselt(rayleigh, { ...simulation, flow: { ...flow, domain }, scheme })
  })
})
