import { Boundary, Fem, Flow, Monitor, Schemes } from "leray"
import { expect, test } from "vitest"
import cylinder from "../../pipelines/cylinder.ts"
import { run } from "../support/runs.ts"
import { solveSteady } from "./support.ts"
import { annulus, couetteInRing, mapped, sourceInRing } from "../support/shapes.ts"

test.each([
  ["p2p1", Fem.p2p1(), {}, [2.8, 2.6]],
  ["p2p1 on straight cells", Fem.p2p1(), { curved: false }, [1.9, 1.9]],
  ["q2q1", Fem.q2q1(), { cubes: true }, [2.8, 2.6]],
  ["q2p1", Fem.q2p1(), { cubes: true }, [2.8, 2.6]],
  ["p1isop2", Fem.p1isoP2(), {}, [1.9, 1.9]],
  ["crouzeix-raviart", Fem.crouzeixRaviart(), { curved: false }, [1.9, 1.9]],
  ["rannacher-turek", Fem.rannacherTurek(), { curved: false, cubes: true }, [1.9, 1.9]],
])("friction and a given pressure converge in an uneven ring on %s", async (_name, space, options, orders) => {
  const errorOf = async (flow) => (await solveSteady(flow, space)).summary.errors.velocity
  const [coarse, fine] = [4, 8].map((count) => annulus(count, { skew: 0.3, ...options }))
  for (const [k, flowIn] of [couetteInRing, sourceInRing].entries()) {
    expect(Math.log2((await errorOf(flowIn(coarse))) / (await errorOf(flowIn(fine))))).toBeGreaterThan(orders[k])
  }
})

test.each([
  ["tetrahedra", Fem.p2p1(), {}],
  ["hexahedra", Fem.q2q1(), { cubes: true }],
])("a rigid rotation lasts between slip sides of curved %s", async (_name, space, options) => {
  const flow = Flow.make({
    domain: annulus(4, { layers: 2, ...options }),
    viscosity: 1,
    equations: "stokes",
    otherwise: Boundary.slip(),
    exact: { velocity: ({ x, y }) => [-y, x, 0], pressure: 0 },
  })
  const { summary } = await run({ flow, scheme: Schemes.pressureCorrectionRotational(space), dt: 0.1, until: 2 })
  expect(summary.errors.velocity).toBeLessThan(1e-4)
})

test("the residual gives the drag and the lift of Schäfer and Turek's case 2D-1", async () => {
  const { summary } = await solveSteady(cylinder.flow, Fem.p2p1(), { monitors: { force: Monitor.force("cylinder") } })
  const [drag, lift] = summary.monitors.force.map((force) => 500 * force)
  expect(Math.abs(drag / 5.57953523 - 1)).toBeLessThan(0.001)
  expect(Math.abs(lift / 0.010618948 - 1)).toBeLessThan(0.02)
})

test("what enters a bend of curved tetrahedra with slip sides leaves it", async () => {
  const bend = ([s, t, z]) => [(1 + s) * Math.cos(t), (1 + s) * Math.sin(t), z * (1 + 0.3 * t * t)]
  const flow = Flow.make({
    domain: mapped([2, 3, 2], bend, { curved: true }),
    viscosity: 1,
    equations: "stokes",
    boundaries: { bottom: Boundary.velocity([0, 1, 0]), top: Boundary.outflow() },
    otherwise: Boundary.slip(),
  })
  const monitors = { inflow: Monitor.flux("bottom"), outflow: Monitor.flux("top") }
  const { inflow, outflow } = (await solveSteady(flow, Fem.p2p1(), { monitors })).summary.monitors
  expect(inflow).toBeCloseTo(-1, 2)
  expect(inflow + outflow).toBeCloseTo(0, 10)
})
