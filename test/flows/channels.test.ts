// Open sides mean the same under every scheme and on every space.

import { describe, expect, it } from "vitest"
import { Boundary, Domain, Flow, Mac, Monitor, Schemes } from "leray"
import { each, ordersOf, run, schemeOf } from "../support/runs.ts"

const incremental = ["van-kan", "pressure-correction-standard", "pressure-correction-rotational"]
const pairs = [
  ["mac-rk3", "mac"],
  ["kim-moin", "mac"],
  ...["mac", "p2p1"].flatMap((space) => incremental.map((id) => [id, space])),
]

// Water-like density, so that a pressure that is not divided by it shows. The peak speed is 1.
const density = 1000
const viscosity = 0.5
const length = 2
const drop = 8 * density * viscosity * length
const parabola = ({ y }) => [4 * y * (1 - y), 0]

function channel(boundaries, cells, outlet = 0) {
  return Flow.make({
    domain: Domain.box({ size: [length, 1], cells }),
    viscosity,
    density,
    boundaries,
    otherwise: Boundary.wall(),
    initial: [0, 0],
    exact: { velocity: parabola, pressure: ({ x }) => outlet + drop * (1 - x / length) },
  })
}

const monitors = { out: Monitor.flux("right"), drag: Monitor.force("bottom"), middle: Monitor.pressure([1, 0.3]) }
const until = { steady: 1e-8, latest: 60 }

/** P2 holds the parabola. On MAC the ghost rule lifts it by h², which is 1/64 here. */
function expectPoiseuille({ summary }, space, outlet = 0) {
  const slack = space === "mac" ? 1 / 64 : 0
  expect(summary.status).toBe("steady")
  expect(summary.errors.velocity).toBeLessThan(1.001 * slack + 1e-6)
  expect(Math.abs(summary.monitors.out - 2 / 3)).toBeLessThan(1.5 * slack + 1e-6)
  expect(Math.abs(summary.monitors.middle - outlet - drop / 2) / drop).toBeLessThan(slack + 1e-6)
  expect(Math.abs(summary.monitors.drag[0] / (drop / 2) - 1)).toBeLessThan(3 * slack + 1e-6)
}

describe("a channel that is driven by pressure", () => {
  const ends = { left: Boundary.pressure(1e5 + drop), right: Boundary.pressure(1e5) }

  it.each(pairs)("gives its parabola under %s on %s", async (id, space) => {
    const flow = channel(ends, space === "mac" ? [6, 8] : [4, 3], 1e5)
    const result = await run({ flow, scheme: schemeOf(id, space), until, monitors })
    expectPoiseuille(result, space, 1e5)
    expect(result.summary.errors.pressure / drop).toBeLessThan(1e-6)
  })

  it.each(["mac", "p2p1"])(
    "slips by δt ∇p under chorin on %s, which has no pressure in its predictor",
    async (space) => {
      const flow = channel(ends, space === "mac" ? [6, 8] : [4, 3], 1e5)
      for (const dt of [2e-3, 5e-4]) {
        const { summary } = await run({ flow, scheme: schemeOf("chorin", space), until, dt })
        const slip = summary.errors.velocity - (space === "mac" ? 1 / 64 : 0)
        expect(slip / ((dt * drop) / (density * length))).toBeCloseTo(1, 1)
      }
    },
  )

  it("converges to it at order 2 on MAC", async () => {
    const runs = await each([4, 8, 16], (n) => run({ flow: channel(ends, [4, n], 1e5), until, monitors }))
    for (const order of ordersOf(runs.map(({ summary }) => summary.errors.velocity))) expect(order).toBeCloseTo(2, 3)
    expectPoiseuille(runs[1], "mac", 1e5)
  })
})

describe("a channel with an inflow and an outflow", () => {
  const ends = { left: Boundary.velocity(parabola), right: Boundary.outflow() }

  it.each(pairs)("gives Poiseuille flow under %s on %s", async (id, space) => {
    const cells = space === "mac" ? [8, 8] : [4, 3]
    // Without the rotational term the pressure settles very slowly where ν δt ≫ h², so the step is given.
    const options = { flow: channel(ends, cells), scheme: schemeOf(id, space), dt: 0.005, until, monitors }
    expectPoiseuille(await run(options), space)
  })
})

describe("a projected MAC field", () => {
  const inflow = Boundary.velocity(({ y, z, t }) => [1 + Math.sin(3 * y + z + t), y, t])
  const sides = { left: inflow, right: Boundary.outflow(), top: Boundary.pressure(1), bottom: Boundary.slip() }

  it.each(["mac-rk3", "kim-moin", "chorin", ...incremental])("has no divergence under %s", async (id) => {
    const flow = Flow.make({
      domain: Domain.box({ size: [1.3, 0.7, 1], cells: [11, 7, 5], origin: [-1, 0, 2] }),
      viscosity: 0.02,
      boundaries: sides,
      otherwise: Boundary.wall(),
    })
    const { summary } = await run({ flow, scheme: schemeOf(id, "mac"), dt: 0.004, until: 0.1 })
    expect(summary.maxDivergence).toBeLessThan(1e-12)
  })

  it("has none in a closed box whose boundary data is only sampled", async () => {
    const domain = Domain.box({ size: [1, 1.4], cells: [13, 17] })
    const flow = Flow.manufactured({ domain, viscosity: 0.1, streamFunction: "exp(x) sin(3y + t)", pressure: "x y" })
    const { summary } = await run({ flow, scheme: Schemes.macRk3(Mac.grid()), until: 0.05 })
    expect(summary.maxDivergence).toBeLessThan(1e-12)
  })
})
