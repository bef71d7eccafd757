// The three experiments of Pacheco's paper, §6, on coarser meshes.

import { Convergence } from "leray"
import { expect, test } from "vitest"
import cavity from "../../../pipelines/pacheco/cavity.ts"
import cylinder from "../../../pipelines/pacheco/cylinder.ts"
import study from "../../../pipelines/pacheco/taylor-green.ts"
import { expectBetween } from "../../support/figures.ts"
import { runRecorded } from "../../support/recorded.ts"
import { vortexCentre } from "../../support/vortices.ts"

test.each(Object.keys(study.cases))("the Taylor–Green vortex is of second order on %s", async (pair) => {
  const { velocity, pressure } = await Convergence.runPromise(study.cases[pair], study.options)
  console.log(pair, "orders", velocity.orders, pressure.orders)
  expectBetween([velocity.order, pressure.order], 1.8, Infinity)
})

test("the cavity at Re 400 has its vortex at the paper's (0.555, 0.605)", async () => {
  const { fields, series } = await runRecorded(cavity)
  const [x, y] = vortexCentre(fields, [0.55, 0.6], 1 / 128)
  console.log("vortex", x, y, "least ψ", Math.min(...series("psi")))
  expect(Math.max(Math.abs(x - 0.555), Math.abs(y - 0.605))).toBeLessThan(1e-3)
  expectBetween(series("psi"), 1 - 1e-3, 1 + 1e-3)
})

test("the cylinder has the paper's and the reference's peak drag to 1%, and their peak lift to 3%", async () => {
  const { series } = await runRecorded(cylinder)
  const [drag, lift] = [0, 1].map((c) => 20 * Math.max(...series("force").map((force) => force[c])))
  console.log("peaks", drag, lift)
  expectBetween([drag / 2.9327, drag / 2.9509], 0.99, 1.01)
  expectBetween([lift / 0.47951, lift / 0.47787], 0.97, 1.03)
  expectBetween(series("psi"), 0.99, 1.01)
})
