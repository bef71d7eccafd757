// The checks of scalar transport must catch a scheme that is wrong, or that says what is not so.

import { conformScheme, isFailure } from "@leray/conformance"
import { Mac, Plugin, Scheme, Schemes, Stage, Time, Transport, Wavelet } from "leray"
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

/** The usual advection, with a change to its terms. */
function changedAdvection(change, options = {}) {
  const { build, ...about } = Transport.advection(options)
  const changed = (context) => build(context).map((term) => ({ ...term, ...change }))
  return Scheme.operator(Plugin.operator({ ...about, build: changed }))
}

/** The staggered grid, whose buoyancy forgets the reference. */
function withoutReference() {
  const { build, ...about } = Mac.grid()
  function changed(context) {
    const space = build(context)
    for (const layout of Object.values(space.scalars)) {
      const { addAlong } = layout
      layout.addAlong = (direction, field, _reference, out) => addAlong(direction, field, 0, out)
    }
    return space
  }
  return Plugin.space({ ...about, build: changed })
}

const fluid = Schemes.vanKan(Mac.grid())
const centred = changedAdvection({ upwind: true }, { bounded: false })
const lagged = Scheme.operator(Transport.advection({ treatment: "explicit" }))

it.each([
  ["buoyancy-as-force", Schemes.vanKan(withoutReference())],
  ["buoyancy-convergence", fluid.pipe(changedAdvection({ weight: 0 }))],
  ["buoyancy-time-order", Schemes.bdf2Coupled(Mac.grid()).pipe(lagged, Scheme.claim({ timeOrder: 2 }))],
  ["scalar-bounds", Schemes.transportBdf2(Mac.grid()).pipe(centred)],
])("fails %s on the staggered grid", async (check, wrong) => {
  const results = await conformScheme(wrong)
  expect(results.filter(isFailure).map((result) => result.check)).toEqual([check])
})
