// Whole flows on spaces with a discontinuous pressure, and with the three forms of viscosity.

import { Boundary, Domain, Fem, Flow, Mac, Poisson, Scheme, Schemes, Stabilizer, Viscosity } from "leray"
import { describe, expect, test } from "vitest"
import { randomField } from "../support/fields.ts"
import { distance, each, ordersOf, run, withPlan } from "../support/runs.ts"

const box = (cells: number[]) => Domain.box({ size: cells.map(() => 1), cells })

describe("q1p0 in a closed box", () => {
  const cavity = (cells) => {
    const top = Boundary.velocity(cells.map((_, axis) => Number(axis === 0)))
    return Flow.make({ domain: box(cells), viscosity: 0.1, boundaries: { top }, otherwise: Boundary.wall() })
  }

  // The checkerboard sees Σ (−1)ⁱ uᵢ over the nodes of the lid. With an even number of cells, no velocity cancels it.
  test.each([
    { cells: [9, 8], divergence: 0 },
    { cells: [8, 8], divergence: 1 / 8 },
    { cells: [3, 4, 4], divergence: 0 },
  ])("solves with any solver, and reports no checkerboard, on $cells cells", async ({ cells, divergence }) => {
    const space = Fem.q1p0({ mass: "lumped" })
    const projection = Schemes.pressureCorrectionRotational(space)
    const schemes = [projection, projection.pipe(Scheme.poisson(Poisson.cg())), Schemes.bdf2Coupled(space)]
    const pressures = await each(schemes, async (scheme) => {
      const { summary, fields } = await run({ flow: cavity(cells), scheme, dt: 0.1, until: 12 })
      expect(summary.maxDivergence).toBeCloseTo(divergence, 10)
      const centres = Array.from({ length: cells[0] * cells[1] }, (_, k) => [k % cells[0], Math.floor(k / cells[0])])
      const values = centres.map((index) => fields.pressure.at(cells.map((n, axis) => ((index[axis] ?? 1) + 0.5) / n)))
      expect(Math.abs(values.reduce((sum, p, k) => sum + p * (-1) ** (centres[k][0] + centres[k][1]), 0))).toBeLessThan(
        1e-11,
      )
      return values
    })
    expect(Math.max(...pressures[0])).toBeGreaterThan(1e-3)
    for (const other of pressures.slice(1)) expect(distance(other, pressures[0])).toBeLessThan(1e-6)
  })
})

// On an odd number of cells the checkerboard has a mean, so taking it out must not take a share of the level too.
test.each([[[5, 3]], [[3, 3, 3]]])("q1p0 keeps the pressure's level on %j cells", async (cells) => {
  const space = Fem.q1p0({ mass: "lumped" })
  const projection = Schemes.pressureCorrectionRotational(space)
  const schemes = [projection, projection.pipe(Scheme.poisson(Poisson.cg())), Schemes.bdf2Coupled(space)]
  await each(schemes, async (scheme) => {
    const [low, high] = await each([0, 1000], async (level) => {
      const boundaries = { left: Boundary.pressure(level + 1), right: Boundary.pressure(level) }
      const flow = Flow.make({ domain: box(cells), viscosity: 1, boundaries, otherwise: Boundary.wall() })
      const { fields } = await run({ flow, scheme, dt: 0.1, until: 0.5 })
      expect(fields.pressure.at(cells.map(() => 0.5))).toBeCloseTo(level + 0.5, 7)
      return Array.from(fields.pressure.values, (p) => p - level)
    })
    expect(distance(high, low)).toBeLessThan(1e-7)
  })
})

test.each([undefined, "lumped"])("q2p1 with the mass %s has Poiseuille flow between rising pressures", async (mass) => {
  const exact = { velocity: ({ y }) => [y * (1 - y), 0], pressure: ({ x, t }) => 3 - 2 * x + t }
  const boundaries = { left: Boundary.pressure(exact.pressure), right: Boundary.pressure(exact.pressure) }
  const flow = Flow.make({ domain: box([3, 2]), viscosity: 1, exact, boundaries, otherwise: Boundary.wall() })
  const { summary } = await run({
    flow,
    scheme: Schemes.pressureCorrectionRotational(Fem.q2p1({ mass })),
    dt: 0.1,
    until: 0.5,
  })
  expect(summary.errors.velocity).toBeLessThan(1e-10)
  expect(summary.errors.pressure).toBeLessThan(1e-10)
})

describe.each(["stress", "divCurl"])("Viscosity.%s", (form) => {
  const on = (space) => Schemes.bdf2Coupled(space).pipe(Scheme.operator(Viscosity[form]()))

  test("keeps the meaning of an outflow and of a slip side", async () => {
    // At x = 0 it has ∂u/∂n = p n, while ∇uᵀ n is not zero.
    const flowOn = (n) =>
      Flow.manufactured({
        domain: box([n, n]),
        viscosity: 1,
        equations: "stokes",
        velocity: ["(sin(x) + 1) cos(y)", "-cos(x) sin(y)"],
        pressure: "cos(x) cos(y)",
        boundaries: { left: Boundary.outflow(), bottom: Boundary.slip() },
      })
    const errors = await each([3, 6], async (n) => {
      return (await run({ flow: flowOn(n), scheme: on(Fem.p2p1()), dt: 100, until: 100 })).summary.errors
    })
    expect(ordersOf(errors.map((it) => it.velocity))[0]).toBeGreaterThan(2.85)
    expect(ordersOf(errors.map((it) => it.pressure))[0]).toBeGreaterThan(1.85)
  })

  test.each([[[3, 2]], [[2, 2, 2]]])(
    "differs from the Laplacian by a multiple of grad-div between walls, on %j",
    (cells) => {
      const flow = Flow.make({ domain: box(cells), viscosity: 1, equations: "stokes", otherwise: Boundary.wall() })
      return withPlan(flow, on(Fem.p2p1()), { expectedStep: 1 }, (plan) => {
        const { velocity, toolkit } = plan.space
        const [u, v] = [1, 2].map((seed) => randomField(plan, velocity, seed))
        const load = plan.arena.vector(velocity.size)
        const own = plan.momentum.terms[0].form
        own.set(u, 1, load)
        const scale = velocity.pair(load, u)
        toolkit.diffusion(velocity).add(u, -1, load)
        const gradDiv = toolkit.weakForms.form(velocity, velocity, [{ test: "divergence", trial: "divergence" }])
        if (form === "stress") gradDiv.add(u, -1, load)
        expect(Math.abs(velocity.pair(load, v)) / scale).toBeLessThan(1e-14)
        expect(own.symmetric).toBe(true)
      })
    },
  )

  test("is refused by non-conforming elements and by grids", () => {
    for (const space of [Fem.crouzeixRaviart(), Fem.rannacherTurek(), Mac.grid()]) {
      expect(() => Scheme.check(on(space))).toThrow(/needs continuous finite elements/)
    }
  })
})

test.each(["crouzeixRaviart", "rannacherTurek"])("%s starts from the whole hydrostatic pressure", (space) => {
  const flow = Flow.make({ domain: box([32, 32]), viscosity: 1, force: [0, -1], otherwise: Boundary.wall() })
  return withPlan(flow, Schemes.pressureCorrectionStandard(Fem[space]()), { expectedStep: 0.1 }, (plan) => {
    const [low, high] = [8.3, 24.3].map(
      (j) => plan.space.pressure.reader.at(plan.pressure().past(1), [0.52, j / 32])[0],
    )
    expect(low - high).toBeCloseTo(0.5, 2)
  })
})

test("a pressure Laplacian needs a continuous pressure", () => {
  const scheme = Schemes.bdf2Coupled(Fem.q1p0()).pipe(Scheme.stabilizer(Stabilizer.pressureLaplacian()))
  expect(() => Scheme.check(scheme)).toThrow(/continuous pressure/)
})
