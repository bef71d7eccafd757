import { fileURLToPath } from "node:url"
import { Boundary, Domain, Flow, Poisson, Scheme, Schemes } from "leray"
import { expect, test } from "vitest"
import { waves } from "../../../pipelines/bejanov/waves.ts"
import { maxDistance, randomField, takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"
import { euler, predictorOf, space } from "./support.ts"

const names = ["stream-function", "multiplier", "hybrid"] as const
const meshOf = (name: string) =>
  Domain.gmsh(fileURLToPath(new URL(`../../../pipelines/meshes/${name}.msh`, import.meta.url)))
const box = (options = {}) => Domain.box({ size: [1, 1], cells: [6, 6], ...options })
const flowOf = (domain, boundaries = {}) =>
  Flow.make({ domain, viscosity: 0.1, boundaries, otherwise: Boundary.wall() })

test("only the final velocity is solenoidal, and it has the predictor's tangential components", async () => {
  await withPlan(waves({ cells: 8, cut: "alternating" }), euler, { expectedStep: 0.05 }, (plan) => {
    takeSteps(plan, 100, 0.05)
    const { geometry, maxDivergence, velocity } = plan.space
    const fields = [plan.velocity.past(1), predictorOf(plan)]
    expect(maxDivergence(fields[0])).toBeLessThan(1e-11)
    expectFigures([maxDivergence(fields[1])], "0.093")

    const [own, predicted] = fields.map((field) => velocity.reader.sample(field))
    const { cells } = geometry.blocks[0]
    const changes = Array.from(cells, (a: number, k) => {
      const b = cells[k - (k % 3) + ((k + 1) % 3)]
      const change = (c: number) => own[2 * a + c] + own[2 * b + c] - predicted[2 * a + c] - predicted[2 * b + c]
      const [x, y] = [0, 1].map((c) => geometry.points[2 * b + c] - geometry.points[2 * a + c])
      return { along: Math.abs(change(0) * x + change(1) * y), across: Math.abs(change(0) * y - change(1) * x) }
    })
    expect(Math.max(...changes.map(({ along }) => along))).toBeLessThan(1e-14)
    expect(Math.max(...changes.map(({ across }) => across))).toBeGreaterThan(1e-5)
  })
})

/** Projects a random predictor, with the flow's boundary data, in all three ways. */
function projections(flow, scheme = euler) {
  return withPlan(flow, scheme, { expectedStep: 0.1 }, (plan) => {
    const { predictor, projectors, velocity, multiplier, maxDivergence } = plan.space
    const random = randomField(plan, predictor.layout, 7)
    predictor.layout.constrain(random, 0)
    const [tentative, projected] = [0, 1].map(() => plan.arena.vector(velocity.size))
    predictor.embed(random, tentative)
    velocity.constrain(tentative, 0)
    const results = names.map((name) => {
      projectors[name](plan).project(tentative, projected, plan.arena.vector(multiplier.layout.size))
      return { field: Array.from(projected), left: maxDivergence(projected) / maxDivergence(tentative) }
    })
    const { unknowns } = plan.solverChoices.find(({ equation }) => equation.includes("stream function"))
    return { results, unknowns }
  })
}

const open = Boundary.outflow()
const stream = Boundary.velocity([1, 0])
const graded = { stretch: { x: (s) => (s + s * s) / 2, y: (s) => (2 * s + s ** 3) / 3 }, cut: "alternating" }
const swirl = Boundary.velocity(({ x, y }) => [Math.sin(x) * Math.sin(y), Math.cos(x) * Math.cos(y)])
const all = (condition) => ({ left: condition, right: condition, bottom: condition, top: condition })

test.each([
  ["walls", flowOf(box({ cut: "alternating" })), 25],
  ["walls, on the cross grid", flowOf(box()), 25 + 36],
  ["data whose interpolant has a net flux", flowOf(box(graded), all(swirl)), 25],
  ["an outlet", flowOf(box(graded), { left: stream, right: open }), 25 + 5],
  ["two open sides", flowOf(box(graded), { left: Boundary.pressure(1), right: open }), 25 + 10 + 1],
  ["no closed side", flowOf(box(graded), all(open)), 49 - 1],
  ["a periodic channel", flowOf(box({ ...graded, periodic: ["x"] })), 30 + 1],
  ["a periodic channel with open sides", flowOf(box({ ...graded, periodic: ["x"] }), { bottom: open, top: open }), 42],
  ["a periodic box", flowOf(box({ ...graded, periodic: ["x", "y"] })), 36 - 1 + 2],
])("the three projections agree with %s", async (_name, flow, count) => {
  const { results, unknowns } = await projections(flow)
  expect(unknowns).toBe(count)
  for (const { field, left } of results) {
    expect(maxDistance(field, results[0].field)).toBeLessThan(1e-12)
    expect(left).toBeLessThan(1e-12)
  }
})

test.each([
  ["a hole", () => flowOf(meshOf("square-cylinder"), { inlet: stream, outlet: open, sides: Boundary.slip() })],
  [
    "a hole that is a source",
    () => flowOf(meshOf("square-cylinder"), { cylinder: Boundary.velocity(({ x, y }) => [x, y]), outlet: open }),
  ],
  ["a round hole with slip", () => flowOf(meshOf("cylinder"), { cylinder: Boundary.slip(), outlet: open })],
  ["a round hole that is open", () => flowOf(meshOf("cylinder"), { cylinder: Boundary.pressure(1), outlet: open })],
])("they agree on a mesh with %s", async (_name, flow) => {
  const { results } = await projections(flow())
  for (const { field, left } of results) {
    expect(maxDistance(field, results[0].field)).toBeLessThan(1e-10)
    expect(left).toBeLessThan(1e-10)
  }
})

test("the stream function leaves no divergence even if its solver stops early", async () => {
  const { results } = await projections(flowOf(box()), euler.pipe(Scheme.poisson(Poisson.cg({ tolerance: 1e-3 }))))
  expect(results[0].left).toBeLessThan(1e-13)
  expect(results[1].left).toBeGreaterThan(1e-8)
})

test("a run is the same under each of them", async () => {
  const [first, ...others] = await each(names, (projection) =>
    withPlan(
      waves({ cells: 6, cut: "cross" }),
      Schemes.bejanovP1CrRotational(space, { projection }),
      { expectedStep: 0.05 },
      (plan) => {
        takeSteps(plan, 10, 0.05)
        return [...plan.velocity.past(1), ...plan.pressure().past(1)]
      },
    ),
  )
  for (const other of others) expect(maxDistance(other, first)).toBeLessThan(1e-12)
})
