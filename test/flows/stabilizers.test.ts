// Every stabilizer with every coupling, dimension and kind of mesh.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Mac, Monitor, Scheme, Solver, Stabilizer, Stage, Time } from "leray"
import { Matrix } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { expectBetween } from "../support/figures.ts"
import { distance, each, ordersOf, pressureCorrection, run, withPlan } from "../support/runs.ts"
import { afterOneStep, asymmetryOf, blockOf, graded, interpolant } from "../support/stabilized.ts"
import { nodalError, steadyWith, withTerms } from "../support/stabilized.ts"

const stabilizers = [
  Stabilizer.pressureGradientProjection(),
  Stabilizer.orthogonalSubscales(),
  Stabilizer.orthogonalSubscales({ termByTerm: true, timing: "lagged", weighting: "plain" }),
  Stabilizer.asgs(),
  Stabilizer.localProjection(),
  Stabilizer.localProjection({ variant: "low-regularity" }),
  Stabilizer.localProjection({ variant: "least-squares" }),
]
const square = (cells, more = {}) => Domain.box({ size: [1, 1], cells: [cells, cells], ...more })
const plate = () => Domain.gmsh(new URL("../../packages/io/test/meshes/plate-linear.msh", import.meta.url).pathname)
const couplings = { coupled: Scheme.step(Stage.solveCoupled()), rotational: pressureCorrection({ rotational: true }) }
const inTime = (space, stabilizer, step, time = Time.bdf(2)) =>
  Scheme.on(space).pipe(Scheme.time(time), Scheme.stabilizer(stabilizer), step)

function marched(flow, scheme, steps, dt, use) {
  return withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    for (let step = 0; step < steps; step++) plan.step(dt)
    return use(plan)
  })
}

describe.each(stabilizers)("$label", (stabilizer) => {
  test.each([
    {
      name: "stretched triangles",
      space: Fem.p1p1(),
      domain: () => square(4, { stretch: { x: graded }, cut: "antidiagonal" }),
    },
    { name: "tetrahedra", space: Fem.p1p1(), domain: () => Domain.box({ size: [1, 2, 1], cells: [4, 4, 4] }) },
    { name: "hexahedra", space: Fem.q1q1(), domain: () => Domain.box({ size: [1, 2, 1], cells: [4, 4, 4] }) },
    { name: "a Gmsh mesh", space: Fem.p2p2(), domain: () => Domain.refine(plate()) },
  ])("holds a linear flow on $name", async ({ space, domain }) => {
    const { dimension } = domain()
    const [velocity, advection] = [
      ["y", "x", "x - y"],
      [2, 3, 1],
    ].map((it) => it.slice(0, dimension))
    const flow = Flow.manufactured({
      domain: domain(),
      viscosity: 0.1,
      equations: "oseen",
      velocity,
      advection,
      pressure: "x - 2 y",
    })
    const error = await withPlan(flow, steadyWith(space, stabilizer), { expectedStep: 1 }, (plan) => {
      // A lagged projection starts from the exact fields, and must keep them.
      if (stabilizer.options.timing)
        plan.space.pressure.interpolate(plan.problem.exact.pressure, 0, plan.pressure().past(1))
      else plan.space.velocity.constrain(plan.velocity.past(1).fill(0), 0)
      plan.step(1)
      return Math.max(nodalError(plan).largest, errorsOf(plan).pressure)
    })
    expect(error).toBeLessThan(1e-9)
  })
})

const vortex = (cells) =>
  Flow.manufactured({
    domain: square(cells),
    viscosity: 0.05,
    velocity: ["sin(2 x) sin(2 y + t)", "cos(2 x) cos(2 y + t)"],
    pressure: "cos(2 x) sin(y + t)",
  })

test.each(
  stabilizers.flatMap((stabilizer) =>
    Object.keys(couplings).flatMap((coupling) =>
      ["p1p1", "q1q1"].map((space) => [stabilizer.label, coupling, space, stabilizer]),
    ),
  ),
)("%s converges at second order with %s BDF2 on %s", async (_label, coupling, space, stabilizer) => {
  const scheme = inTime(Fem[space](), stabilizer, couplings[coupling])
  // ASGS nears its order later: linear elements have no νΔu to put in the residual.
  const grids = stabilizer.id === "Stabilizer.asgs" ? [16, 32] : [8, 16]
  const [coarse, fine] = await each(grids, (cells) => marched(vortex(cells), scheme, cells / 2, 0.5 / cells, errorsOf))
  expect(Math.log2(coarse.velocity / fine.velocity)).toBeGreaterThan(1.7)
})

test("an iterated projection reaches the implicit one, and a lagged one does not", async () => {
  const loop = Scheme.step(Stage.repeat({ tolerance: 1e-11, mostPasses: 300 }, Stage.solveCoupled()))
  const [implicit, iterated, lagged] = await each(["implicit", "iterated", "lagged"], (timing) => {
    const scheme = inTime(Fem.q1q1(), Stabilizer.orthogonalSubscales({ timing }), loop, Time.theta(0.5))
    return marched(vortex(6), scheme, 2, 0.2, (plan) => [...plan.velocity.past(1)])
  })
  expect(distance(implicit, iterated)).toBeLessThan(1e-9)
  expect(distance(implicit, lagged)).toBeGreaterThan(1e-4)
})

test.each([Stabilizer.orthogonalSubscales(), Stabilizer.asgs()])(
  "$label gives the same with block GMRES",
  async (it) => {
    const [direct, iterative] = await each([Solver.lu(), Solver.blockGmres()], (solver) => {
      const scheme = steadyWith(Fem.q1q1(), it).pipe(Scheme.solver("coupled", solver))
      return afterOneStep(vortex(6), scheme, (plan) => [...plan.velocity.past(1)])
    })
    expect(distance(direct, iterative)).toBeLessThan(1e-9)
  },
)

test("SUPG is a term of its own, and damps the wiggles of a boundary layer", async () => {
  const flow = Flow.make({
    domain: square(8),
    viscosity: 1e-3,
    equations: "oseen",
    advection: [1, 0],
    boundaries: { right: Boundary.velocity([0, 1]), top: Boundary.outflow(), bottom: Boundary.outflow() },
    otherwise: Boundary.wall(),
  })
  const weight = ({ size, speed }) => size / (2 * speed)
  const pressure = { operator: "pressure-gradient", weight, fluctuation: {} }
  const supg = { operator: "residual-streamline", weight, fluctuation: "none" }
  const [plain, damped] = await each([[pressure], [pressure, supg]], async (terms) => {
    const scheme = steadyWith(Fem.q1q1(), Stabilizer.fromTerms(...terms))
    const monitors = { upstream: Monitor.velocity([0.625, 0.5]) }
    const { fields } = await run({ flow, scheme, monitors, until: { steady: 1e-8, latest: 1 } })
    return Math.abs(fields.velocity.at([0.625, 0.5])[1])
  })
  expect(damped).toBeLessThan(plain / 10)
})

test("what cannot work is refused, with a remedy", async () => {
  const on = (domain) => Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })
  const objection = (space, stabilizer, flow, step = couplings.coupled) =>
    Scheme.objections(inTime(space, stabilizer, step, Time.euler()), flow).join()
  const local = Stabilizer.localProjection()
  expect(objection(Fem.q1q1(), local, on(square(5)))).toMatch(/5 × 5 cells has no patches.*Domain\.refine/)
  expect(objection(Fem.p1p1(), local, on(plate()))).toMatch(/no patches.*Domain\.refine/)
  expect(objection(Fem.p1p1(), local, on(square(4, { cut: "cross" })))).toMatch(/"cross" has no patches/)
  expect(objection(Mac.grid(), local)).toMatch(/continuous pressure/)
  expect(objection(Fem.p2p2(), Stabilizer.orthogonalSubscales({ mass: "lumped" }))).toMatch(/cannot be lumped/)
  const splitting = Scheme.step(Stage.predictVelocity({ pressure: "none" }), Stage.correctWithViscosity())
  expect(objection(Fem.q1q1(), Stabilizer.asgs(), undefined, splitting)).toMatch(/would drop/)
  expect(() => Stabilizer.fromTerms()).toThrow(/one term or more/)
  expect(() => Stabilizer.asgs({ tau: -1 })).toThrow(/tau/)
  expect(() => Stabilizer.fromTerms({ operator: "residual-adjoint", weight: 1, fluctuation: {} })).toThrow(/"material"/)
  const negative = steadyWith(Fem.q1q1(), Stabilizer.asgs({ tau: ({ size }) => -size }))
  await expect(afterOneStep(on(square(2)), negative, () => {})).rejects.toThrow(/a weight is -0.5/)
})

test("on a graded mesh √τ keeps the symmetry, and a plain projection the linear pressures", async () => {
  const stretch = { x: (s) => s * s, y: (s) => s * s }
  const flow = Flow.make({ domain: square(8, { stretch }), viscosity: 1, otherwise: Boundary.wall() })
  const [root, plain] = await each(["root", "plain"], (weighting) => {
    const stabilizer = Stabilizer.pressureGradientProjection({ weighting, tau: ({ longest }) => longest ** 2 / 4 })
    return withTerms(flow, Fem.q1q1(), stabilizer, (plan, terms) => {
      const matrix = blockOf(plan, terms, plan.space.pressure, plan.space.pressure)
      const linear = interpolant(plan, plan.space.pressure, ({ x, y }) => x + 2 * y)
      const left = matrix
        .mmul(Matrix.columnVector([...linear]))
        .abs()
        .max()
      return { asymmetry: asymmetryOf(matrix), left: left / Matrix.abs(matrix).max() }
    })
  })
  expect(root.asymmetry).toBeLessThan(1e-14)
  // An independent implementation's value.
  expect(root.left).toBeCloseTo(2.6e-3, 4)
  expect(plain.asymmetry).toBeGreaterThan(1e-3)
  expect(plain.left).toBeLessThan(1e-14)
})

test.each(["gradient", "nodal-filter"])(
  "patches of %s hold a channel flow that is one patch long and periodic",
  (variant) => {
    const domain = Domain.box({ size: [1, 1], cells: [2, 4], periodic: ["x"] })
    const exact = { velocity: ({ y }) => [y * (1 - y), 0], pressure: 0 }
    const flow = Flow.make({
      domain,
      viscosity: 0.5,
      force: [1, 0],
      exact,
      initial: [1, 0],
      otherwise: Boundary.wall(),
    })
    const scheme = steadyWith(Fem.q2q2(), Stabilizer.localProjection({ variant }))
    return afterOneStep(flow, scheme, (plan) => expect(nodalError(plan).largest).toBeLessThan(1e-12))
  },
)

test("the averaged formula is refused where no stage weights the pressure", () => {
  const scheme = inTime(Fem.q1q1(), Stabilizer.localProjection(), couplings.rotational, Time.averaged())
  expect(Scheme.objections(scheme).join()).toMatch(/only Stage.solveCoupled/)
})

describe("the viscous part of ASGS on quadratic elements", () => {
  const cube = (cells) => Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] })

  // On a simplex of dimension d the constant is (d + 1)(d + 2) Σ |∇λ|², and on a cube it is 12 d/h².
  test.each([
    { space: Fem.p2p2(), domain: square(2), constant: 48 },
    { space: Fem.q2q2(), domain: square(2), constant: 24 },
    { space: Fem.p2p2(), domain: cube(2), constant: 120 },
    { space: Fem.q2q2(), domain: cube(2), constant: 36 },
    { space: Fem.p1p1(), domain: square(2), constant: 0 },
  ])("a weight on $space.name reads the inverse constant $constant/h²", async ({ space, domain, constant }) => {
    const seen: number[] = []
    const tau = ({ size, inverseConstant }) => seen.push(inverseConstant * size ** 2) && 1
    const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })
    await withTerms(flow, space, Stabilizer.asgs({ tau }), () => undefined)
    expectBetween(seen, constant - 1e-6, constant + 1e-6)
  })

  test("keeps the third order on tetrahedra, which the τ of triangles loses", async () => {
    const streamFunction = [0, 0, "z (1 - z) x^2 (1 - x)^2 y^2 (1 - y)^2"]
    const flowOn = (cells) =>
      Flow.manufactured({ domain: cube(cells), viscosity: 0.1, equations: "stokes", streamFunction, pressure: 0 })
    const [own, ofTriangles] = await each([undefined, ({ size, viscosity }) => size ** 2 / (64 * viscosity)], (tau) => {
      const scheme = steadyWith(Fem.p2p2(), Stabilizer.asgs({ tau, gradDiv: 0 }))
      return each([3, 6], (cells) => afterOneStep(flowOn(cells), scheme, (plan) => errorsOf(plan).velocity))
    })
    expect(ordersOf(own)[0]).toBeGreaterThan(2.8)
    expect(ordersOf(ofTriangles)[0]).toBeLessThan(2)
  })
})
