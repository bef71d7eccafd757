// Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37, 419–444. The rankings are the paper's, and
// the values an independent implementation's.

import { makeRichardson } from "@leray/linalg"
import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Plugin, Scheme, Schemes, Solver, Stabilizer, Stage } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { cavity } from "../../../pipelines/codina-blasco-buscaglia-huerta/cavity.ts"
import { kovasznay } from "../../../pipelines/codina-blasco-buscaglia-huerta/kovasznay.ts"
import { maxDistance } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { marched, square } from "../../support/pgp.ts"
import { distance, each, withPlan } from "../../support/runs.ts"
import { blockOf, gapOf, interpolant, spectrumOf, withTerms } from "../../support/stabilized.ts"
import { degreeOf, errorNorms, pressureRange, solved, steady } from "./support.ts"

const { spgpCoupledLoop, spgpNestedPgpOuter, spgpNestedPgpInner, spgpCondensed, asgsMonolithic } = Schemes
const largest = (values) => Math.max(...Array.from(values, Math.abs))
const box = (cells, rest = {}) =>
  Flow.make({
    domain: square(cells),
    viscosity: 0.1,
    otherwise: Boundary.wall(),
    ...rest,
  })

describe("Kovasznay's flow on 31 × 21 nodes", () => {
  const errorsOn = (nodes, make, space, options?) =>
    solved(kovasznay(nodes / degreeOf(space)), steady(make, space, { tolerance: 1e-7, ...options }), errorNorms)

  test.each([
    { space: "q1q1", errors: [8.27e-3, 0.462, 5.97e-3, 0.043], orders: [1.98, 1, 1.97, 1.32] },
    { space: "p1p1", errors: [8.2e-3, 0.483, 6.07e-3, 0.056], orders: [1.97, 1, 1.97, 1.37] },
    { space: "q2q2", errors: [1.15e-3, 0.075, 4.79e-4, 0.033], orders: [2.98, 2.01, 2.95, 1.87] },
    { space: "p2p2", errors: [1.18e-3, 0.079, 3.38e-3, 0.209], orders: [3.01, 2.02, 3.18, 2.21] },
    { space: "q1q1", errors: [1.46e-2, 0.472, 1.2e-2, 0.174], orders: [1.72, 1, 1.65, 0.66], make: asgsMonolithic },
  ])(
    "on $space has the errors $errors in u, ∇u, p and ∇p",
    async ({ space, errors, orders, make = spgpNestedPgpInner }) => {
      const [coarse, fine] = await each([18, 30], (nodes) => errorsOn(nodes, make, space))
      expect(gapOf(fine, errors), String(fine)).toBeLessThan(0.02)
      orders.forEach((order, k) => expect(Math.log(coarse[k] / fine[k]) / Math.log(30 / 18)).toBeCloseTo(order, 1))
    },
  )

  test("ASGS has three times the error in ∇p, and lumping moves the L² errors by under 1%", async () => {
    const consistent = await errorsOn(30, spgpNestedPgpInner, "q1q1")
    const lumped = await errorsOn(30, spgpNestedPgpInner, "q1q1", { mass: "lumped" })
    expect((await errorsOn(30, asgsMonolithic, "q1q1"))[3] / consistent[3]).toBeGreaterThan(3)
    expect(gapOf([lumped[0], lumped[2]], [consistent[0], consistent[2]])).toBeLessThan(0.01)
  })
})

test("the three nestings reach the condensed solution, Box 3 with the fewest factorizations", async () => {
  const result = (make, options) =>
    solved(kovasznay(18), steady(make, "q1q1", options), (plan, counts) => ({
      ...counts,
      u: [...plan.velocity.past(1)],
    }))
  const [lumped, consistent] = await each(["lumped", "consistent"], async (mass) => {
    const { u } = await result(spgpCondensed, { mass, tolerance: 1e-9 })
    const boxes = await each([spgpCoupledLoop, spgpNestedPgpOuter, spgpNestedPgpInner], (make) =>
      result(make, { mass, tolerance: 1e-4 }),
    )
    const size = Math.hypot(...u) / Math.sqrt(u.length)
    for (const it of boxes) expect(distance(it.u, u) / size).toBeLessThan(1e-4)
    expect(boxes[2].builds).toBeLessThan(boxes[0].builds)
    expect(boxes[0].builds).toBeLessThan(boxes[1].builds)
    return boxes
  })
  lumped.forEach(({ solves }, k) => expect(solves).toBeLessThan(consistent[k].solves))
})

test("a linearization is factored once, whatever its inner loop does", () => {
  const lu = Solver.lu()
  const revisions = new Set()
  function build(context) {
    const solver = lu.coupled.build(context)
    return { solve: (...task) => (revisions.add(context.problem.revision), solver.solve(...task)) }
  }
  const watched = Scheme.solver("coupled", Plugin.solver({ ...lu, coupled: { build } }))
  return solved(kovasznay(18), steady(Schemes.spgpSupg, "q1q1").pipe(watched), (_plan, { builds, solves }) => {
    expect(revisions.size).toBe(builds)
    expect(solves).toBeGreaterThan(3 * builds)
  })
})

test("over-relaxation by 1.3 saves solves in Stokes flow, and leaves the solution", async () => {
  const flow = box(12, { equations: "stokes", boundaries: { top: Boundary.velocity([1, 0]) } })
  const [plain, relaxed] = await each([1, 1.3], (relaxation) =>
    solved(flow, steady(spgpNestedPgpInner, "q1q1", { relaxation, tolerance: 1e-8 }), (plan, { solves }) => ({
      solves,
      range: pressureRange(plan),
    })),
  )
  expect(relaxed.solves).toBeLessThan(0.85 * plain.solves)
  expect(relaxed.range / plain.range).toBeCloseTo(1, 6)
})

test("B annihilates a linear pressure but is not symmetric; with √τ on both sides it is the reverse", async () => {
  const stretch = { x: (s) => s * s, y: (s) => s * s }
  const flow = box(8, { domain: Domain.box({ size: [1, 1], cells: [8, 8], stretch }) })
  const tau = ({ longest }) => longest ** 2 / 4
  const [plain, root] = await each(["plain", "root"], (weighting) =>
    withTerms(flow, Fem.q1q1(), Stabilizer.pressureGradientProjection({ tau, weighting }), (plan, terms) => {
      const { pressure } = plan.space
      const block = blockOf(plan, terms, pressure, pressure)
      const linear = Matrix.columnVector([...interpolant(plan, pressure, ({ x, y }) => x + 2 * y)])
      const skew = Matrix.sub(block, block.transpose())
      const size = largest(block.to1DArray())
      return {
        left: largest(block.mmul(linear).to1DArray()) / size,
        asymmetry: skew.max() / size,
        least: spectrumOf(block)[0],
      }
    }),
  )
  expect(plain.left).toBeLessThan(1e-14)
  expect(plain.asymmetry).toBeCloseTo(1.5e-2, 3)
  expect(plain.least).toBeLessThan(-1e-7)
  expect(root.asymmetry).toBeLessThan(1e-14)
  expect(root.left).toBeCloseTo(2.6e-3, 4)
})

describe("under a gradient force, from a zero pressure", () => {
  const flow = box(10, { equations: "stokes", force: [1, 2] })
  const options = { tau: 1 / 120, mass: "consistent" }
  const history = (scheme, length = 60) =>
    withPlan(flow, scheme.pipe(Scheme.initial()), { expectedStep: 0.01 }, (plan) => {
      const { pressure } = plan.space
      const exact = interpolant(plan, pressure, ({ x, y }) => x + 2 * y - 1.5)
      return Array.from({ length }, () => {
        plan.step(0.01)
        const p = plan.pressure().past(1)
        const share = pressure.inner(p, exact) / pressure.inner(exact, exact)
        return { share, error: maxDistance(p, exact), speed: largest(plan.velocity.past(1)) }
      })
    })

  test("the converged loop is at rest from the first step", async () => {
    const toRoundOff = Scheme.step(Stage.repeat({ times: 400 }, Stage.solveCoupled()))
    const steps = await history(spgpCoupledLoop(Fem.q1q1(), options).pipe(toRoundOff), 3)
    expect(largest(steps.flatMap(({ error, speed }) => [error, speed]))).toBeLessThan(1e-12)
  })

  test("so is the condensed scheme, whose pressure is as exact as GMRES leaves it", async () => {
    const steps = await history(spgpCondensed(Fem.q1q1(), options))
    expect(largest(steps.map(({ speed }) => speed))).toBeLessThan(1e-12)
    expect(largest(steps.map(({ error }) => error))).toBeLessThan(1e-11)
  })

  test("the explicit projection starts a wave of pressure", async () => {
    const steps = await history(Schemes.spgpExplicit(Fem.q1q1(), options))
    const shares = steps.slice(0, 6).map(({ share }) => share)
    expectFigures(shares, "0.517, 1.00, 1.23, 1.21, 1.10, 0.995")
    expectFigures([steps[0].speed, steps[59].speed], "1.4e-2, 3e-6")
  })
})

test("the pressure peaks of the cavity at Re 10 are over 1.4 times those of ASGS", async () => {
  const range = (make, mass?) => solved(cavity(10), steady(make, "p1p1", { tolerance: 1e-4, mass }), pressureRange)
  const [asgs, spgp] = [await range(asgsMonolithic), await range(spgpNestedPgpInner, "lumped")]
  expect(spgp / asgs).toBeGreaterThan(1.4)
  expectFigures([asgs, spgp], "17.4, 27.2")
})

// P2 takes the lumps of its linear subcells.
test.each([
  { space: "p1p1", lumps: "p1p1", factor: 0.75 },
  { space: "q1q1", lumps: "q1q1", factor: 8 / 9 },
  { space: "q2q2", lumps: "q2q2", factor: 0.84 },
  { space: "p2p2", lumps: "p1isoP2", factor: 0.75 },
])("iteration (23) on $space contracts by $factor, to the consistent projection", async ({ space, lumps, factor }) => {
  const withMass = (name, kind, use) =>
    withPlan(box(4), steady(spgpCoupledLoop, name), { expectedStep: 1 }, (plan) => {
      const { unconstrained, mass } = plan.space.toolkit.weakForms
      const layout = unconstrained(plan.space.velocity)
      return use(plan, mass(layout, kind), layout)
    })
  const matrixOf = (plan, form, layout) => blockOf(plan, [{ form, weight: 1 }], layout, layout)
  const weights = await withMass(lumps, "lumped", (...given) => matrixOf(...given).diag())
  await withMass(space, "consistent", (plan, mass, layout) => {
    const scale = Matrix.diag(weights.map((weight) => weight ** -0.5))
    const spectrum = spectrumOf(scale.mmul(matrixOf(plan, mass, layout)).mmul(scale))
    expect(largest(spectrum.map((value) => 1 - value))).toBeCloseTo(factor, 2)
    const [load, solution, direct] = [0, 1, 2].map(() => plan.arena.vector(layout.size))
    load.set(weights.map((weight, k) => weight * Math.sin(k * k)))
    const apply = (x, out) => mass.set(x, 1, out)
    const precondition = (x, out) => out.set(x.map((value, k) => value / weights[k]))
    makeRichardson(plan.arena, layout.size, 1).solve({
      apply,
      precondition,
      load,
      solution,
      tolerance: 1e-13,
      mostIterations: 400,
    })
    plan.system("mass", layout, [mass]).solveHomogeneous([1], load, direct)
    expect(distance([...solution], direct) / largest(direct)).toBeLessThan(1e-11)
  })
})

/** Eq. 9, with the constants (16, 4) of quadratic elements. */
const quadraticTime = ({ size, speed, viscosity }) => 1 / ((16 * viscosity) / size ** 2 + (4 * speed) / size)

test.each(["q2q2", "p2p2"])(
  "on %s, ASGS with the paper's τ blows up at small steps, and by default does not",
  async (space) => {
    const velocity = ["sin(2 x) sin(2 y)", "cos(2 x) cos(2 y)"]
    const flow = Flow.manufactured({ domain: square(4), viscosity: 1, equations: "stokes", velocity, pressure: 0 })
    const [papers, own] = await each([quadraticTime, undefined], (tau) =>
      marched(flow, asgsMonolithic(Fem[space](), { tau }), 30, 1e-3, (plan) => errorsOf(plan).velocity),
    )
    expect(papers).toBeGreaterThan(1e3)
    expect(own).toBeLessThan(2e-3)
  },
)

test("what the paper rules out is refused", () => {
  const check = (scheme) => () => Scheme.check(scheme, box(4))
  expect(check(spgpCondensed(Fem.p2p2()))).toThrow(/P2 cannot be lumped/)
  expect(check(spgpCoupledLoop(Fem.q1p0()))).toThrow(/continuous pressure/)
  expect(() => spgpNestedPgpInner(Fem.q1q1(), { relaxation: 2 })).toThrow(/below 2/)
  expect(() => spgpCoupledLoop(Fem.q1q1(), { relaxation: 1.3 })).toThrow(/relaxation/)
  expect(() => Stage.repeat({ times: 2, watch: "both" }, Stage.solveCoupled())).toThrow(/either times or tolerance/)
})
