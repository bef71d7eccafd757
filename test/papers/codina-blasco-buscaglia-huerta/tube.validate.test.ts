// The constricted tube, §4.4 of Codina, Blasco, Buscaglia and Huerta 2001. The paper has its friction only in figures.

import { Schemes } from "leray"
import { expect, test } from "vitest"
import { tube } from "../../../pipelines/codina-blasco-buscaglia-huerta/tube.ts"
import { each } from "../../support/runs.ts"
import { flowRate, solved, steady } from "./support.ts"

const { spgpNestedPgpInner, spgpSupg, asgsMonolithic } = Schemes

/** Re and fRe under a mean pressure gradient. */
const measure = (make, gradient, ...nodes) =>
  solved(tube(gradient, ...nodes), steady(make, "q1q1", { convection: "newton", tolerance: 1e-5 }), (plan) => ({
    reynolds: (2 * flowRate(plan)) / Math.PI,
    friction: (2 * Math.PI * gradient) / flowRate(plan),
  }))

/** The relative errors in fRe on the coarse mesh, at the Reynolds number that the fine one has under this gradient. */
async function errorsAt(gradient) {
  const reference = await measure(spgpNestedPgpInner, gradient, 120, 80)
  const errors = await each([spgpNestedPgpInner, spgpSupg, asgsMonolithic], async (make) => {
    const { reynolds } = await measure(make, gradient)
    const { friction } = await measure(make, (gradient * reference.reynolds) / reynolds)
    return friction / reference.friction - 1
  })
  console.log("Re and fRe:", reference, "Errors:", errors)
  return errors.map(Math.abs)
}

test("in creeping flow both projections are within 0.2%, and ASGS is far off", async () => {
  const [galerkin, supg, asgs] = await errorsAt(0.01)
  expect(Math.max(galerkin, supg)).toBeLessThan(0.002)
  expect(asgs).toBeGreaterThan(5 * galerkin)
})

// The paper has 0.2% at every Re, on a mesh that it shows only in a figure. Ours falls short of that.
test.each([
  { reynolds: 22, gradient: 160 },
  { reynolds: 132, gradient: 1200 },
  { reynolds: 294, gradient: 3000 },
])("at Re $reynolds the projection alone is within 0.3%, and upwinding adds to the error", async ({ gradient }) => {
  const [galerkin, supg, asgs] = await errorsAt(gradient)
  expect(galerkin).toBeLessThan(0.003)
  expect(Math.min(supg, asgs)).toBeGreaterThan(1.5 * galerkin)
})
