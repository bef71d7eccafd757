import { conformPart } from "@leray/conformance"
import { makeSystem } from "@leray/core"
import { Boundary, Domain, Fem, Flow, Mac, Poisson, Scheme, Schemes, Solver } from "leray"
import { expect, test } from "vitest"
import { each, withPlan } from "../support/runs.ts"

const boxOf = (cells, size = cells.map(() => 1)) =>
  Flow.make({ domain: Domain.box({ size, cells }), viscosity: 1, otherwise: Boundary.wall() })

/** The unknowns and the iterations of multigrid, for the Laplacian of a field with an irregular load. */
function iterations(space, field, flow) {
  const scheme = Schemes.chorin(space).pipe(Scheme.initial())
  return withPlan(flow, scheme, { expectedStep: 1 }, (plan) => {
    const layout = plan.space[field]
    const forms = [plan.space.toolkit.diffusion(layout)]
    const structures = plan.space.structures(layout, forms)
    const system = makeSystem(plan, { name: "a test", layout, forms, structures, solver: Poisson.multigrid() })
    const load = plan.arena.vector(layout.size)
    load.set(load.map((_, i) => Math.sin(i * i)))
    system.solveHomogeneous([1], load, load)
    return { unknowns: layout.unknowns.count, count: system.solver.iterations }
  })
}

test.each([
  ["P1 pressure in 2D", Fem.p1p1(), "pressure", [23, 191], [1, 1]],
  ["P2 velocity in 2D", Fem.p2p1(), "velocity", [12, 96], [1, 1]],
  ["Q1 pressure on cells of aspect 20", Fem.q1q1(), "pressure", [23, 191], [20, 1]],
  ["P1 pressure in 3D", Fem.p1p1(), "pressure", [7, 31], [1, 1, 1]],
  ["staggered pressure in 3D", Mac.grid(), "pressure", [10, 40], [1, 1, 1]],
])("multigrid's iterations grow by less than 1.5× over 64× the unknowns: %s", async (_, space, field, counts, size) => {
  const flows = counts.map((count) =>
    boxOf(
      size.map(() => count),
      size,
    ),
  )
  const [coarse, fine] = await each(flows, (flow) => iterations(space, field, flow))
  expect(fine.unknowns).toBeGreaterThanOrEqual(64 * coarse.unknowns)
  expect(fine.count).toBeLessThan(1.5 * coarse.count)
  expect(fine.count).toBeLessThanOrEqual(16)
})

test.each([Poisson.multigrid(), Solver.lu(), Solver.blockGmres(), Solver.uzawa()])("$id conforms", async (solver) => {
  const results = await conformPart(solver, { spaces: [Mac.grid(), Fem.p2p1()] })
  expect(results.filter(({ status }) => status === "failed")).toEqual([])
  expect(results.filter(({ status }) => status === "passed").length).toBeGreaterThanOrEqual(12)
})
