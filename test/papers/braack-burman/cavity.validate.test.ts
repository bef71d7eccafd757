// §7.2 of Braack and Burman 2006: the cavity at Re 10,000 until t = 20, on the two coarsest meshes of Table 7.2.

import { expect, test } from "vitest"
import simulation, { startedCavity } from "../../../pipelines/braack-burman-cavity.ts"
import { gapOf } from "../../support/stabilized.ts"
import { meanDissipation } from "./dissipation.ts"

test("the cavity stays bounded, and the stabilizer hands dissipation over to viscosity", async () => {
  const { flow, scheme, dt, until } = simulation
  expect([flow.viscosity, dt, until]).toEqual([1e-4, 0.05, 20])
  const coarse = await meanDissipation(await startedCavity(8), scheme, 400)
  console.log(coarse)
  const fine = await meanDissipation(flow, scheme, 400)
  console.log(fine)
  expect(Math.max(coarse.topSpeed, fine.topSpeed)).toBeLessThan(1.1)
  expect(fine.artificial).toBeLessThan(0.9 * coarse.artificial)
  expect(fine.physical).toBeGreaterThan(1.1 * coarse.physical)
  // The paper gives neither its weights nor the time over which it averages.
  expect(gapOf([coarse.physical, fine.physical], [0.0407, 0.0536])).toBeLessThan(0.15)
})
