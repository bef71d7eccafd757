// The checks of scalar transport must catch a scheme that is wrong, or that says what is not so.

import { conformScheme, isFailure } from "@leray/conformance"
import { Plugin, Scheme, Schemes, Stage, Time, Wavelet } from "leray"
import { expect, it } from "vitest"

const scheme = Schemes.adaptiveVagueletteBdf2(Wavelet.periodic())

/** The scheme's own stage, told that nothing carries the scalars. */
const forgetful = Plugin.stage({
  ...Stage.collocateScalars(),
  build: (context) =>
    Stage.collocateScalars().build({ ...context, problem: { ...context.problem, advection: undefined } }, []),
})

it.each([
  ["scalar-time-order", scheme.pipe(Scheme.time(Time.bdf(1)), Scheme.claim({ timeOrder: 2 }))],
  ["scalar-convergence", scheme.pipe(Scheme.step(Stage.adaptBasis(), forgetful))],
])("fails %s", async (check, wrong) => {
  const results = await conformScheme(wrong, { quick: true })
  expect(results.filter(isFailure).map((result) => result.check)).toEqual([check])
})
