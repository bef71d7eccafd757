// Viscosity splitting. Figures that are not the paper's are an independent implementation's.

import { expect, it } from "vitest"
import { Boundary, Convection, Domain, Fem, Flow, Scheme, Schemes, Solver, Stage, Time } from "leray"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"
import { maxDistance, projectorOf, randomField } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, pressureCorrection, withPlan } from "../../support/runs.ts"
import { ratios, solve, vanKan } from "./flow.ts"

const [q1p0, q2p1] = [Fem.q1p0(), Fem.q2p1()]
const incremental = Schemes.viscositySplitIncremental
const monolithic = (space) => incremental(space).pipe(Scheme.step(Stage.solveCoupled()))
const gaps = (a, b) => [maxDistance(a.velocity, b.velocity), maxDistance(a.pressure, b.pressure)]
const direct = Scheme.solver("momentum", Solver.lu())
const stokes = { equations: "stokes" }

it.each([q1p0, q2p1])("on $name, Stokes flow has no splitting error (11)", async (space) => {
  const reference = await solve(monolithic(space), 10, stokes)
  for (const make of [Schemes.viscositySplit, incremental]) {
    expect(Math.max(...gaps(await solve(make(space), 10, stokes), reference))).toBeLessThan(1e-12)
  }
})

it("a correction by the mass alone has one, and so has viscosity splitting with convection", async () => {
  const massOnly = incremental(q1p0).pipe(Scheme.step(Stage.predictVelocity(), correctWithMassAlone))
  expectFigures(gaps(await solve(massOnly, 10, stokes), await solve(monolithic(q1p0), 10, stokes)), "1.0e-2, 0.12")
  expectFigures(gaps(await solve(incremental(q1p0), 10), await solve(monolithic(q1p0), 10)).slice(0, 1), "1.5e-3")
})

/** The same correction, with the viscous terms hidden from it. */
const viscous = Stage.correctWithViscosity()
const correctWithMassAlone = {
  ...viscous,
  build: (context) => viscous.build({ ...context, momentum: { ...context.momentum, terms: [] } }, []),
}

it.each([0.01, 10])("the energy identity behind (44) holds at a step of %d", async (dt) => {
  const viscosity = 0.1
  const flow = Flow.make({ domain: Domain.box({ size: [1, 1], cells: [4, 4] }), viscosity, otherwise: Boundary.wall() })
  const scheme = Schemes.viscositySplit(q2p1).pipe(Scheme.operator(Convection.skew({ treatment: "lagged" })), direct)
  let built, tentative
  const afterStage = ({ id }) => id === "Stage.predictVelocity" && (tentative = built.velocity.next.slice())
  await withPlan(flow, scheme, { expectedStep: dt, afterStage }, (plan) => {
    built = plan
    const layout = plan.space.velocity
    const old = projectorOf(plan)(randomField(plan, layout, 7))
    plan.velocity.past(1).set(old)
    plan.step(dt)
    const next = plan.velocity.past(1)
    const [field, load] = [plan.arena.vector(layout.size), plan.arena.vector(layout.size)]
    const squared = (form, a, b?) => {
      field.set(a.map((value, i) => value - (b?.[i] ?? 0)))
      form.set(field, 1, load)
      return layout.pair(load, field)
    }
    const [M, K] = [layout.mass, plan.space.toolkit.diffusion(layout)]
    const kinetic = squared(M, next) - squared(M, old) + squared(M, next, tentative) + squared(M, tentative, old)
    const dissipated = viscosity * dt * (squared(K, next) + squared(K, tentative) + squared(K, next, tentative))
    expect(Math.abs(kinetic + dissipated) / squared(M, old)).toBeLessThan(1e-12)
    expect(plan.space.maxDivergence(next)).toBeLessThan(1e-12)
    expect(
      layout.reader
        .at(next, [0.3, 1])
        .map(Math.abs)
        .every((value) => value < 1e-15),
    ).toBe(true)
  })
})

it("the incremental scheme is of first order, also with θ = γ = ½", async () => {
  expectFigures(await ratios(incremental(q1p0), 64), "1.98, 2.04, 2.05")
  expectFigures(await ratios(incremental(q2p1), 64), "1.99, 2.07, 2.05")
  expectFigures((await ratios(incremental(q1p0, { theta: 0.5, gamma: 0.5 }), 32)).slice(0, 1), "2.4")
})

it("only the incremental scheme ends in the coupled steady state", async () => {
  const steady = { frozen: true, until: 30 }
  const reference = await solve(monolithic(q1p0), 150, steady)
  const distances = (make) =>
    each([300, 150], async (steps) => gaps(await solve(make(q1p0), steps, steady), reference)[0])
  expect(Math.max(...(await distances(incremental)))).toBeLessThan(1e-12)
  expectFigures(await distances(Schemes.viscositySplit), "1.6e-2, 2.2e-2")
})

it("the lumped iteration (22)–(25) converges to the incremental scheme with the lumped mass", async () => {
  const iterated = await solve(Schemes.viscositySplitLumpedIteration(q1p0, { tolerance: 1e-12 }), 64)
  expect(
    Math.max(...gaps(iterated, await solve(incremental(Fem.q1p0({ mass: "lumped" })).pipe(direct), 64))),
  ).toBeLessThan(1e-10)
  expectFigures(gaps(iterated, await solve(incremental(q1p0), 64)).slice(0, 1), "5.6e-3")
})

/** The dense matrix of a form, over the unknowns. */
function matrixOf({ arena }, form) {
  const [unit, packed] = [arena.vector(form.column.unknowns.count), arena.vector(form.row.unknowns.count)]
  const [field, load] = [arena.vector(form.column.size), arena.vector(form.row.size)]
  const columns = [...unit.keys()].map((j) => {
    unit.fill(0)[j] = 1
    form.column.unknowns.unpackField(unit, field)
    form.set(field, 1, load)
    form.row.unknowns.packLoad(load, packed)
    return [...packed]
  })
  return new Matrix(columns).transpose()
}

it.each([
  [q1p0, "13.86", 14, 16],
  [q2p1, "24.75", 24, 32],
])("it needs δt λ < 1, and fails with an error beyond that (%#)", async (space, rate, tooFew, enough) => {
  const scheme = Schemes.viscositySplitLumpedIteration(space)
  await withPlan(vanKan(space), scheme, { expectedStep: 0.01 }, (plan) => {
    const { velocity, toolkit } = plan.space
    const stiffness = matrixOf(plan, toolkit.diffusion(velocity)).mul(0.1)
    stiffness.divColumnVector(matrixOf(plan, toolkit.weakForms.mass(velocity, "lumped")).diag())
    expectFigures([Math.max(...new EigenvalueDecomposition(stiffness).realEigenvalues)], rate)
  })
  await expect(solve(scheme, tooFew)).rejects.toMatchObject({ _tag: "SolverError", message: /take dt ≤/ })
  expect(gaps(await solve(scheme, enough), await solve(scheme, 64))[0]).toBeLessThan(0.02)
})

it.each([
  [q1p0, 2],
  [q2p1, 1],
])("the gradient has null modes in a closed box alone (%#)", async (space, count) => {
  const closed = { boundaries: {} }
  const nullModes = (options) =>
    withPlan(
      vanKan(space, options),
      Scheme.on(space).pipe(Scheme.time(Time.euler()), pressureCorrection()),
      { expectedStep: 1 },
      (plan) => {
        const gradient = matrixOf(plan, plan.space.gradient)
        const { realEigenvalues } = new EigenvalueDecomposition(gradient.transpose().mmul(gradient))
        return realEigenvalues.filter((value) => Math.abs(value) < 1e-12).length
      },
    )
  expect(await each([closed, {}], nullModes)).toEqual([count, 0])
})
