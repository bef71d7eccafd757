import { Boundary, Domain, Fem, Flow, Schemes } from "leray"
import { expect, test } from "vitest"
import config from "../../pipelines/ethier-steinman.ts"
import { each, ordersOf, run } from "../support/runs.ts"

test("on finer tetrahedra each halving shows the orders 3 and 2", async () => {
  const { domain, exact, viscosity } = config.flow
  const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1())
  const errors = await each([domain, Domain.refine(domain), Domain.refine(Domain.refine(domain))], async (domain) => {
    const flow = Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
    return (await run({ flow, scheme, dt: 0.01, until: 0.2 })).summary.errors
  })
  const [velocity, pressure] = ["velocity", "pressure"].map((field) => ordersOf(errors.map((error) => error[field])))
  console.log("Orders of the velocity and the pressure:", velocity, pressure)
  expect(Math.min(...velocity)).toBeGreaterThan(2.8)
  expect(Math.min(...pressure)).toBeGreaterThan(1.8)
}, 1_800_000)
