// Stabilizers converge for Navier–Stokes flow on unstructured meshes, and in three dimensions.

import { Boundary, Domain, Fem, Flow, Scheme, Stabilizer, Time } from "leray"
import { describe, expect, test } from "vitest"
import { ethierSteinman } from "../../pipelines/solutions/ethier-steinman.ts"
import { expectFigures } from "../support/figures.ts"
import { each, ordersOf, pressureCorrection, run } from "../support/runs.ts"

const viscosity = 0.05
const gmsh = (name) => Domain.gmsh(new URL(`../../pipelines/meshes/${name}.msh`, import.meta.url).pathname)

function swirl(domain) {
  const exact = ethierSteinman(viscosity)
  return Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
}

const vortex = (domain) =>
  Flow.manufactured({
    domain,
    viscosity,
    velocity: ["sin(x) sin(y + t)", "cos(x) cos(y + t)"],
    pressure: "cos(x) sin(y + t)",
  })

function harmonic(domain) {
  const inPlane = ["exp(x) sin(y + t)", "exp(x) cos(y + t)"]
  const velocity = domain.dimension === 2 ? inPlane : ["exp(y) sin(z + t)", "exp(z) sin(x + t)", "exp(x) sin(y + t)"]
  return Flow.manufactured({ domain, viscosity, velocity, pressure: "cos(x) sin(y + t)" })
}

const meshes = [
  { name: "Gmsh triangles", space: Fem.p1p1(), flow: (level) => vortex(Domain.refine(gmsh("disc"), level)) },
  { name: "Gmsh tetrahedra", space: Fem.p1p1(), flow: (level) => swirl(Domain.refine(gmsh("cube"), level)) },
  {
    name: "hexahedra",
    space: Fem.q1q1(),
    flow: (level) => swirl(Domain.refine(Domain.box({ size: [1, 1, 1], cells: [3, 3, 3] }), level)),
  },
]

const stabilizers = [
  Stabilizer.pressureGradientProjection({ timing: "lagged" }),
  Stabilizer.orthogonalSubscales({ timing: "lagged" }),
  Stabilizer.asgs(),
  Stabilizer.localProjection(),
]

/** The errors at some levels of refinement. */
function errorsAt(levels, space, flow, stabilizer) {
  const scheme = Scheme.on(space).pipe(Scheme.time(Time.bdf(2)), Scheme.stabilizer(stabilizer), pressureCorrection())
  return each(levels, async (level) => {
    const { summary } = await run({ flow: flow(level), scheme, dt: 0.05 / 2 ** level, until: 0.1 })
    return summary.errors
  })
}

describe.each(meshes)("on $name", ({ space, flow }) => {
  test.each(stabilizers)("$id converges at its orders in u and p", async (stabilizer) => {
    const errors = await errorsAt([1, 2], space, flow, stabilizer)
    // Linear elements leave νΔu out of a residual. That error follows τ, which is O(h²) only once viscosity rules a
    // cell. These cells are coarser, so ASGS has half an order less.
    const least = stabilizer.id === "Stabilizer.asgs" ? [1.5, 0.5] : [1.8, 1.5]
    expect(ordersOf(errors.map(({ velocity }) => velocity))[0]).toBeGreaterThan(least[0])
    expect(ordersOf(errors.map(({ pressure }) => pressure))[0]).toBeGreaterThan(least[1])
  })

  test("ASGS is of second order if Δu = 0, since its residual then lacks nothing", async () => {
    const errors = await errorsAt([1, 2], space, (level) => harmonic(flow(level).domain), Stabilizer.asgs())
    const [order] = ordersOf(errors.map(({ velocity }) => velocity))
    expect(order).toBeGreaterThan(1.8)
  })
})

test("on finer triangles ASGS nears second order whatever Δu is", async () => {
  const [{ space, flow }] = meshes
  const errors = await errorsAt([2, 3, 4], space, flow, Stabilizer.asgs())
  expectFigures(ordersOf(errors.map(({ velocity }) => velocity)), "1.89, 1.94")
})
