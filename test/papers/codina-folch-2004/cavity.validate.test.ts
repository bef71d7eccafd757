// The cavity of §6 of Codina and Folch 2004. The paper shows its profiles only in a figure, where they coincide.

import { Fem, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"
import simulation from "../../../pipelines/codina-folch-2004/cavity.ts"
import { gapOf } from "../../support/stabilized.ts"

const nodes = Array.from({ length: 51 }, (_, k) => k / 50)
const profiles = ({ velocity }) => [
  nodes.map((y) => velocity.at([0.5, y])[0]),
  nodes.map((x) => velocity.at([x, 0.5])[1]),
]

test("the predictor–corrector and the monolithic scheme reach the same profiles", async () => {
  const iterated = await Simulation.runPromise(simulation)
  const [u, v] = profiles(iterated.fields)
  console.log(iterated.summary.steps, "steps; extrema", Math.min(...u), Math.max(...v), Math.min(...v))
  // The monolithic steady state depends neither on the step nor on the passes within it.
  const scheme = Schemes.ossMonolithicNodal(Fem.q1q1(), { picard: { times: 1 } })
  const coupled = await Simulation.runPromise({ ...simulation, scheme, dt: 2.5 })
  expect([iterated.summary.status, coupled.summary.status]).toEqual(["steady", "steady"])

  const same = profiles(coupled.fields).flat()
  const gap = Math.max(...[...u, ...v].map((value, k) => Math.abs(value - same[k])))
  console.log("gap", gap)
  expect(gap).toBeLessThan(2e-3)
  // An independent implementation's extrema, at t = 40.
  expect(gapOf([Math.min(...u), Math.max(...v), Math.min(...v)], [-0.409, 0.398, -0.552])).toBeLessThan(0.03)
})
