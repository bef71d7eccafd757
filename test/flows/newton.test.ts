import { Boundary, Convection, Domain, Fem, Flow, Mac, Scheme, Schemes, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { distance, each, ordersOf, run, withPlan } from "../support/runs.ts"

const cavity = (viscosity, cells) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  })

/** How much each of the first runs of `Stage.solveCoupled` changes the velocity. */
function changesOf(flow, scheme, steps, size) {
  const iterates = []
  let watched
  const afterStage = ({ id }) => id === "Stage.solveCoupled" && iterates.push(watched.next.slice())
  return withPlan(flow, scheme, { expectedStep: 1, afterStage }, (plan) => {
    watched = plan.velocity
    for (let k = 0; k < steps; k++) plan.step(size)
    return iterates.slice(1).map((iterate, k) => distance(iterate, iterates[k]))
  })
}

/** From `start` down to round-off, each change is at most a fixed multiple of the square of the one before. */
function expectQuadratic(changes, start) {
  const late = changes.filter((change) => change < start && change > 1e-8)
  expect(late.length).toBeGreaterThanOrEqual(2)
  for (const change of late) expect(changes[changes.indexOf(change) + 1]).toBeLessThan(50 * change ** 2)
  expect(changes.at(-1)).toBeLessThan(1e-13)
}

test.each([Fem.p2p1(), Fem.q2q1()])("from rest, Newton solves Re 1000 on $name quadratically", async (space) => {
  // Larger changes come from iterations that are still partly Picard's.
  expectQuadratic(await changesOf(cavity(1e-3, 16), Schemes.steadyNewton(space), 12, 0), 1e-3)
})

test("inside a loop, Newton converges quadratically in a long step, also by the midpoint rule", async () => {
  for (const time of [Time.bdf(2), Time.theta(0.5)]) {
    const scheme = Scheme.on(Fem.p2p1()).pipe(
      Scheme.time(time),
      Scheme.operator(Convection.skew({ treatment: "newton" })),
      Scheme.step(Stage.repeat({ times: 7 }, Stage.solveCoupled())),
    )
    expectQuadratic(await changesOf(cavity(4e-3, 10), scheme, 1, 3), 1e-2)
  }
})

const open = (cells, options = {}) =>
  Flow.make({
    domain: Domain.box({ size: cells.map(() => 1), cells }),
    viscosity: 1,
    boundaries: { right: Boundary.outflow() },
    otherwise: Boundary.wall(),
    ...options,
  })

test.each([
  ["skew", Fem.p2p1(), open([3, 2])],
  ["advective", Fem.q2q1(), open([2, 3])],
  ["divergence", Fem.p2p1(), open([2, 1, 2])],
  ["skew", Fem.rannacherTurek(), open([2, 2, 2])],
  ["skew", Fem.p1isoP2(), open([2, 2])],
  [
    "skew",
    Fem.q2q1(),
    open([2, 2], { axisymmetric: true, boundaries: { bottom: Boundary.axis(), right: Boundary.outflow() } }),
  ],
])("the derivative of %s convection, with backflow, is that of its differences", (kind, space, flow) =>
  withPlan(flow, Schemes.steadyNewton(space), { expectedStep: 1 }, ({ arena, vectors, space }) => {
    const form = space.toolkit.convection(space.velocity, kind, { backflow: true })
    const [w, u, moved, difference, product] = [0, 1, 2, 3, 4].map(() => arena.vector(space.velocity.size))
    w.set(w.map((_, i) => Math.sin(i * i + 1)))
    u.set(u.map((_, i) => Math.cos(3 * i * i)))
    for (const step of [1e-6, -1e-6]) {
      vectors.blend(moved, 1, w, step, u)
      form.carry(moved)
      form.add(w, 0.5 / step, difference)
    }
    form.derivative().carry(w)
    form.derivative().set(u, 1, product)
    expect(distance(product, difference)).toBeLessThan(1e-8 * vectors.maxAbs(product))
  }),
)

test.each([Fem.p2p1(), Fem.q2q1()])("Kovasznay's flow at Re 40 has the orders 3 and 2 on $name", async (space) => {
  const rate = 20 - Math.sqrt(400 + 4 * Math.PI ** 2)
  const velocity = ({ x, y }) => [
    1 - Math.exp(rate * x) * Math.cos(2 * Math.PI * y),
    (rate / (2 * Math.PI)) * Math.exp(rate * x) * Math.sin(2 * Math.PI * y),
  ]
  const exact = { velocity, pressure: ({ x }) => -Math.exp(2 * rate * x) / 2 }
  const summaries = await each([8, 16, 32], async (count) => {
    const domain = Domain.box({ origin: [-0.5, -0.5], size: [1.5, 2], cells: [count, count] })
    const otherwise = Boundary.velocity(velocity)
    const flow = Flow.make({ domain, viscosity: 1 / 40, exact, initial: [0, 0], otherwise })
    return (await run({ flow, scheme: Schemes.steadyNewton(space), until: { steady: 1e-10 } })).summary
  })
  const orders = (field) => ordersOf(summaries.map(({ errors }) => errors[field]))
  expect(Math.min(...orders("velocity"))).toBeGreaterThan(2.8)
  expect(Math.min(...orders("pressure"))).toBeGreaterThan(1.8)
  expect(Math.max(...summaries.map(({ steps }) => steps))).toBeLessThan(10)
})

test("Picard finds the same flow in more iterations, and a grid refuses Newton", async () => {
  const solve = (scheme) => run({ flow: cavity(4e-3, 10), scheme, until: { steady: 1e-11 } })
  const [newton, picard] = await each([Schemes.steadyNewton, Schemes.steadyPicard], (make) => solve(make(Fem.p2p1())))
  expect(distance(newton.fields.velocity.values, picard.fields.velocity.values)).toBeLessThan(1e-10)
  expect(picard.summary.steps).toBeGreaterThan(2 * newton.summary.steps)
  await expect(solve(Schemes.steadyNewton(Mac.grid()))).rejects.toThrow(/needs finite elements.*"linearized"/)
})
