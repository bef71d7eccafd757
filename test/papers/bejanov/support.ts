import { Fem, Plugin, Scheme, Schemes, Stage } from "leray"
import { expect } from "vitest"
import { steps, tableOne } from "../../../pipelines/bejanov/tables.ts"
import { errorsInTime, waves } from "../../../pipelines/bejanov/waves.ts"

export const space = Fem.p1CrouzeixRaviart()
export const euler = Schemes.bejanovP1Cr(space)

const exactPressure = Plugin.stage({
  id: "exactPressure",
  package: "test",
  summary: "Takes the pressure at t = 0 from the exact solution.",
  build({ problem, space: { pressure: layout }, state }) {
    const pressure = state.history("pressure", layout, 1)
    return () => layout.interpolate(problem.exact!.pressure, 0, pressure.past(1))
  },
})

/** The independent implementation starts from the exact pressure, where the schemes recover one. */
export const fromExactPressure = Scheme.initial(Stage.projectInitialVelocity(), exactPressure)

/** Expects a value within a share of another. */
export function expectNear(value: number, wanted: number, share: number): void {
  expect.soft(Math.abs(value / wanted - 1), `${value.toPrecision(4)} against ${wanted}`).toBeLessThan(share)
}

/** Expects an entry of Table I to 0.5% in L² and 1% in H¹. */
export async function expectTableOne(cells: number, dt: number): Promise<void> {
  const { l2, h1 } = await errorsInTime(waves({ cells, cut: "alternating" }), euler, dt)
  expectNear(l2, tableOne[cells].l2[steps.indexOf(dt)], 0.005)
  expectNear(h1, tableOne[cells].h1[steps.indexOf(dt)], 0.01)
}

/** The current predictor of a plan, as a field of the velocity. */
export function predictorOf({ arena, space: { predictor, velocity }, state }) {
  const field = arena.vector(velocity.size)
  predictor.embed(state.histories.get("predictor").past(1), field)
  return field
}
