import { Boundary, Domain, Fem, Flow, Mac, Monitor, Schemes, Simulation, Wavelet } from "leray"
import { describe, expect, it } from "vitest"

const channel = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x"] })
const torus = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x", "y"] })
const monitors = { u: Monitor.velocity([0.5, 0.5]) }

async function run(options: Parameters<typeof Simulation.make>[0]) {
  const { summary } = await Simulation.runPromise(Simulation.make({ ...options, monitors }))
  return { ...summary, u: (summary.monitors.u as number[])[0] }
}

const pushed = (force: (t: number) => number): Flow =>
  Flow.make({ domain: torus, viscosity: 1e-3, force: ({ t }) => [force(t), 0] })

describe("the automatic step", () => {
  it("resolves a force whose period is a hundredth of the run", async () => {
    const omega = 20 * Math.PI
    const { u, steps } = await run({ flow: pushed((t) => Math.cos(omega * t)), until: 10.025 })
    expect(u * omega).toBeCloseTo(1, 2)
    expect(steps).toBeLessThan(100 * 80)
  })

  it("resolves it with a formula that needs a constant step", async () => {
    const omega = 2 * Math.PI
    const scheme = Schemes.houWettonSplit(Mac.grid())
    const flow = Flow.make({ domain: torus, viscosity: 1e-4, force: ({ t }) => [1e-4 * Math.cos(omega * t), 0] })
    const { u } = await run({ flow, scheme, until: 20.25 })
    expect(1e4 * u * omega).toBeCloseTo(1, 1)
  })

  it("closes in on a jump, and grows again", async () => {
    const { u, steps } = await run({ flow: pushed((t) => (t > 0.9137 ? 1 : 0)), until: 1 })
    expect(u).toBeCloseTo(1 - 0.9137, 5)
    expect(steps).toBeLessThan(200)
  })

  it.each([0.3, 0.41, 0.5, 0.77])("resolves a narrow pulse at t = %s", async (at) => {
    const width = 0.003
    const { u, steps } = await run({ flow: pushed((t) => Math.exp(-(((t - at) / width) ** 2))), until: 1 })
    expect(u / (width * Math.sqrt(Math.PI))).toBeCloseTo(1, 3)
    expect(steps).toBeLessThan(500)
  })

  it("does not chase round-off", async () => {
    const zero = (t: number): number => Math.exp(-9 * t) * (Math.sin(3 * t) * 0.7 * 3 - 2.1 * Math.sin(3 * t))
    const flow = Flow.make({ domain: torus, viscosity: 1e-3, force: ({ x, y, t }) => [zero(t + x), zero(t + y)] })
    expect((await run({ flow, until: 1 })).steps).toBe(100)
  })
})

describe("a steady state", () => {
  const until = { steady: 1e-6, latest: 50 }

  // These formulas take the force before the end of the step, and leapfrog repeats each level after a jump.
  it.each([Schemes.macRk3(Mac.grid()), Schemes.vanKan(Mac.grid()), Schemes.houWettonSplit(Mac.grid())])(
    "waits for a force that is switched on as a step ends, by $id",
    async (scheme) => {
      const force = ({ t }) => [t >= 1 ? 4 : 0, 0]
      const flow = Flow.make({ domain: channel, viscosity: 0.5, force, otherwise: Boundary.wall() })
      for (const dt of [1 / 64, undefined]) {
        const { status, u } = await run({ flow, scheme, dt, until })
        expect(status).toBe("steady")
        expect(u).toBeCloseTo(1, 5)
      }
    },
  )

  it("waits for a lid that starts late", async () => {
    const top = Boundary.velocity(({ t }) => [Math.min(1, Math.max(0, t - 1)), 0])
    const flow = Flow.make({ domain: channel, viscosity: 0.5, boundaries: { top }, otherwise: Boundary.wall() })
    const { status, u, time } = await run({ flow, until })
    expect(status).toBe("steady")
    expect(u).toBeCloseTo(0.5, 5)
    expect(time).toBeLessThan(10)
  })

  it("is found for a stream that dies away", async () => {
    const flow = Flow.make({ domain: channel, viscosity: 0.5, initial: [1, 0], otherwise: Boundary.wall() })
    const { status, u } = await run({ flow, until })
    expect(status).toBe("steady")
    expect(Math.abs(u)).toBeLessThan(1e-9)
  })

  it.each([
    Schemes.pressureCorrectionRotational(Fem.p2p1()),
    Schemes.waveletProjectionIncremental(Wavelet.divergenceFree()),
  ])("is found for water at rest under gravity, by $id", async (scheme) => {
    const domain = Domain.box({ size: [1, 1], cells: [8, 8] })
    const flow = Flow.make({ domain, viscosity: 0.01, force: [0, -9.81], otherwise: Boundary.wall() })
    const { status, u } = await run({ flow, scheme, until })
    expect(status).toBe("steady")
    expect(Math.abs(u)).toBeLessThan(1e-10)
  })
})
