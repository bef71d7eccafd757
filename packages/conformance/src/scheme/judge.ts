// Turns measurements into findings: by what a scheme claims, and by refining until an order shows.

import type { Claims, Property } from "@leray/pipeline"
import { judgeOrder, type Level } from "../order.ts"
import { skipped, type Finding } from "../result.ts"
import type { Trial } from "./trial.ts"

/** Why a check of the whole suite is left out of the quick one. */
export const notQuick = (): Finding => skipped("left out of the quick suite")

/** Why a check of steps in time does not apply to a steady scheme. */
export const noSteps = (): Finding => skipped("a steady scheme takes no steps in time")

/** Turns the finding of a property into the finding that it is lacking, as it is declared to be. */
export function showLack(finding: Finding, reason: string): Finding {
  const join = (words: string): string => (finding.note ? `${words} (${finding.note})` : words)
  if (finding.status === "failed") return { ...finding, status: "lacks", note: join(reason) }
  if (finding.status !== "passed") return finding
  return { ...finding, status: "failed", note: join("declared to be lacking, but it holds") }
}

/** The properties that most schemes have. They are measured even if they are not claimed. */
const usual: readonly Property[] = ["atRest", "exact", "variableStep"]

/** Measures a property if the scheme claims it, lacks it or usually has it, and judges it by which of these it is. */
export async function judgeProperty(
  { claims, strict }: Trial,
  name: Exclude<Property & keyof Claims, "stable">,
  measure: () => Promise<Finding>,
): Promise<Finding> {
  const reason = claims.lacks?.[name]
  if (reason !== undefined) return showLack(await measure(), reason)
  if (claims[name]) return measure()
  if (!usual.includes(name)) return skipped(`${name} is not claimed`)
  const finding = await measure()
  if (finding.status === "passed" || finding.status === "skipped") return finding
  if (strict) return { ...finding, note: `${finding.note}; if that is its nature, claim lacks: { ${name}: "why" }` }
  return { ...finding, status: "skipped", note: `${name} is not claimed, and does not hold (${finding.note})` }
}

/** Errors at levels 0, 1, 2, …, each with half the step of the one before. */
export interface Ladder {
  /** Starts the note. */
  readonly what: string
  /** The number of levels that can be afforded. */
  readonly levels: number
  levelAt(index: number): Promise<Level>
}

/** Judges three levels at a time, ever finer ones, until `isDecided` or the last level. */
async function climb(ladder: Ladder, required: number, isDecided: (findings: Finding[]) => boolean): Promise<Finding> {
  const levels: Level[] = []
  const findings: Finding[] = []
  while (levels.length < ladder.levels && (findings.length === 0 || !isDecided(findings))) {
    levels.push(await ladder.levelAt(levels.length))
    if (levels.length >= 3) findings.push(judgeOrder(levels.slice(-3), required, ladder.what))
  }
  return findings.at(-1)!
}

/** Whether the last two fits both fail, and finer levels bring the order no nearer. */
function isRefuted(findings: readonly Finding[]): boolean {
  const [before, last] = findings.slice(-2)
  if (last?.status !== "failed" || before.status !== "failed") return false
  return last.measured !== null && before.measured !== null && last.measured - before.measured < 0.03
}

/** Measures an order against a claim. The levels are refined while they neither confirm nor refute it. */
export function measureOrder(ladder: Ladder, required: number): Promise<Finding> {
  return climb(ladder, required, (findings) => findings.at(-1)!.status === "passed" || isRefuted(findings))
}

/** Shows that an order is not half an order above its claim. A lower order may hide under a larger, higher term. */
export async function showSharp(ladder: Ladder, claimed: number, reason: string): Promise<Finding> {
  const finding = await climb(ladder, claimed + 0.5, isRefuted)
  if (finding.measured === null) return finding
  return showLack(finding, reason)
}
