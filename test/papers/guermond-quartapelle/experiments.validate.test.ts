// The experiments of Guermond and Quartapelle 1997, §6.3 and §7. The paper's results are pictures, so each is held to
// later reference values or to a physical figure.

import { Boundary, Convergence, Fem, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"
import step from "../../../pipelines/guermond-quartapelle/backward-step.ts"
import airfoil from "../../../pipelines/guermond-quartapelle/naca0012.ts"
import study, { cavity as regularized } from "../../../pipelines/guermond-quartapelle/splitting-error.ts"
import square from "../../../pipelines/guermond-quartapelle/square-cavity.ts"
import { cavity as triangle } from "../../../pipelines/guermond-quartapelle/triangular-cavity.ts"
import { cavityErrors } from "../../support/cavity.ts"
import { expectBetween } from "../../support/figures.ts"
import { runRecorded } from "../../support/recorded.ts"
import { distance } from "../../support/runs.ts"
import { vortexCentre } from "../../support/vortices.ts"

test("the splitting error is of second order", async () => {
  const { velocity, pressure } = await Convergence.runPromise(regularized, study.options)
  console.log("orders", velocity.order, pressure.order)
  expectBetween([velocity.order, pressure.order], 1.8, 2.2)
})

test("the square cavity at Re 1000 has Botella and Peyret's extrema", async () => {
  const errors = cavityErrors((await Simulation.runPromise(square)).fields)
  console.log("off by", errors)
  expectBetween(errors, 0, 0.002)
})

test("the triangular cavity at Re 500 has a core of even vorticity, as Prandtl and Batchelor's theorem says", async () => {
  const { fields } = await Simulation.runPromise(triangle(500))
  const [x, y] = vortexCentre(fields, [0.1, 0.2], 0.03)
  const ring = Array.from({ length: 12 }, (_, k) => [x + 0.4 * Math.cos(k / 2), y + 0.4 * Math.sin(k / 2)])
  const ratios = ring.map((point) => fields.vorticity.at(point) / fields.vorticity.at([x, y]))
  console.log("core", x, y, fields.vorticity.at([x, y]), Math.min(...ratios), Math.max(...ratios))
  expectBetween(ratios, 0.95, 1.05)
})

test("with a slanted slip side, it settles on the steady solution, and slides freely along that side", async () => {
  const simulation = triangle(100, Boundary.slip())
  const { fields } = await Simulation.runPromise(simulation)
  const steady = { scheme: Schemes.steadyNewton(Fem.p2p1()), until: { steady: 1e-8, latest: 1 } }
  const reference = await Simulation.runPromise(Simulation.make({ flow: simulation.flow, ...steady }))
  const gap = distance(fields.velocity.values, reference.fields.velocity.values)
  const middle = [Math.sqrt(3) / 2 - 1e-9, -0.5]
  const [u, v] = fields.velocity.at(middle)
  console.log("gap", gap, "slip", u, v, fields.vorticity.at(middle))
  expect(gap).toBeLessThan(0.005)
  expect(v).toBeLessThan(-0.1)
  expect(v / u).toBeCloseTo(Math.sqrt(3), 5)
})

test("the backward step has Gartling's three lengths to 2%", async () => {
  const { fields } = await Simulation.runPromise(step)
  function zeros(side: string, y: number): number[] {
    const places = Array.from({ length: 3600 }, (_, k) => 1 + k / 200)
    const signs = places.map((x) => Math.sign(fields.wallShear(side, [x, y])[0]))
    return places.filter((_, k) => k > 0 && signs[k] !== signs[k - 1])
  }
  const lengths = [...zeros("bottom", 0), ...zeros("top", 1)]
  console.log("lengths", lengths)
  expect(lengths).toHaveLength(3)
  expectBetween(
    [6.1, 4.85, 10.48].map((length, k) => lengths[k] / length),
    0.98,
    1.02,
  )
})

test("the stalled airfoil is pushed at right angles to its chord, and the flow's volume is kept", async () => {
  const { series } = await runRecorded(airfoil)
  const forces = series("force").slice(50)
  const [drag, lift] = [0, 1].map((c) => (2 * forces.reduce((sum, force) => sum + force[c], 0)) / forces.length)
  const angle = (Math.atan2(drag, lift) * 180) / Math.PI
  console.log("mean coefficients from t = 1", drag, lift, angle)
  // Without the suction of an attached leading edge, only friction tilts the force from the normal, and backwards.
  expectBetween([angle], 34, 40)
  expectBetween(series("outflow"), 0.99 * 6, 1.01 * 6)
})
