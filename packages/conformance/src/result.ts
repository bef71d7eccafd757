/**
 * How a check came out.
 *
 * - `"lacks"`: the property is declared to be lacking, and the check has shown that it is.
 * - `"inconclusive"`: the errors are not in their asymptotic range. That counts as a failure.
 * - `"skipped"`: the check does not apply, and `note` says why.
 */
export type Status = "passed" | "failed" | "inconclusive" | "lacks" | "skipped"

/** What a check has found. */
export interface Finding {
  readonly status: Status
  /** `null` if nothing was measured. */
  readonly measured: number | null
  readonly required: number | null
  /** On which side of `required` the measured value must lie. */
  readonly bound?: "at least" | "at most" | undefined
  /** What was measured, why it failed, or why the check does not apply. */
  readonly note?: string | undefined
}

/** A finding, with what it is about. */
export interface Result extends Finding {
  /** The id of the scheme, or the label of the plugin. */
  readonly scheme: string
  readonly space: string
  readonly check: string
}

/** Results, and how many of them passed and failed. A lack that is shown passes; a skipped check does neither. */
export interface Report {
  readonly passed: number
  readonly failed: number
  readonly results: readonly Result[]
}

/** Whether a finding counts as a failure. */
export function isFailure({ status }: Finding): boolean {
  return status === "failed" || status === "inconclusive"
}

/** Counts results. */
export function reportOf(results: readonly Result[]): Report {
  const failed = results.filter(isFailure).length
  const skipped = results.filter(({ status }) => status === "skipped").length
  return { passed: results.length - failed - skipped, failed, results }
}

/** Passes if measured ≤ required. NaN fails. */
export function atMost(measured: number, required: number, note?: string): Finding {
  return { status: measured <= required ? "passed" : "failed", measured, required, bound: "at most", note }
}

/** Passes if measured ≥ required. NaN fails. */
export function atLeast(measured: number, required: number, note?: string): Finding {
  return { status: measured >= required ? "passed" : "failed", measured, required, bound: "at least", note }
}

/** The check does not apply, for this reason. */
export function skipped(reason: string): Finding {
  return { status: "skipped", measured: null, required: null, note: reason }
}

/** The check has failed with nothing to measure. */
export function failed(reason: string): Finding {
  return { status: "failed", measured: null, required: null, note: reason }
}
