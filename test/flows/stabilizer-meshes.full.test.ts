// Stabilizers converge for Navier–Stokes flow on unstructured meshes, and in three dimensions.

import { Boundary, Domain, Fem, Flow, Scheme, Stabilizer, Time } from "leray"
import { describe, expect, test } from "vitest"
import { ethierSteinman } from "../../pipelines/solutions/ethier-steinman.ts"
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

describe.each(meshes)("on $name", ({ space, flow }) => {
  test.each(stabilizers)("$id converges at its orders in u and p", async (stabilizer) => {
    const scheme = Scheme.on(space).pipe(Scheme.time(Time.bdf(2)), Scheme.stabilizer(stabilizer), pressureCorrection())
    const errors = await each([1, 2], async (level) => {
      const { summary } = await run({ flow: flow(level), scheme, dt: 0.05 / 2 ** level, until: 0.1 })
      return summary.errors
    })
    // Linear elements leave νΔu out of a residual. That error follows τ, which is O(h²) only once viscosity rules a
    // cell. These cells are coarser, so ASGS has half an order less.
    const least = stabilizer.id === "Stabilizer.asgs" ? [1.5, 0.5] : [1.8, 1.5]
    expect(ordersOf(errors.map(({ velocity }) => velocity))[0]).toBeGreaterThan(least[0])
    expect(ordersOf(errors.map(({ pressure }) => pressure))[0]).toBeGreaterThan(least[1])
  })
})
