import { Effect } from "effect"
import { solverChoices } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Schemes } from "leray"
import { expect, test } from "vitest"

test("the default solvers go by size and dimension", async () => {
  const chosen = async (scheme, cells) => {
    const domain = Domain.box({ size: cells.map(() => 1), cells })
    const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })
    const choices = await Effect.runPromise(solverChoices(flow, scheme))
    return Object.fromEntries(choices.map(({ equation, solver }) => [equation, solver]))
  }
  const [poisson, mass] = ["the Poisson equation of the pressure", "the mass equation of the velocity"]
  const split = Schemes.chorin(Fem.q1q1())
  const direct = { [poisson]: "Poisson.cholesky()", [mass]: "Poisson.cholesky()" }
  expect(await chosen(split, [200, 200])).toMatchObject({ ...direct, "the momentum equation": "Solver.bicgstab()" })
  expect(await chosen(split, [8, 8, 8])).toMatchObject(direct)
  expect(await chosen(split, [33, 33, 33])).toMatchObject({ [poisson]: "Poisson.multigrid()", [mass]: "Poisson.cg()" })
  const steady = Schemes.steadyNewton(Fem.q2q1())
  expect(await chosen(steady, [4, 4, 4])).toEqual({ "the coupled system": "Solver.lu()" })
  expect(await chosen(steady, [14, 14, 14])).toMatchObject({ "the coupled system": "Solver.blockGmres()" })
})
