// Codina and Folch 2004, Int. J. Numer. Meth. Fluids 44, 483–503. The values are an independent implementation's.

import { Assembly, Boundary, Domain, Fem, Flow, Scheme, Schemes, Solver, Stabilizer, Stage } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"
import { mapped } from "../../support/shapes.ts"
import { asymmetryOf, blockOf, interpolant } from "../../support/stabilized.ts"

const { abs, cos, sin, PI } = Math
const viscosity = 0.01
const square = (cells) => Domain.box({ size: [1, 1], cells: [cells, cells] })
const largest = (values) => Math.max(...values.map(abs))
const gap = (a, b) => largest(a.map((value, k) => value - b[k]))

const boundaries = { top: Boundary.velocity([1, 0]) }
const cavity = Flow.make({ domain: square(10), viscosity, boundaries, otherwise: Boundary.wall() })
const picard = { tolerance: 1e-12, mostPasses: 2000 }

/** One step of the cavity, from rest and with no pressure. */
const firstStep = (make, options = { picard }) =>
  withPlan(cavity, make(Fem.q1q1(), options).pipe(Scheme.initial()), { expectedStep: 0.1 }, (plan) => {
    plan.step(0.1)
    const pressure = plan.pressure().past(1)
    return { velocity: plan.velocity.past(1).slice(), pressure: pressure.map((value) => value - pressure[0]) }
  })

const assemblies = [
  {
    name: "quadrature",
    loop: Schemes.ossPredictorCorrector,
    monolithic: Schemes.ossMonolithic,
    blowsUp: 6,
    rate: 0.989,
  },
  {
    name: "nodal",
    loop: Schemes.ossPredictorCorrectorNodal,
    monolithic: Schemes.ossMonolithicNodal,
    blowsUp: 4,
    rate: 0.993,
  },
]

describe.each(assemblies)("with $name assembly", ({ loop, monolithic, blowsUp, rate }) => {
  test("the loop converges to the monolithic solution", async () => {
    const [iterated, coupled] = await each([loop, monolithic], firstStep)
    expect(gap(iterated.velocity, coupled.velocity)).toBeLessThan(1e-8)
    expect(gap(iterated.pressure, coupled.pressure)).toBeLessThan(1e-8)
  })

  /** The velocity of each pass, at δt = 1. */
  async function iterates(damping, times) {
    const stages = [Stage.iterateVelocity(), Stage.iteratePressure({ damping }), Stage.storeProjections()]
    const scheme = loop(Fem.q1q1()).pipe(Scheme.initial(), Scheme.step(Stage.repeat({ times }, ...stages)))
    const all = []
    let velocity
    const afterStage = (stage) => stage === stages[0] && all.push(velocity.next.slice())
    await withPlan(
      cavity,
      scheme.pipe(Scheme.solver("momentum", Solver.lu())),
      { expectedStep: 1, afterStage },
      (plan) => {
        velocity = plan.velocity
        plan.step(1)
      },
    )
    return all
  }

  test("at a large step the loop diverges without the Laplacian, and contracts with it", async () => {
    expect(Math.max(...(await iterates(0, blowsUp)).map(largest))).toBeGreaterThan(1e3)
    const [a, b, c] = (await iterates(1, 300)).slice(-3)
    expect(gap(c, b) / gap(b, a)).toBeLessThan(1)
    expect(gap(c, b) / gap(b, a)).toBeCloseTo(rate, 2)
  })
})

test("the fractional step does not reach the monolithic solution, and nor does nodal assembly", async () => {
  const schemes = [Schemes.ossMonolithic, Schemes.ossFractionalStep, Schemes.ossMonolithicNodal]
  const [coupled, split, nodal] = await each(schemes, firstStep)
  expect(gap(split.velocity, coupled.velocity)).toBeGreaterThan(1e-2)
  // Quadrature has one τ in each cell, from its largest speed. With τ at the Gauss points the gap would be 0.13.
  expect(gap(nodal.velocity, coupled.velocity)).toBeCloseTo(0.0570370186, 9)
})

test("the fractional step stabilizes continuity with uⁿ, and not with the tentative velocity", async () => {
  const stabilizer = Stabilizer.fromTerms({ operator: "material", weight: 0.01, fluctuation: "none" })
  const scheme = Schemes.ossFractionalStep(Fem.q1q1()).pipe(Scheme.stabilizer(stabilizer), Scheme.initial())
  let plan, residual
  function afterStage({ id }) {
    if (id !== "Stage.updatePressure") return
    const { arena, continuity, coupling, space, state, velocity } = plan
    const pressure = state.history("pressure", space.pressure, 1)
    const load = arena.vector(space.pressure.size)
    space.divergence.set(velocity.next, 1, load)
    const size = largest(load)
    space.toolkit.diffusion(space.pressure).add(pressure.next, 0.1, load)
    continuity[0].form.add(pressure.next, 1, load)
    coupling.find(({ form }) => form.row === space.pressure).form.add(velocity.past(1), 1, load)
    residual = largest(load) / size
  }
  await withPlan(cavity, scheme, { expectedStep: 0.1, afterStage }, (it) => (plan = it).step(0.1))
  expect(residual).toBeLessThan(1e-10)
})

function applied({ arena }, form, field) {
  const load = arena.vector(form.row.size)
  form.set(field, 1, load)
  return load
}

describe("on a mesh whose inner nodes are displaced", () => {
  const displace = ([x, y]) =>
    x * (1 - x) * y * (1 - y) === 0 ? [x, y] : [x + 0.025 * sin(97 * x + 61 * y * y), y + 0.025 * cos(83 * x * y)]
  const domain = mapped([8, 8], displace, { cubes: true })
  const flow = Flow.make({ domain, viscosity, initial: [1, 0.5], otherwise: Boundary.velocity([1, 0.5]) })

  function withTerms(continuityWeight, use) {
    const scheme = Schemes.ossMonolithicNodal(Fem.q1q1()).pipe(
      Scheme.assembly(Assembly.nodal({ continuityWeight })),
      Scheme.initial(),
    )
    return withPlan(flow, scheme, { expectedStep: 1 }, (plan) => {
      const terms = [...plan.momentum.terms, ...plan.continuity, ...plan.coupling]
      for (const term of terms) term.carry?.(plan.velocity.past(1), 0)
      return use(plan, terms)
    })
  }

  const slope = (plan) => interpolant(plan, plan.space.pressure, ({ x, y }) => x + 2 * y)

  test.each(["least", "nodal"])("with the %s weight in continuity, exact fields leave no residual", (weight) =>
    withTerms(weight, (plan, terms) => {
      const { velocity, pressure } = plan.space
      const [u, p] = [plan.velocity.past(1), slope(plan)]
      for (const row of [velocity, pressure]) {
        const own = terms.filter(({ form }) => form.row === row)
        const loads = own.map(({ form }) => applied(plan, form, form.column === velocity ? u : p))
        const sum = loads[0].map((_, k) => loads.reduce((total, load) => total + load[k], 0))
        expect(largest(sum) / Math.max(...loads.map(largest))).toBeLessThan(1e-12)
      }
    }),
  )

  test("with τ at the column's node they would leave one", () =>
    withTerms("nodal", (plan) => {
      const { velocity, pressure, toolkit } = plan.space
      const forms = toolkit.weakForms.atPoints("none")
      forms.carry(plan.velocity.past(1), 0)
      const tau = forms.shortest.map((h, node) => 1 / ((4 * viscosity) / h ** 2 + (2 * forms.speeds[node]) / h))
      const ones = { values: plan.arena.vector(tau.length).fill(1), revision: 0 }
      const transport = { layout: velocity, take: "transport", diffusivity: 0 }
      const gradient = { layout: pressure, take: "gradient" }
      const parts = [
        [transport, plan.velocity.past(1)],
        [gradient, slope(plan)],
        [{ layout: velocity, take: "value" }, interpolant(plan, velocity, () => [-1, -2])],
      ]
      for (const [{ layout }, field] of parts)
        field.set(field.map((it, k) => it * tau[layout === velocity ? k >> 1 : k]))
      for (const tested of [transport, gradient]) {
        const load = plan.arena.vector(tested.layout.size)
        for (const [trial, field] of parts) forms.form([[tested, trial]], ones).add(field, 1, load)
        expect(largest(load)).toBeGreaterThan(1e-2)
      }
    }))

  test("the pressure's matrix is symmetric and conserves mass only with the least weight", async () => {
    const [nodal, least] = await each(["nodal", "least"], (weight) =>
      withTerms(weight, (plan) => {
        const { pressure } = plan.space
        const assembled = plan.continuity.filter(({ form }) => !form.deferred)
        const matrix = blockOf(plan, assembled, pressure, pressure, true)
        expect(assembled.map(({ form }) => form.symmetric)).toEqual([weight === "least"])
        return [asymmetryOf(matrix), largest(matrix.sum("column")) / Matrix.abs(matrix).max()]
      }),
    )
    expect(Math.min(...nodal)).toBeGreaterThan(1e-3)
    expect(Math.max(...least)).toBeLessThan(1e-13)
  })
})

describe("nodal convection", () => {
  /** Lends a plan on a uniform mesh, and C u for a carrier w and a field u. */
  const withConvection = (make, cells, use) => {
    const flow = Flow.make({ domain: square(cells), viscosity, otherwise: Boundary.wall() })
    return withPlan(flow, make(Fem.q1q1()).pipe(Scheme.initial()), { expectedStep: 1 }, (plan) => {
      const [term] = plan.momentum.terms
      return use(plan, (w, u) => (term.carry(w, 0), applied(plan, term.form, u)))
    })
  }

  test("is the divergence of the interpolated product", () =>
    withConvection(Schemes.ossMonolithicNodal, 5, (plan, convect) => {
      const { velocity, divergence } = plan.space
      const w = interpolant(plan, velocity, ({ x, y }) => [sin(997 * x + 613 * y * y), cos(811 * x * y)])
      const u = interpolant(plan, velocity, ({ x, y }) => [cos(313 * x * x + y), sin(419 * x + 71 * y)])
      const load = convect(w, u)
      for (const c of [0, 1]) {
        const flux = plan.arena.vector(velocity.size)
        flux.set(w.map((value, k) => value * u[k - (k % 2) + c]))
        const own = load.filter((_, k) => k % 2 === c)
        expect(gap(own, applied(plan, divergence, flux)) / largest(own)).toBeLessThan(1e-14)
      }
    }))

  test("differs from quadrature at fourth order on a vortex", async () => {
    const vortex = ({ x, y }) => [sin(PI * x) * cos(PI * y), -cos(PI * x) * sin(PI * y)]
    const gaps = await each([8, 16, 32], async (cells) => {
      const [nodal, exact] = await each([Schemes.ossMonolithicNodal, Schemes.ossMonolithic], (make) =>
        withConvection(make, cells, (plan, convect) => {
          const u = interpolant(plan, plan.space.velocity, vortex)
          const load = convect(u, u)
          plan.space.velocity.constrainToZero(load)
          return load.slice()
        }),
      )
      return gap(nodal, exact) * cells ** 2
    })
    expectFigures(gaps, "2.5e-3, 1.6e-4, 1.0e-5")
  })
})
