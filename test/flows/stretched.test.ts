import { Boundary, Domain, Fem, Flow, Mac, Monitor, Poisson, Scheme, Schemes, Simulation } from "leray"
import { Stretch, Viscosity } from "leray"
import { describe, expect, it } from "vitest"
import { expectBetween } from "../support/figures.ts"
import { each, ordersOf, run, schemeOf } from "../support/runs.ts"

const { sin, cos, exp, PI } = Math

describe("laws of stretching", () => {
  const widths = (law, n = 400) => Array.from({ length: n }, (_, i) => law((i + 1) / n) - law(i / n))
  const narrowestAt = (law) => (widths(law).indexOf(Math.min(...widths(law))) + 0.5) / 400

  it("have the ratios that they state", () => {
    const ratio = (law) => Math.max(...widths(law)) / Math.min(...widths(law))
    expect(ratio(Stretch.tanh(2)) / Math.cosh(2) ** 2).toBeCloseTo(1, 1)
    expect(ratio(Stretch.geometric(7, { toward: "high" })) / 7).toBeCloseTo(1, 1)
    expect(Stretch.cosine()(0.3)).toBeCloseTo((1 - cos(0.3 * PI)) / 2, 14)
  })

  it("crowd the cells where they are told to", () => {
    expect(narrowestAt(Stretch.tanh(2, { toward: "low" }))).toBeLessThan(0.01)
    expect(narrowestAt(Stretch.cosine({ toward: "high" }))).toBeGreaterThan(0.99)
    const law = Stretch.sinh(3, { around: 0.2 })
    expect(law(narrowestAt(law))).toBeCloseTo(0.2, 2)
  })
})

it("a decaying vortex is second order on stretched cells, in its fields, its vorticity and its force", async () => {
  const viscosity = 0.1
  const decay = (t) => exp(-2 * viscosity * t)
  const exact = {
    velocity: ({ x, y, t }) => [sin(x) * cos(y) * decay(t), -cos(x) * sin(y) * decay(t)],
    pressure: ({ x, y, t }) => ((cos(2 * x) + cos(2 * y)) * decay(t) ** 2) / 4,
  }
  const stretch = { x: Stretch.geometric(3, { toward: "low" }), y: Stretch.tanh(1) }
  const errors = await each([12, 24, 48], async (n) => {
    const domain = Domain.box({ size: [2, 1.5], cells: [n, n], stretch })
    const flow = Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
    const { summary, fields } = await run({ flow, until: 0.5, monitors: { top: Monitor.force("top") } })
    const points = Array.from({ length: 200 }, (_, k) => [2 * ((k * Math.SQRT2) % 1), 1.5 * ((k * Math.sqrt(3)) % 1)])
    const spin = points.map(([x, y]) => fields.vorticity.at([x, y]) - 2 * sin(x) * sin(y) * decay(0.5))
    // On the top, the mean of the pressure cancels all but this, and the viscous stress is −2ν ∂v/∂y.
    const force = 2 * ((cos(3) - sin(3) / 3) / 4) * decay(0.5) ** 2 + 2 * viscosity * sin(2) * cos(1.5) * decay(0.5)
    return { ...summary.errors, spin: Math.hypot(...spin), force: Math.abs(summary.monitors.top[1] - force) }
  })
  for (const key of ["velocity", "pressure", "force"])
    expectBetween(ordersOf(errors.map((it) => it[key])), 1.7, Infinity)
  // The shear on a wall is a difference over half a cell.
  expectBetween(ordersOf(errors.map((it) => it.spin)), 1.3, 2.6)
})

describe("viscosity that is implicit along one axis", () => {
  const domain = Domain.box({ size: [2, 1], cells: [8, 24], periodic: ["x"], stretch: { y: Stretch.tanh(2) } })
  const initial = ({ x, y }) => [sin(PI * y) * (1 + cos(PI * x)), 0]
  const flow = Flow.make({ domain, viscosity: 0.05, initial, otherwise: Boundary.wall() })
  const monitors = { energy: Monitor.energy() }

  it("gives the explicit scheme's flow in a tenth of the steps", async () => {
    const [explicit, implicit] = await each(["mac-rk3", "mac-rk3-semi-implicit"], async (id) => {
      return (await run({ flow, scheme: schemeOf(id, "mac"), until: 1, monitors })).summary
    })
    expect(implicit.monitors.energy / explicit.monitors.energy).toBeCloseTo(1, 3)
    expect(implicit.steps).toBeLessThan(explicit.steps / 10)
  })

  it("is refused without that axis, or without a grid", () => {
    const along = (axis, space) => Schemes.vanKan(space).pipe(Scheme.operator(Viscosity.implicitAlong(axis)))
    expect(() => Simulation.make({ flow, until: 1, scheme: along("z", Mac.grid()) })).toThrow(/2D box lacks/)
    expect(() => Simulation.make({ flow, until: 1, scheme: along("y", Fem.p2p1()) })).toThrow(/needs the axes of Mac/)
  })

  it("has a pressure that geometric multigrid refuses, and algebraic multigrid solves", async () => {
    const by = (solver) => Schemes.macRk3SemiImplicit(Mac.grid()).pipe(Scheme.poisson(solver))
    const energy = async (solver) =>
      (await run({ flow, scheme: by(solver), dt: 0.02, until: 0.1, monitors })).summary.monitors.energy
    await expect(energy(Poisson.geometricMultigrid())).rejects.toThrow(/of an even grid. Use Poisson.multigrid/)
    expect(await energy(Poisson.multigrid())).toBeCloseTo(await energy(Poisson.fft()), 9)
  })
})

describe("a constant flow rate", () => {
  const domain = Domain.box({ size: [1, 2], cells: [4, 16], periodic: ["x"], stretch: { y: Stretch.tanh(1) } })
  const options = { domain, viscosity: 0.5, density: 3, bulkVelocity: { x: 2 }, otherwise: Boundary.wall() }
  const monitors = { drive: Monitor.drivingForce(), wall: Monitor.force("bottom") }

  it.each([
    ["mac-rk3", "mac", 0.02],
    ["mac-rk3-semi-implicit", "mac", 0.02],
    ["pressure-correction-rotational", "p2p1", 1e-6],
  ])("gives Poiseuille's flow under %s on %s, with a force that the walls balance", async (id, space, tolerance) => {
    const until = { steady: 1e-8, latest: 5 }
    const { summary, fields } = await run({ flow: Flow.make(options), scheme: schemeOf(id, space), until, monitors })
    const { drive, wall } = summary.monitors
    expect(Math.abs(drive[0] / 3 - 1)).toBeLessThan(tolerance)
    expect(Math.abs(fields.velocity.at([0.3, 1])[0] / 3 - 1)).toBeLessThan(tolerance)
    expect(wall[0]).toBeCloseTo(3 * drive[0], 5)
  })

  it("holds at every step of an unsteady flow, and keeps the third order of mac-rk3", async () => {
    const initial = ({ x, y }) => [sin(PI * y) * cos(2 * PI * x), y * (2 - y) * sin(2 * PI * x)]
    const flow = Flow.make({ ...options, viscosity: 0.01, initial })
    const ends = await each([8, 16, 32, 64], async (steps) => {
      const { fields } = await run({ flow, dt: 0.2 / steps, until: 0.2 })
      expect(fields.streamFunction.at([0.5, 2])).toBeCloseTo(4, 12)
      return fields.velocity.at([0.3, 0.4])[0]
    })
    expectBetween(ordersOf(ends.slice(1).map((end, k) => Math.abs(end - ends[k]))), 2.7, 3.4)
  })

  it("is refused where it cannot be held", () => {
    expect(() => Flow.make({ ...options, bulkVelocity: { y: 1 } })).toThrow(/needs a box that is periodic along y/)
    const on = (scheme, changes = {}) =>
      Simulation.make({ flow: Flow.make({ ...options, ...changes }), until: 1, scheme, monitors })
    expect(() => on(schemeOf("steady-newton", "p2p1"))).toThrow(/no stage of this scheme holds one/)
    expect(() => on(undefined, { bulkVelocity: undefined })).toThrow(/Give it a bulkVelocity/)
  })
})
