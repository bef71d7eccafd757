// Codina 2008, §4.2. Here τ = h²/4ν is far above h/|a|, so the implicit projection takes hundreds of iterations.

import { Fem, Schemes } from "leray"
import { expect, test } from "vitest"
import { oseen } from "../../../pipelines/codina-oseen.ts"
import { each } from "../../support/runs.ts"
import { afterOneStep, gapOf, nodalError } from "../../support/stabilized.ts"

test("ossPressureOnly on Q2 has the errors of an independent implementation", async () => {
  const scheme = Schemes.ossPressureOnly(Fem.q2q2())
  const errors = await each([5, 10, 20], (cells) => afterOneStep(oseen(cells), scheme, (it) => nodalError(it).relative))
  expect(gapOf(errors, [5.349e-2, 1.295e-2, 2.092e-3])).toBeLessThan(0.02)
})
