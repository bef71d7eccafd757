import {
  Boundary,
  Domain,
  Fem,
  Flow,
  Mac,
  Plugin,
  Poisson,
  Scheme,
  Schemes,
  Solver,
  Stabilizer,
  Stage,
  Time,
} from "leray"
import { describe, expect, test } from "vitest"
import { distance, each, withPlan } from "../support/runs.ts"

const lid = Boundary.velocity(({ x }) => [x * (1 - x) * (3 + x), 0])
const inflow = Boundary.velocity(({ y }) => [4 * y * (1 - y), 0])
const sides = { cavity: { top: lid }, channel: { left: inflow, right: Boundary.outflow(), top: Boundary.slip() } }

const flowOf = (boundaries, cells = [6, 6]) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells }),
    viscosity: 0.05,
    boundaries,
    otherwise: Boundary.wall(),
  })

/** The fields after two steps, and the solver that the coupled system got. */
const twoSteps = (flow, scheme, step = 0.1) =>
  withPlan(flow, scheme, { expectedStep: step }, (plan) => {
    plan.step(step)
    plan.step(step)
    const [velocity, pressure] = [plan.velocity, plan.pressure()].map((it) => it.layout.reader.sample(it.past(1)))
    const { solver } = plan.solverChoices.find((it) => it.equation === "the coupled system")
    return { velocity, pressure, solver, divergence: plan.space.maxDivergence(plan.velocity.past(1)) }
  })

const coupled = (space) => Scheme.on(space).pipe(Scheme.time(Time.bdf(2)), Scheme.step(Stage.solveCoupled()))
const using = (scheme, solver) => scheme.pipe(Scheme.solver("coupled", solver))
const zeros = (like) => like.map(() => 0)

function expectSame(result, reference, tolerance = 1e-8) {
  for (const field of ["velocity", "pressure"]) {
    const size = distance(reference[field], zeros(reference[field]))
    expect(distance(result[field], reference[field]) / size, `${result.solver} ${field}`).toBeLessThan(tolerance)
  }
}

const schemes = {
  p2p1: coupled(Fem.p2p1()),
  q2p1: coupled(Fem.q2p1()),
  "q1p0, whose checkerboard the lid excites": coupled(Fem.q1p0()).pipe(Scheme.unchecked("a test of null modes")),
  "stabilized p1p1": coupled(Fem.p1p1()).pipe(Scheme.stabilizer(Stabilizer.pressureLaplacian())),
  mac: coupled(Mac.grid()),
}

describe.each(Object.keys(sides))("in a %s", (name) => {
  test.each(Object.keys(schemes))("every coupled solver gives the same flow on %s", async (space) => {
    const [flow, scheme] = [flowOf(sides[name]), schemes[space]]
    const reference = await twoSteps(flow, scheme)
    expect(reference.solver).toBe(space === "mac" ? "Solver.uzawa()" : "Solver.lu()")
    const others = await each([Solver.uzawa(), Solver.blockGmres()], (it) => twoSteps(flow, using(scheme, it)))
    for (const result of others) expectSame(result, reference)
    if (space.endsWith("p1") && !space.startsWith("stabilized")) expect(reference.divergence).toBeLessThan(1e-12)
  })
})

test("the classical Uzawa iteration converges, and a step that is too long is an error with its history", async () => {
  const flow = flowOf(sides.cavity)
  const classical = (relaxation) =>
    twoSteps(flow, using(schemes.p2p1, Solver.uzawa({ relaxation, mostIterations: 200 })))
  expectSame(await classical(1), await twoSteps(flow, schemes.p2p1))
  const error = await classical(3).catch((thrown) => thrown)
  expect(error._tag).toBe("SolverError")
  expect(error.residuals).toHaveLength(201)
  expect(error.message).toMatch(/Solver\.uzawa\(\) did not converge.*Solver\.lu\(\)/)
})

test.each([Solver.lu(), Solver.blockGmres()])("$id does not depend on the units", async (solver) => {
  const inUnits = async (length, speed) => {
    const flow = Flow.make({
      domain: Domain.box({ size: [length, length], cells: [5, 5] }),
      viscosity: 0.05 * length * speed,
      boundaries: { top: Boundary.velocity([speed, 0]) },
      otherwise: Boundary.wall(),
    })
    const { velocity, pressure } = await twoSteps(flow, using(schemes.p2p1, solver), (0.1 * length) / speed)
    return { velocity: velocity.map((u) => u / speed), pressure: pressure.map((p) => p / speed ** 2) }
  }
  const reference = await inUnits(1, 1)
  expectSame(await inUnits(1e-7, 1e5), reference)
  expectSame(await inUnits(1e6, 1e-6), reference)
})

test("a solver that does not fit its slot is refused, with one that would", async () => {
  const refusal = (scheme) => twoSteps(flowOf(sides.cavity), scheme).catch((thrown) => thrown.message)
  expect(await refusal(using(schemes.mac, Solver.lu()))).toMatch(/no sparse matrix\. Use Solver\.uzawa/)
  expect(await refusal(using(schemes.p2p1, Poisson.cg()))).toMatch(/cannot solve the coupled system\. Use Solver\.lu/)
  const misplaced = Schemes.chorin(Fem.p2p1()).pipe(Scheme.poisson(Solver.uzawa()))
  expect(await refusal(misplaced)).toMatch(/Scheme\.solver\("coupled"/)
})

test("a matrix that stays the same is factored once", async () => {
  let updates = 0
  function build({ problem, ...memory }) {
    const { matrix, update } = problem.sparse()
    const sparse = () => ({ matrix, update: () => update(updates++) })
    return Solver.lu().coupled.build({ ...memory, problem: Object.assign(Object.create(problem), { sparse }) })
  }
  const counting = Plugin.solver({ id: "counting", package: "test", summary: "Counts.", coupled: { build } })
  const scheme = using(schemes.p2p1, counting).pipe(Scheme.time(Time.euler()))
  await twoSteps({ ...flowOf(sides.cavity), equations: "stokes" }, scheme)
  expect(updates).toBe(1)
  await twoSteps(flowOf(sides.cavity), scheme)
  expect(updates).toBe(3)
})
