import { Boundary, Domain, Fem, Flow, Monitor, Schemes } from "leray"
import { expect, test } from "vitest"
import { maxDistance } from "../support/fields.ts"
import { run } from "../support/runs.ts"
import { record, solveSteady } from "./support.ts"

const sides = ["left", "right", "bottom", "top"]
const monitors = Object.fromEntries(sides.map((side) => [side, Monitor.force(side)]))
const square = (count) => Domain.box({ size: [1, 1], cells: [count, count] })

/** u = (x² + y², −2xy) g and p = (x + y − 1) g, which P2/P1 holds exactly, with μ = 1 and ρ = 2. */
function polynomial(g, rate, { boundaries = {}, advection = undefined } = {}) {
  const velocity = ({ x, y, t }) => [(x * x + y * y) * g(t), -2 * x * y * g(t)]
  function force({ x, y, t }) {
    const [u, v] = advection ?? velocity({ x, y, t })
    return [
      (x * x + y * y) * rate(t) + (2 * x * u + 2 * y * v - 1.5) * g(t),
      -2 * x * y * rate(t) + (0.5 - 2 * y * u - 2 * x * v) * g(t),
    ]
  }
  return Flow.make({
    domain: square(3),
    dynamicViscosity: 1,
    density: 2,
    equations: advection ? "oseen" : "navier-stokes",
    advection,
    boundaries,
    otherwise: Boundary.velocity(velocity),
    force,
    exact: { velocity, pressure: ({ x, y, t }) => (x + y - 1) * g(t) },
  })
}

/** ∫ p n − μ (∇u + ∇uᵀ) n over each side, for g = 1. */
const exact = [0.5, 0, -3.5, 0, 0, -1.5, 0, 2.5]
const forcesOf = (summary) => sides.flatMap((side) => summary.monitors[side])

test.each(["laplacian", "stress", "divCurl"])(
  "no side gets its neighbour's traction under the %s form",
  async (viscosity) => {
    const traction = Boundary.traction(({ y }) => [2 - y, -2 * y])
    for (const boundaries of [{}, { right: traction }]) {
      const flow = polynomial(
        () => 1,
        () => 0,
        { boundaries, advection: [1, 2] },
      )
      const { summary } = await solveSteady(flow, Fem.p2p1(), { viscosity, monitors })
      expect(maxDistance(forcesOf(summary), exact)).toBeLessThan(1e-8)
    }
  },
)

test.each([
  ["bdf2Coupled", 2],
  ["pressureCorrectionRotational", 2],
  ["vanKan", 2],
  ["chorin", 1],
])("the forces of an accelerating flow converge under %s", async (name, order) => {
  const flow = polynomial(Math.cos, (t) => -Math.sin(t))
  async function errorAt(dt) {
    const { summary } = await run({ flow, scheme: Schemes[name](Fem.p2p1()), dt, until: 0.5, monitors })
    return maxDistance(
      forcesOf(summary),
      exact.map((force) => force * Math.cos(0.5)),
    )
  }
  const [coarse, fine] = [await errorAt(1 / 200), await errorAt(1 / 400)]
  expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.2)
})

test("the forces on all sides of a cavity balance the force on its fluid", async () => {
  const flow = Flow.make({
    domain: square(4),
    viscosity: 1,
    equations: "stokes",
    boundaries: { top: Boundary.velocity([1, 0]), bottom: Boundary.slip({ friction: 2 }) },
    otherwise: Boundary.wall(),
    force: ({ x, y }) => [y, 3 * x * x],
  })
  for (const space of [Fem.p2p1(), Fem.p1isoP2()]) {
    const forces = forcesOf((await solveSteady(flow, space, { monitors })).summary)
    const total = [0, 1].map((axis) => forces.reduce((sum, it, k) => sum + (k % 2 === axis ? it : 0), 0))
    expect(maxDistance(total, [0.5, 1])).toBeLessThan(1e-9)
  }
})

test("reading a force at every step does not change the flow", async () => {
  const options = {
    flow: polynomial(Math.cos, (t) => -Math.sin(t)),
    scheme: Schemes.vanKan(Fem.p2p1()),
    dt: 0.1,
    until: 0.5,
  }
  const watched = await record({ ...options, monitors })
  expect(watched.samples).toHaveLength(6)
  // The body force is cubic, so its load is not exact.
  expect(
    maxDistance(
      sides.flatMap((side) => watched.samples[0].readings[side]),
      exact,
    ),
  ).toBeLessThan(1e-5)
  expect(watched.fields.velocity.values).toEqual((await run(options)).fields.velocity.values)
})
