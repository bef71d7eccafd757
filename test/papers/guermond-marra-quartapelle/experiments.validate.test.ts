// The paper has figures and no tables, so these check what it says of them.

import { Fem, Scheme, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"
import hillRun from "../../../pipelines/guermond-marra-quartapelle/hill.ts"
import manufactured from "../../../pipelines/guermond-marra-quartapelle/manufactured.ts"
import airfoil from "../../../pipelines/guermond-marra-quartapelle/naca0012.ts"
import prismRun from "../../../pipelines/guermond-marra-quartapelle/prism.ts"
import { disc, hill, rotation } from "../../../pipelines/guermond-marra-quartapelle/rotation.ts"
import { expectBetween } from "../../support/figures.ts"
import { marched } from "../../support/pgp.ts"
import { each } from "../../support/runs.ts"
import { galerkin, ownUnits, rangeOf, stabilized } from "./support.ts"

const runWith = (simulation, changes = {}) => Simulation.runPromise({ ...simulation, ...changes })

test.each([
  ["p1", { flow: rotation(disc(20), hill), scheme: Schemes.subgridAdvection(Fem.p1(), ownUnits) }],
  ["p2", {}],
])("on %s the hill survives five turns, without the wiggles that Galerkin's method spreads", async (name, changes) => {
  const runs = await each([changes, { ...changes, scheme: galerkin(Fem[name]()) }], (it) => runWith(hillRun, it))
  const [subgrid, plain] = runs.map(({ fields }) => {
    const far = fields.scalars.u.values.filter((_, k) => fields.geometry.points[2 * k] < -0.2)
    return Math.max(...far.map(Math.abs))
  })
  expectBetween([rangeOf(runs[0].fields.scalars.u.values)[1]], 0.9, 1)
  expect(subgrid).toBeLessThan(0.01)
  expect(plain).toBeGreaterThan(4 * subgrid)
})

test("the prism keeps its height, with small overshoots", async () => {
  const { fields } = await runWith(prismRun)
  const [least, largest] = rangeOf(fields.scalars.u.values)
  expectBetween([-least, largest - 1], 0, 0.07)
  expect(fields.scalars.u.at([0.6, 0])).toBeGreaterThan(0.9)
})

test("the manufactured flow gains from the subgrid viscosity, and its pressure from post-processing", async () => {
  const schemes = [manufactured.scheme, stabilized, Schemes.rotationalGalerkin(Fem.p2p1())]
  const runs = await each(schemes, (scheme) => runWith(manufactured, { scheme }))
  const [processed, raw, plain] = runs.map(({ summary }) => summary.errors)
  expect(plain.velocity).toBeGreaterThan(3 * raw.velocity)
  expect(raw.pressure).toBeGreaterThan(3 * processed.pressure)
  expect(processed.pressure).toBeLessThan(2e-5)
})

const thickness = (x) => 0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4)

function topSpeed({ velocity: { values } }): number {
  return values.reduce((top, u, k) => (k % 2 ? top : Math.max(top, Math.hypot(u, values[k + 1]))), 0)
}

// In potential flow the least pressure coefficient is −0.41, near x = 0.12, where the speed is 1.19.
test("the airfoil has the suction of potential flow on both faces, and no wiggles", async () => {
  const { fields } = await runWith(airfoil)
  const coefficients = (x) => [1, -1].map((face) => 2 * fields.pressure.at([x, face * (thickness(x) + 3e-4)]))
  expectBetween(coefficients(0.12), -0.41 * 1.1, -0.41 * 0.9)
  expect(topSpeed(fields)).toBeLessThan(1.19 * 1.1)
  const plain = await runWith(airfoil, { scheme: Schemes.rotationalGalerkin(Fem.p2p1()), until: 0.5 })
  expect(topSpeed(plain.fields)).toBeGreaterThan(1.19 * 1.1)
})

test("the paper's shock constant of 20 blows up at the paper's step, but not at one 50 times smaller", async () => {
  const { fields } = await runWith(airfoil, { until: 0.06 })
  const flow = { ...airfoil.flow, initial: ({ x, y }) => fields.velocity.at([x, y]) }
  const scheme = Schemes.subgridRotationalShock(Fem.p2p1(), { viscosity: 0.2, shock: 20, speed: 1 }).pipe(
    Scheme.initial(),
  )
  const speedAfter = (steps, dt) =>
    marched(flow, scheme, steps, dt, (plan) => topSpeed({ velocity: { values: plan.velocity.past(1) } }))
  expect(await speedAfter(3, 1e-4)).toBeGreaterThan(10)
  expect(await speedAfter(40, 2e-6)).toBeLessThan(1.19 * 1.1)
})
