// The lacks that these schemes declare must not let a wrong claim through the conformance suite.

import { Fem, Scheme, Schemes } from "leray"
import { expect, test } from "vitest"
import { runCheck } from "../../../packages/conformance/src/check.ts"
import { prepareScheme } from "../../../packages/conformance/src/scheme/suite.ts"

const claims = Scheme.claimsOf(Schemes.minevSip(Fem.p2p2()))
const lacking = (lacks) => Schemes.minevSplitting1(Fem.p2p1()).pipe(Scheme.claim({ lacks }))

test.each([
  [
    "a fixed σ̂ that claims order 2",
    "time-order",
    Schemes.minevSip(Fem.p2p2(), { sigma: 1 }).pipe(Scheme.claim(claims)),
  ],
  ["an error that does not rise", "step-alone", lacking({ convergesOnOneGrid: "No reason." })],
  [
    "an order that holds at any viscosity",
    "viscous-time-order",
    Schemes.minevUzawaReference(Fem.p2p1()).pipe(Scheme.claim({ lacks: { viscousTimeOrder: "No reason." } })),
  ],
])("%s fails %s", async (_mistake, name, scheme) => {
  const { trial, checks } = prepareScheme(scheme, { quick: true })
  const finding = await runCheck(
    checks.find((check) => check.name === name),
    trial,
  )
  expect(finding, finding.note).toMatchObject({ status: "failed", measured: expect.any(Number) })
})
