import { Domain, Fem, Flow, Boundary, Schemes } from "leray"
import { expect, test } from "vitest"
import config from "../../pipelines/ethier-steinman.ts"
import { distance, each, ordersOf, run } from "../support/runs.ts"

const { exact, viscosity } = config.flow
const flowOn = (domain) => Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
const coarse = Domain.gmsh("../../pipelines/meshes/cube.msh")
const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1())

test("on unstructured tetrahedra the velocity is of order 3 in space, and the pressure of order 2", async () => {
  const domains = [coarse, Domain.refine(coarse), Domain.refine(Domain.refine(coarse))]
  const runs = await each(domains, (domain) => run({ flow: flowOn(domain), scheme, dt: 0.01, until: 0.2 }))
  const errors = (field) => runs.map(({ summary }) => summary.errors[field])
  // The coarsest cells have a Reynolds number above 10, so the first halving alone is not yet asymptotic.
  for (const [field, least] of Object.entries({ velocity: 2.8, pressure: 1.8 })) {
    const [first, second] = ordersOf(errors(field))
    expect((first + second) / 2).toBeGreaterThan(least)
    expect(second).toBeGreaterThan(least)
  }
})

test("and the velocity is of order 2 in time", async () => {
  const steps = [0.02, 0.01, 0.005, 0.0025]
  const runs = await each(steps, (dt) => run({ flow: flowOn(config.flow.domain), scheme, dt, until: 0.4 }))
  const values = runs.map(({ fields }) => fields.velocity.values)
  const changes = values.slice(1).map((finer, k) => distance(finer, values[k]))
  for (const order of ordersOf(changes)) expect(order).toBeGreaterThan(1.8)
})
