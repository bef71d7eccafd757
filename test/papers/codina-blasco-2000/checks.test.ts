// Codina and Blasco 2000, Comput. Methods Appl. Mech. Engrg. 182, 277–300. The paper has only figures, so the values are
// an independent implementation's.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Stabilizer } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { vortex } from "../../../pipelines/codina-blasco-2000/taylor-vortex.ts"
import { maxDistance, randomField } from "../../support/fields.ts"
import { asGiven, cavityOf, combination, marched, ontoInnerNodes, square } from "../../support/pgp.ts"
import { velocityGap, velocityOf } from "../../support/pgp.ts"
import { each, ordersOf, withPlan } from "../../support/runs.ts"
import { asymmetryOf, blockOf, galerkinPressure, gapOf, gradientError, interpolant } from "../../support/stabilized.ts"
import { nullityOf, spectrumOf, valueOf, withTerms } from "../../support/stabilized.ts"

const viscosity = 0.1
const picard = { times: 1 }
const projection = (options = {}) =>
  Stabilizer.pressureGradientProjection({ tau: 1 / 120, weighting: "root", ...options })
const closed = (domain) => Flow.make({ domain, viscosity, otherwise: Boundary.wall() })
const timingOf = (name) => (name.endsWith("Explicit") ? "lagged" : "implicit")

/** A scheme on Q1, with a constant α². */
const withConstant = (name, options = {}) =>
  asGiven(Schemes[name](Fem.q1q1(), options), Scheme.stabilizer(projection({ timing: timingOf(name) })))

test.each([
  ["pgpMonolithicExplicit", 1e-4, 0],
  ["pgpMonolithicExplicit", 100, 0],
  ["pgpMonolithicImplicit", 1e-4, 1],
  ["pgpMonolithicImplicit", 100, 1],
])("%s has the energy identity (58) at δt = %f", (name, dt, beta) =>
  withPlan(closed(square(10)), withConstant(name), { expectedStep: dt }, (plan) => {
    const { velocity, pressure, toolkit } = plan.space
    const orthogonal = projection().build(plan)
    for (const term of orthogonal) term.carry(plan.velocity.past(1), 0)
    const diffusion = (layout, weight, x) => valueOf(plan, [{ form: toolkit.diffusion(layout), weight }], [layout, x])
    // ‖α∇p − ξ‖² and ‖ξ‖², which add up to ‖α∇p‖².
    const rest = (p) => valueOf(plan, orthogonal, [pressure, p])
    const projected = (p) => diffusion(pressure, 1 / 120, p) - rest(p)
    const mass = (u) => velocity.inner(u, u)
    plan.velocity.past(1).set(randomField(plan, velocity, 7))
    for (let step = 0; step < 3; step++) {
      const [u0, p0] = [plan.velocity, plan.pressure()].map((field) => combination(plan, [1, field.past(1)]))
      plan.step(dt)
      const [u, p] = [plan.velocity.past(1), plan.pressure().past(1)]
      const terms = [
        mass(u) + mass(combination(plan, [1, u], [-1, u0])) + 2 * dt * (diffusion(velocity, viscosity, u) + rest(p)),
        -mass(u0),
        (1 - beta) * dt * (projected(p) + projected(combination(plan, [1, p], [-1, p0]))),
        -(1 - beta) * dt * projected(p0),
      ]
      expect(Math.abs(terms.reduce((sum, term) => sum + term)) / Math.max(...terms)).toBeLessThan(1e-10)
    }
  }),
)

describe("the pressure block B, on 9 × 9 nodes,", () => {
  const withBlock = (domain, space, stabilizer, use) =>
    withTerms(closed(domain), space, stabilizer, (plan, terms) =>
      use(blockOf(plan, terms, plan.space.pressure, plan.space.pressure), plan),
    )

  test.each([
    ["q1q1", 8, 4],
    ["p1p1", 8, 3],
    ["q2q2", 4, 36],
    ["p2p2", 4, 19],
  ])("on %s with %i² cells has a kernel of dimension %i, and ends the spurious modes", (name, cells, dimension) =>
    withBlock(square(cells), Fem[name](), projection(), (block, plan) => {
      expect(asymmetryOf(block)).toBeLessThan(1e-13)
      expect(spectrumOf(block)[0]).toBeGreaterThan(-1e-13 * block.norm())
      expect(nullityOf(block)).toBe(dimension)
      expect(nullityOf(galerkinPressure(plan))).toBe(8)
      expect(nullityOf(galerkinPressure(plan).add(block))).toBe(1)
    }),
  )

  test("would have only the constants as a plain Laplacian, or with boundary conditions on ξ", async () => {
    const laplacian = Stabilizer.fromTerms({ operator: "pressure-gradient", weight: 1 / 120, fluctuation: "none" })
    const faulty = [laplacian, ontoInnerNodes(projection())]
    expect(await each(faulty, (it) => withBlock(square(8), Fem.q1q1(), it, nullityOf))).toEqual([1, 1])
  })

  test("on a graded mesh is symmetric or exact for a linear pressure, as its weighting decides", async () => {
    const graded = Domain.box({ size: [1, 1], cells: [8, 8], stretch: { x: (s) => s * s, y: (s) => s * s } })
    const [root, plain] = await each(["root", "plain"], (weighting) =>
      withBlock(
        graded,
        Fem.q1q1(),
        projection({ weighting, tau: ({ longest }) => longest ** 2 / 4 }),
        (block, plan) => {
          const linear = Matrix.columnVector([...interpolant(plan, plan.space.pressure, ({ x, y }) => x + 2 * y)])
          return { asymmetry: asymmetryOf(block), error: block.mmul(linear).abs().max() / Matrix.abs(block).max() }
        },
      ),
    )
    expect(root.asymmetry).toBeLessThan(1e-15)
    expect(root.error).toBeCloseTo(2.6e-3, 4)
    expect(plain.asymmetry).toBeGreaterThan(1e-3)
    expect(plain.error).toBeLessThan(1e-14)
  })
})

const lid = ({ x }) => 16 * (x * (1 - x)) ** 2
const stokes = cavityOf(10, viscosity, lid, { equations: "stokes" })
const steady = Schemes.pgpSteady(Fem.q1q1()).pipe(Scheme.stabilizer(projection()))

test.each([
  ["pgpMonolithicExplicit", {}, 0, 1e-10],
  ["pgpFractionalExplicit", {}, 0, 1e-10],
  ["pgpFractionalImplicit", {}, 0, 1e-10],
  ["pgpFractionalExplicit", { incremental: false }, 1.9e-2, 5e-4],
])("the steady state of %s with %o is %f from that of the steady scheme", async (name, options, gap, tolerance) => {
  const reference = await marched(stokes, steady, 1, 1, velocityOf)
  const scheme = withConstant(name, { ...options, picard })
  const measured = maxDistance(await marched(stokes, scheme, 2000, 0.005, velocityOf), reference)
  expect(Math.abs(measured - gap)).toBeLessThan(tolerance)
})

test("the splitting error is of second order only with the pressure in the predictor, eq. 30", async () => {
  const flow = cavityOf(10, viscosity, (place) => lid(place) * place.t ** 2, { equations: "stokes" })
  const errors = await each([128, 256, 512], async (steps) => {
    const after = (name, options, use) =>
      marched(flow, withConstant(name, { ...options, picard }), steps, 1 / steps, use)
    const reference = await after("pgpMonolithicExplicit", {}, velocityOf)
    const gap = (plan) => velocityGap(plan, velocityOf(plan), reference)
    return each([true, false], (incremental) => after("pgpFractionalExplicit", { incremental }, gap))
  })
  const [incremental, total] = [0, 1].map((k) => errors.map((pair) => pair[k]))
  expect(gapOf(incremental, [1.88e-4, 4.96e-5, 1.27e-5]), String(incremental)).toBeLessThan(0.01)
  expect(Math.min(...ordersOf(incremental))).toBeGreaterThanOrEqual(1.8)
  expect(gapOf(total, [5.9e-3, 3.6e-3, 2.2e-3]), String(total)).toBeLessThan(0.03)
})

test("without the stabilizer, the pressure grows as the step falls", async () => {
  const slopeOf = (plan) => gradientError(plan.space.pressure, plan.pressure().past(1))
  const unstabilized = (incremental) => asGiven(Schemes.fractionalUnstabilized(Fem.q1q1(), { incremental, picard }))
  const schemes = [unstabilized(false), unstabilized(true), withConstant("pgpFractionalExplicit", { picard })]
  const slopes = await each([1e2, 1e3, 1e4], (steps) =>
    each(schemes, (it) => marched(stokes, it, steps, 1 / steps, slopeOf)),
  )
  const expected = [1.2, 12.3, 1.956, 2.16, 1.08e3, 1.956, 11.8, 1.08e5, 1.956]
  expect(gapOf(slopes.flat(), expected), String(slopes)).toBeLessThan(0.01)
  expect(await marched(stokes, steady, 1, 1, slopeOf)).toBeCloseTo(1.956, 3)
})

describe("the Taylor vortex on Q2", () => {
  function errorsWith(name, options, counts) {
    const stabilizer = projection({ tau: 1 / 225 / 1.2, timing: timingOf(name) })
    const scheme = asGiven(Schemes[name](Fem.q2q2(), options), Scheme.stabilizer(stabilizer))
    const start = (plan) => plan.space.pressure.interpolate(plan.problem.exact.pressure, 0, plan.pressure().past(1))
    const measure = (plan) => ({
      velocity: errorsOf(plan).velocity,
      gradient: gradientError(plan.space.pressure, plan.pressure().past(1), plan.problem.exact.pressure, 1),
    })
    return each(counts, (steps) => marched(vortex(2), scheme, steps, 1 / steps, measure, start))
  }

  test("is of first order in u and ∇p at θ = 1", async () => {
    const errors = await errorsWith("pgpMonolithicExplicit", { picard }, [5, 10, 20])
    const [velocity, gradient] = ["velocity", "gradient"].map((field) => errors.map((it) => it[field]))
    expect(gapOf(velocity, [1.04e-3, 4.85e-4, 2.34e-4]), String(velocity)).toBeLessThan(0.01)
    expect(gapOf(gradient, [5.5e-2, 2.6e-2, 1.2e-2]), String(gradient)).toBeLessThan(0.05)
  })

  test.each([
    ["pgpMonolithicImplicit", [8.7e-5, 2.5e-5]],
    ["pgpMonolithicExplicit", [3.7e-4, 1.0e-4]],
  ])("is of second order under %s at θ = ½", async (name, expected) => {
    const errors = (await errorsWith(name, { theta: 0.5 }, [4, 8])).map(({ velocity }) => velocity)
    expect(gapOf(errors, expected), String(errors)).toBeLessThan(0.05)
  })
})
