import { failed, type Finding, type Result } from "./result.ts"

/** What every suite takes. */
export interface ConformOptions {
  /** Whether to take the smaller problems. The default is false. */
  readonly quick?: boolean | undefined
  /** Called with each result, as soon as it is known. */
  readonly onResult?: ((result: Result) => void) | undefined
}

/** One measurement of a subject: a scheme, or a plugin. */
export interface Check<Subject> {
  /** Its name in results, such as `"time-order"`. */
  readonly name: string
  /** Gives `skipped(reason)` if the check does not apply. If it throws, the check fails with that message. */
  run(subject: Subject): Finding | Promise<Finding>
}

/** Runs one check. Whatever it throws becomes a failure. */
export async function runCheck<Subject>(check: Check<Subject>, subject: Subject): Promise<Finding> {
  try {
    return await check.run(subject)
  } catch (thrown) {
    return failed(String((thrown as Partial<Error> | undefined)?.message ?? thrown))
  }
}

/** Runs checks one after another. */
export async function runChecks<Subject>(
  about: Pick<Result, "scheme" | "space">,
  checks: readonly Check<Subject>[],
  subject: Subject,
  options: ConformOptions = {},
): Promise<Result[]> {
  const results: Result[] = []
  for (const check of checks) {
    const result = { ...about, check: check.name, ...(await runCheck(check, subject)) }
    options.onResult?.(result)
    results.push(result)
  }
  return results
}
