// Registers the suite's checks as tests. Only this entry point needs vitest.

import { tagOf, type Plugin } from "@leray/core"
import type { Scheme } from "@leray/pipeline"
import { describe, expect, test } from "vitest"
import { runCheck } from "./check.ts"
import { conformPart, type PartOptions } from "./parts/index.ts"
import { isFailure, type Finding } from "./result.ts"
import { prepareScheme } from "./scheme/suite.ts"
import type { SchemeOptions } from "./scheme/trial.ts"

/** A check may refine its problem several times, which takes longer than vitest allows by default. */
const timeout = 120_000

function inWords({ status, measured, required, bound, note = "" }: Finding): string {
  return measured === null
    ? `${status}: ${note}`
    : `${status}: ${measured} should be ${bound ?? "near"} ${required}; ${note}`
}

function describeScheme(scheme: Scheme, options: SchemeOptions): void {
  const { trial, checks } = prepareScheme(scheme, options)
  const about = { scheme: scheme.id, space: scheme.space.name }
  describe(`${about.scheme} on ${about.space}`, () => {
    for (const check of checks) {
      test(check.name, { timeout }, async (context) => {
        const finding = await runCheck(check, trial)
        options.onResult?.({ ...about, check: check.name, ...finding })
        if (finding.status === "skipped") context.skip(finding.note)
        expect(isFailure(finding), inWords(finding)).toBe(false)
      })
    }
  })
}

/**
 * Registers the checks of `leray conform` in a vitest file. A scheme gets a test for each check, which is skipped with
 * its reason if it does not apply. A plugin gets one test for all of them.
 */
export function describeConformance(scheme: Scheme, options?: SchemeOptions): void
export function describeConformance(plugin: Plugin, options?: PartOptions): void
export function describeConformance(subject: Scheme | Plugin, options: SchemeOptions & PartOptions = {}): void {
  if (tagOf(subject) !== "leray/Plugin") return describeScheme(subject as Scheme, options)
  const plugin = subject as Plugin
  test(`${plugin.label} conforms`, { timeout }, async () => {
    const failures = (await conformPart(plugin, options)).filter(isFailure)
    expect(failures.map((result) => `${result.check} ${result.space} ${inWords(result)}`)).toEqual([])
  })
}
