import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Stabilizer } from "leray"
import { expect, test } from "vitest"
import { each, ordersOf } from "../support/runs.ts"
import { afterOneStep, interpolant, steadyWith, valueOf, withTerms } from "../support/stabilized.ts"

const revolved = (cells, velocity, pressure, inner = 0) =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1], origin: [0, inner], cells: [cells, cells] }),
    axisymmetric: true,
    viscosity: 0.1,
    equations: "oseen",
    advection: ["1 - 2 x", "y"],
    velocity,
    pressure,
    boundaries: inner === 0 ? { bottom: Boundary.axis() } : {},
  })

const variants = ["gradient", "streamline", "nodal-filter", "low-regularity", "least-squares"]
const stabilizers = [
  Stabilizer.asgs(),
  Stabilizer.orthogonalSubscales(),
  Stabilizer.orthogonalSubscales({ termByTerm: true }),
  Stabilizer.pressureGradientProjection(),
  ...variants.map((variant) => Stabilizer.localProjection({ variant })),
].map((stabilizer) => ({ name: stabilizer.label, stabilizer }))

const errorOf = (flow, space, stabilizer) =>
  afterOneStep(flow, steadyWith(space, stabilizer), (plan) => errorsOf(plan).velocity)

// Only with the hoop terms is this flow solenoidal, and its residual zero.
test.each(stabilizers.filter(({ name }) => /asgs|least-squares/.test(name)))(
  "$name is exact for a quadratic flow",
  async ({ stabilizer }) => {
    const flow = revolved(2, ["y^2 - x^2", "x y"], "x y")
    expect(await errorOf(flow, Fem.q2q2(), stabilizer)).toBeLessThan(1e-12)
  },
)

test.each(stabilizers)("$name keeps the order of Q1 in a flow with a radial velocity", async ({ stabilizer }) => {
  const velocity = ["(2 cos(y^2) - 2 y^2 sin(y^2)) sin(2 x + 1)", "-2 y cos(y^2) cos(2 x + 1)"]
  // As in the plane, ASGS nears its order later: linear elements have no νΔu to put in the residual.
  const grids = stabilizer.id === "Stabilizer.asgs" ? [32, 64] : [8, 16]
  const errors = await each(grids, (cells) =>
    errorOf(revolved(cells, velocity, "cos(2 y) sin(x)"), Fem.q1q1(), stabilizer),
  )
  expect(ordersOf(errors)[0]).toBeGreaterThan(1.8)
})

test.each([
  { operator: "velocity-gradient", density: 2 },
  { operator: "divergence", density: 4 },
])("the $operator of (0, r) has the square $density", ({ operator, density }) => {
  const stabilizer = Stabilizer.fromTerms({ operator, weight: 1, fluctuation: "none" })
  return withTerms(revolved(2, [1, 0], 0, 0.5), Fem.q1q1(), stabilizer, (plan, terms) => {
    const { velocity, volume } = plan.space
    const field = interpolant(plan, velocity, ({ y }) => [0, y])
    expect(valueOf(plan, terms, [velocity, field]) / volume).toBeCloseTo(density, 12)
  })
})

test("a lumped projection is refused on Q2, whose row sums vanish on the axis", async () => {
  const run = errorOf(revolved(2, [1, 0], 0), Fem.q2q2(), Stabilizer.pressureGradientProjection({ mass: "lumped" }))
  await expect(run).rejects.toThrow(/row sums vanish on the axis/)
})
