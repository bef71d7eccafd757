// What Pyo and Shen 2005 derive by hand, `leray analyze` finds from the schemes' own steps.

import { analyze, restingChannel } from "@leray/analysis"
import { Effect } from "effect"
import { beforeAll, expect, test } from "vitest"
import { measureLayer } from "../../../packages/analysis/src/layer.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { schemeOf } from "../../support/runs.ts"
import { consistent, coupled, modeOf, rotational } from "./support.ts"

const step = 0.02
const analyses = {}
beforeAll(async () => {
  for (const id of [coupled, rotational, consistent]) {
    const scheme = schemeOf(id, "mac")
    analyses[id] = await Effect.runPromise(analyze(restingChannel(scheme), scheme))
  }
})

/** The eigenvalue that is nearest to the theory's. */
function factorOf(id) {
  const distance = ({ real, imaginary }) => Math.hypot(real - modeOf(id, step).rho, imaginary)
  return analyses[id].modes.reduce((best, mode) => (distance(mode) < distance(best) ? mode : best)).real
}

test("the decay factors are those of (2.15), (3.6) and (4.5)", () => {
  console.log([coupled, rotational, consistent].map(factorOf))
  expectFigures([factorOf(coupled)], "0.82802")
  for (const id of [rotational, consistent]) {
    const theory = modeOf(id, step).rho - modeOf(coupled, step).rho
    expectBetween([(factorOf(id) - factorOf(coupled)) / theory], 0.9, 1.1)
  }
})

test.each([coupled, rotational, consistent])("%s is stable at any step, and its pressure has no layer", (id) => {
  const { dt, stableStep, layer } = analyses[id]
  expect([dt, stableStep.isLimit, layer.hasLayer]).toEqual([step, false, false])
  expect(stableStep.step).toBeGreaterThan(20)
})

test("Chorin's pressure has a layer of the width √(ν δt)", async () => {
  const { profiles, hasLayer } = await Effect.runPromise(measureLayer(schemeOf("chorin", "mac")))
  expect(hasLayer).toBe(true)
  expectBetween([profiles.at(-1).width / Math.sqrt(profiles.at(-1).step)], 0.85, 1.15)
})
