import fc from "fast-check"
import { expect } from "vitest"
import { flowCases, flowOf } from "./flows.ts"
import { optionsOf, outcomeOf } from "./outcome.ts"
import { schemeOf } from "./schemes.ts"

/** The default scheme, in place of the description of one. */
export const defaultScheme = fc.constant(undefined)

/** Runs random flows by random schemes. At least the share `least` must give a result, and the rest a typed error. */
export async function checkRuns(schemes, least, parameters) {
  let results = 0
  const property = fc.asyncProperty(flowCases, schemes, fc.boolean(), async (flow, scheme, isAutomatic) => {
    const outcome = await outcomeOf(() => optionsOf(flowOf(flow), scheme && schemeOf(scheme), isAutomatic))
    results += Number(outcome === "result")
    // A fixed step may be unstable. The default scheme, left to itself, may refuse a flow but never fail on it.
    if (!scheme && isAutomatic && outcome !== "result") expect(outcome._tag, outcome.message).toBe("CompositionError")
  })
  await fc.assert(property, parameters)
  expect(results / parameters.numRuns).toBeGreaterThan(least)
}
