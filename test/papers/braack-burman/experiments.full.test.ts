// The two experiments of Braack and Burman 2006, on coarse meshes. The paper does not give its weights.

import { Fem, Scheme, Schemes, Stabilizer } from "leray"
import { expect, test } from "vitest"
import { startedCavity } from "../../../pipelines/braack-burman-cavity.ts"
import simulation, { nearlyInviscid } from "../../../pipelines/braack-burman.ts"
import { each, run } from "../../support/runs.ts"
import { gapOf } from "../../support/stabilized.ts"
import { meanDissipation } from "./dissipation.ts"

test("§7.1: steady flow with almost no viscosity has the order of Theorem 4.8", async () => {
  const { scheme, until } = simulation
  const [coarse, fine] = await each([8, 16], async (cells) => {
    return (await run({ flow: nearlyInviscid(cells), scheme, until })).summary.errors
  })
  expect(Math.log2(coarse.velocity / fine.velocity)).toBeGreaterThan(2.4)
  expect(Math.log2(coarse.pressure / fine.pressure)).toBeGreaterThan(2)
})

const fifth = ({ size }) => 0.2 * size
const stabilizer = Scheme.stabilizer(Stabilizer.localProjection({ tau: fifth, diffusivity: fifth }))

/** Over 20 steps. */
async function dissipation(cells: number) {
  const flow = await startedCavity(cells, Schemes.lpsGradient(Fem.q2q2()).pipe(stabilizer))
  return meanDissipation(flow, Schemes.lpsCrankNicolson(Fem.q2q2()).pipe(stabilizer, Scheme.initial()), 20)
}

test("§7.2: in the cavity, the stabilizer dissipates less and viscosity more as the mesh is refined", async () => {
  const means = await each([4, 8, 16], dissipation)
  // The values are an independent implementation's.
  expect(
    gapOf(
      means.map((it) => it.artificial),
      [0.19, 0.147, 0.107],
    ),
  ).toBeLessThan(0.01)
  expect(
    gapOf(
      means.map((it) => it.physical),
      [0.0275, 0.0357, 0.0471],
    ),
  ).toBeLessThan(0.01)
  for (const k of [1, 2]) {
    expect(means[k].artificial).toBeLessThan(0.9 * means[k - 1].artificial)
    expect(means[k].physical).toBeGreaterThan(1.1 * means[k - 1].physical)
  }
})
