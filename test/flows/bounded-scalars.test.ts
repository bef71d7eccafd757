import { Boundary, Domain, Fem, Flow, Mac, Scalar, Scheme, Schemes, Stage, Time, Transport } from "leray"
import { describe, expect, it } from "vitest"
import { each, ordersOf, run } from "../support/runs.ts"

const { abs, sin, PI } = Math
const torus = (n) => Domain.box({ size: [1, 1], cells: [n, n], periodic: ["x", "y"] })
const advection = (options) => Scheme.operator(Transport.advection(options))
const alone = (time, space = Mac.grid()) =>
  Scheme.on(space).pipe(Scheme.time(time), Scheme.step(Stage.advanceScalars()))
const carried = (domain, T) => Flow.make({ domain, equations: "transport", advection: [1, -1], scalars: { T } })
const block = ({ x, y }) => Number(abs(x - 0.5) < 0.25 && abs(y - 0.5) < 0.25)
const dye = (diffusivity = 0) => carried(torus(32), { diffusivity, initial: block, exact: block })

function statistics({ values }) {
  const mean = values.reduce((sum, value) => sum + value) / values.length
  return { least: Math.min(...values), most: Math.max(...values), mean }
}

describe("a bounded advection", () => {
  it.each([
    ["Runge–Kutta", Time.rk3()],
    ["BDF2", Time.bdf(2)],
    ["Adams–Bashforth", Time.adamsBashforth2()],
  ])("carries a block round under %s, and keeps its range, its integral and its top", async (_, time) => {
    const { fields, summary } = await run({ flow: dye(), scheme: alone(time), until: 1 })
    const { least, most, mean } = statistics(fields.scalars.T)
    expect(least).toBeGreaterThanOrEqual(0)
    expect(most).toBeLessThanOrEqual(1)
    expect(most).toBeGreaterThan(0.99)
    expect(mean).toBeCloseTo(0.25, 13)
    // First-order upwinding is centred advection with the diffusivity |u| h/2.
    const upwind = await run({ flow: dye(1 / 64), scheme: alone(time), until: 1 })
    expect(summary.errors.T).toBeLessThan(0.6 * upwind.summary.errors.T)
  })

  it("is the default only where diffusion is slight, and can be chosen by name", async () => {
    const cases = [
      [1e-4, {}],
      [1e-4, { bounded: false }],
      [2e-3, {}],
      [2e-3, { bounded: ["T"] }],
    ]
    const wiggles = await each(cases, async ([diffusivity, options]) => {
      const scheme = alone(Time.rk3()).pipe(advection(options))
      return statistics((await run({ flow: dye(diffusivity), scheme, until: 0.1 })).fields.scalars.T).least < 0
    })
    expect(wiggles).toEqual([false, true, true, false])
  })

  it("is of second order on a smooth wave", async () => {
    const exact = ({ x, y, t }) => sin(2 * PI * (x - t)) * sin(2 * PI * (y + t))
    const runs = await each([16, 32, 64], (n) => {
      return run({ flow: carried(torus(n), { diffusivity: 0, exact }), scheme: alone(Time.rk3()), until: 0.25 })
    })
    for (const order of ordersOf(runs.map(({ summary }) => summary.errors.T))) expect(order).toBeGreaterThan(1.8)
  })

  it("lets a front in and out at the right speed", async () => {
    const T = { diffusivity: 0, initial: 0, boundaries: { left: Scalar.value(1) }, otherwise: Scalar.flux(0) }
    const flow = Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [41, 2] }),
      viscosity: 0.01,
      initial: [1, 0],
      boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
      otherwise: Boundary.slip(),
      scalars: { T },
    })
    const [early, late] = await each([0.5, 2], async (until) =>
      statistics((await run({ flow, until })).fields.scalars.T),
    )
    expect(early.mean).toBeCloseTo(0.5, 10)
    expect(early.least).toBeGreaterThanOrEqual(0)
    expect(Math.max(early.most, late.most)).toBeLessThanOrEqual(1)
    expect(late.least).toBeCloseTo(1, 8)
  })

  it.each([[[24, 12]], [[12, 6, 5]]])("keeps the range and the mass of a lock exchange on %j cells", async (cells) => {
    const buoyancy = [0, -1, 0.2].slice(0, cells.length)
    const salt = { diffusivity: 0, initial: ({ x }) => Number(x < 1), otherwise: Scalar.flux(0), buoyancy }
    const domain = Domain.box({ size: [2, 1, 1].slice(0, cells.length), cells })
    const flow = Flow.make({ domain, viscosity: 1e-3, otherwise: Boundary.wall(), scalars: { salt } })
    const { fields } = await run({ flow, until: 3 })
    const { least, most, mean } = statistics(fields.scalars.salt)
    expect(least).toBeGreaterThanOrEqual(0)
    expect(most).toBeLessThanOrEqual(1)
    expect(mean).toBeCloseTo(0.5, 12)
    expect(fields.scalars.salt.at([1.5, 0.1, 0.5].slice(0, cells.length))).toBeGreaterThan(0.8)
  })

  it.each([
    [() => advection({ bounded: true, form: "skew" }), "explicit and not skew"],
    [() => advection({ bounded: "T" }), 'the names of scalars, such as ["dye"]'],
    [() => alone(Time.rk3()).pipe(advection({ bounded: ["t"] })), 'Did you mean "T"?'],
    [() => alone(Time.rk3(), Fem.p1()).pipe(advection({ bounded: true })), "Use Mac.grid()"],
    [() => Schemes.macRk3(Mac.grid()), "Use the scheme transport-bdf2"],
  ])("is refused with the reason, case %#", async (schemeOf, reason) => {
    await expect((async () => run({ flow: dye(), scheme: schemeOf(), until: 1 }))()).rejects.toThrow(reason)
  })
})
