import { expect, it } from "vitest"
import { Domain, Fem, Flow, Schemes, Simulation } from "leray"
import cylinder from "../../../pipelines/blasco-codina-huerta/cylinder.ts"
import { step } from "../../../pipelines/blasco-codina-huerta/step.ts"
import { each } from "../../support/runs.ts"
import { offBy, periodOf, record, separations } from "../../support/series.ts"

it("the cylinder sheds at the paper's Strouhal number", async () => {
  const { series } = await record(cylinder)
  const strouhal = 1 / periodOf(series(({ probe }) => probe[1], 60))
  console.log("St", strouhal)
  expect(offBy(strouhal, 0.18667)).toBeLessThan(0.03)
})

const bubbles = ({ fields }) => ({
  floor: separations(fields, "floor", -0.9, [0.5, 38]).at(-1),
  ceiling: separations(fields, "ceiling", 1, [0.5, 38]),
})

/** The steady flow on the mesh refined once, by another method. */
async function reference(reynolds) {
  const { flow } = step(reynolds)
  const finer = Flow.make({ ...flow, _tag: undefined, domain: Domain.refine(flow.domain) })
  const scheme = Schemes.steadyNewton(Fem.q2p1())
  return bubbles(await record(Simulation.make({ flow: finer, scheme, until: { steady: 1e-8 } })))
}

it("behind the step the bubble grows with the Reynolds number, and has its converged length", async () => {
  const lengths = await each([60, 200, 400], async (reynolds) => bubbles(await record(step(reynolds))).floor)
  console.log("reattachment", lengths)
  expect(lengths[1]).toBeGreaterThan(1.5 * lengths[0])
  expect(lengths[2]).toBeGreaterThan(1.3 * lengths[1])
  expect(offBy(lengths[2], (await reference(400)).floor)).toBeLessThan(0.01)
})

it("the bubble on the ceiling, which the paper sees at Re 400, appears between 400 and 450", async () => {
  expect((await reference(400)).ceiling).toHaveLength(0)
  expect((await reference(450)).ceiling).toHaveLength(2)
})
