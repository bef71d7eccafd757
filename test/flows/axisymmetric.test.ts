import { chooseScheme } from "@leray/schemes"
import { Boundary, Domain, Fem, Flow, Mac, Monitor, Scheme, Schemes, Viscosity } from "leray"
import { describe, expect, test } from "vitest"
import { each, ordersOf, run, withPlan } from "../support/runs.ts"

const { PI } = Math
const pipe = (cells = [4, 3]) => Domain.box({ size: [2, 0.5], cells })
const coupled = (space, viscosity = Viscosity.laplacian()) =>
  Schemes.bdf2Coupled(space).pipe(Scheme.operator(viscosity))

describe("Hagen–Poiseuille flow", () => {
  // u = Δp (R² − r²) / (4 μ L), with Δp = 3, R = ½, L = 2, ρ = 2 and μ = 0.2.
  const exact = { velocity: ({ y }) => [1.875 * (0.25 - y * y), 0], pressure: ({ x }) => 3 - 1.5 * x }
  const ends = {
    "between two pressures": { left: Boundary.pressure(3), right: Boundary.pressure(0) },
    "from an inflow to an outflow": { left: Boundary.velocity(exact.velocity), right: Boundary.outflow() },
  }
  const cases = Object.keys(ends).flatMap((end) =>
    ["p2p1", "q2q1", "q2p1"].flatMap((space) =>
      ["laplacian", "stress", "divCurl"].map((form) => ({ end, space, form })),
    ),
  )

  test.each(cases)("is exact $end on $space with $form viscosity", async ({ end, space, form }) => {
    const boundaries = { ...ends[end], bottom: Boundary.axis(), top: Boundary.wall() }
    const { summary } = await run({
      flow: Flow.make({ domain: pipe(), axisymmetric: true, viscosity: 0.1, density: 2, boundaries, exact }),
      scheme: Schemes.pressureCorrectionRotational(Fem[space]()).pipe(Scheme.operator(Viscosity[form]())),
      dt: 0.1,
      until: 0.3,
      monitors: { flux: Monitor.flux("right"), drag: Monitor.force("top"), energy: Monitor.energy() },
    })
    const { flux, drag, energy } = summary.monitors
    expect(summary.errors.velocity).toBeLessThan(1e-10)
    expect(summary.errors.pressure).toBeLessThan(1e-9)
    expect(flux).toBeCloseTo((PI * 3 * 0.5 ** 4) / (8 * 0.2 * 2), 10)
    expect(drag[0]).toBeCloseTo(3 * PI * 0.25, 8)
    expect(drag[1]).toBe(0)
    expect(energy).toBeCloseTo((1.875 * 0.25) ** 2 / 6, 10)
  })
})

describe("a manufactured flow with a radial velocity", () => {
  // From Stokes's stream function ψ = y² cos(y²) sin(2x + 1).
  const flowOn = (n, inner) =>
    Flow.manufactured({
      domain: Domain.box({ size: [1, 1], origin: [0, inner], cells: [n, n] }),
      axisymmetric: true,
      viscosity: 0.5,
      velocity: ["(2 cos(y^2) - 2 y^2 sin(y^2)) sin(2 x + 1)", "-2 y cos(y^2) cos(2 x + 1)"],
      pressure: "cos(2 y) sin(x)",
      boundaries: inner === 0 ? { bottom: Boundary.axis() } : {},
    })

  test.each([
    { space: "p2p1", form: "laplacian", inner: 0, order: 3 },
    { space: "q2q1", form: "stress", inner: 0, order: 3 },
    { space: "q2p1", form: "divCurl", inner: 0, order: 3 },
    { space: "q2p1", form: "laplacian", inner: 0.3, order: 3 },
    { space: "p1isoP2", form: "stress", inner: 0, order: 2 },
    { space: "q1p0", form: "laplacian", inner: 0, order: 2 },
  ])("has order $order on $space with $form viscosity, from y = $inner", async ({ space, form, inner, order }) => {
    const scheme = coupled(Fem[space](), Viscosity[form]())
    const errors = await each([4, 8, 16], async (n) => {
      const { summary } = await run({ flow: flowOn(n, inner), scheme, dt: 10, until: 30 })
      return summary.errors
    })
    expect(ordersOf(errors.map((it) => it.velocity)).at(-1)).toBeGreaterThan(order - 0.15)
    expect(ordersOf(errors.map((it) => it.pressure)).at(-1)).toBeGreaterThan(order - 1.15)
  })
})

describe("the input", () => {
  const options = { domain: pipe(), axisymmetric: true, viscosity: 1, otherwise: Boundary.wall() }
  const flow = Flow.make({ ...options, boundaries: { bottom: Boundary.axis() } })

  test("has the volume of the whole revolution, on finite elements by default", async () => {
    const scheme = chooseScheme({ flow })
    expect(scheme.space.name).toBe("p2p1")
    expect(await withPlan(flow, scheme, { expectedStep: 1 }, ({ space }) => space.volume)).toBeCloseTo(PI / 2, 13)
  })

  test.each([
    [{}, /side bottom lies on the axis y = 0\. Give it Boundary\.axis\(\)/],
    [{ otherwise: Boundary.axis() }, /side left is Boundary\.axis\(\), but it does not lie on y = 0/],
    [{ axisymmetric: false, boundaries: { bottom: Boundary.axis() } }, /needs axisymmetric: true/],
    [{ domain: Domain.box({ size: [1, 1], origin: [0, -0.5], cells: [2, 2] }) }, /reaches down to y = -0\.5/],
    [{ domain: Domain.box({ size: [1, 1], cells: [2, 2], periodic: ["y"] }) }, /y cannot be periodic/],
    [{ domain: Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] }) }, /must have 2 dimensions/],
  ])("is refused if its axis is wrong: %#", (changes, message) => {
    expect(() => Flow.make({ ...options, ...changes })).toThrow(message)
  })

  test("is refused by the other spaces, and by a lumped Q2", async () => {
    for (const space of [Mac.grid(), Fem.rannacherTurek()]) {
      expect(() => Scheme.check(Schemes.chorin(space), flow)).toThrow(/cannot compute axisymmetric flow/)
    }
    const scheme = Schemes.chorin(Fem.q2q1({ mass: "lumped" }))
    await expect(run({ flow, scheme, dt: 1, until: 1 })).rejects.toThrow(/row sums vanish on the axis/)
  })
})
