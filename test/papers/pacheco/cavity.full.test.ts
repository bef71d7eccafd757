// §6.2 of Pacheco's paper on coarser meshes. The figures are an independent implementation's.

import { Fem, Schemes } from "leray"
import { expect, test } from "vitest"
import { cavity } from "../../../pipelines/pacheco/cavity.ts"
import { expectBetween } from "../../support/figures.ts"
import { runRecorded } from "../../support/recorded.ts"
import { vortexCentre } from "../../support/vortices.ts"

test.each([
  ["p2p1", 16, [0.5536, 0.6028]],
  ["p2p1", 32, [0.555, 0.6063]],
  ["p1p1", 32, [0.567, 0.582]],
  ["p1p1", 64, [0.559, 0.6]],
])("with steps of 1 the cavity settles on %s with %i² cells", async (pair, n, centre) => {
  const scheme = Schemes.pachecoSavBdf2(Fem[pair](), { gamma: 100, alpha: 0.1, speed: 1 })
  const { fields, series } = await runRecorded({ ...cavity(n), scheme })
  const found = vortexCentre(fields, [0.55, 0.6], 1 / (pair === "p2p1" ? 2 * n : n))
  // The fits differ in their points, by up to half a spacing.
  expect(Math.hypot(found[0] - centre[0], found[1] - centre[1])).toBeLessThan(1e-3)
  if (pair === "p2p1") expectBetween(series("psi"), 1 - 1e-3, 1 + 1e-3)
})
