import { Boundary, Domain, Fem, Flow, Schemes, Simulation, type Place } from "leray"
import { describe, expect, test } from "vitest"

describe.each([1e-6, 1, 1e6])("a channel of width %d, started from rest,", (scale) => {
  const velocity = ({ y }: Place): number[] => [4 * y * (1 - y / scale), 0]
  const pressure = ({ x }: Place): number => 0.8 * scale * (2 * scale - x)

  test.each([
    ["an inflow and an outflow", Boundary.velocity(velocity), Boundary.outflow()],
    ["two given pressures", Boundary.pressure(pressure), Boundary.pressure(0)],
  ])("reaches Poiseuille's flow between %s", async (_, left, right) => {
    const flow = Flow.make({
      domain: Domain.box({ size: [2 * scale, scale], cells: [8, 4] }),
      viscosity: 0.1 * scale ** 2,
      boundaries: { left, right },
      otherwise: Boundary.wall(),
      initial: [0, 0],
      exact: { velocity, pressure },
    })
    // The standard correction would keep a pressure that is fixed on the outflow at its first value.
    for (const scheme of [Schemes.pressureCorrectionStandard, Schemes.pressureCorrectionRotational]) {
      const { summary } = await Simulation.runPromise(
        Simulation.make({ flow, scheme: scheme(Fem.p2p1()), dt: 0.05, until: 40 }),
      )
      expect(summary.errors!.velocity / scale).toBeLessThan(1e-8)
      expect(summary.errors!.pressure / scale ** 2).toBeLessThan(1e-8)
    }
  })
})

test("the pressure on an outflow rises to the normal stress", async () => {
  const velocity = ({ x, y }: Place): number[] => [x, -y]
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, 4] }),
    equations: "stokes",
    viscosity: 0.1,
    boundaries: { top: Boundary.velocity(velocity), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
  })
  for (const scheme of [Schemes.pressureCorrectionStandard, Schemes.pressureCorrectionRotational]) {
    const { fields } = await Simulation.runPromise(
      Simulation.make({ flow, scheme: scheme(Fem.p2p1()), dt: 0.05, until: 60 }),
    )
    expect(fields.at([1, 0.4]).pressure).toBeCloseTo(0.1, 6)
  }
})

test.each([Fem.p2p1(), Fem.q2q1()])("$name converges on the flow of Ethier and Steinman", async (space) => {
  const [a, d, viscosity] = [Math.PI / 4, Math.PI / 2, 0.1]
  const part = (x: number, y: number, z: number): number =>
    Math.exp(a * x) * Math.sin(a * y + d * z) + Math.exp(a * z) * Math.cos(a * x + d * y)
  const velocity = ({ x, y, z, t }: Place): number[] =>
    [part(x, y, z), part(y, z, x), part(z, x, y)].map((it) => -a * Math.exp(-viscosity * d * d * t) * it)
  const pressure = (place: Place): number => -(Math.hypot(...velocity(place)) ** 2) / 2

  const errors = []
  for (const count of [4, 6, 8]) {
    const domain = Domain.box({ size: [1, 1, 1], cells: [count, count, count] })
    const flow = Flow.make({ domain, viscosity, otherwise: Boundary.velocity(velocity), exact: { velocity, pressure } })
    const scheme = Schemes.pressureCorrectionRotational(space)
    const { summary } = await Simulation.runPromise(Simulation.make({ flow, scheme, dt: 0.005, until: 0.1 }))
    errors.push(summary.errors!)
  }
  for (const [k, ratio] of [6 / 4, 8 / 6].entries()) {
    expect(Math.log(errors[k].velocity / errors[k + 1].velocity) / Math.log(ratio)).toBeGreaterThan(2.9)
    expect(Math.log(errors[k].pressure / errors[k + 1].pressure) / Math.log(ratio)).toBeGreaterThan(1.9)
  }
})
