import type * as MathJs from "mathjs"

/**
 * mathjs, loaded when the first formula is read. Importing it would slow the start of every run, and its one-file
 * bundle loads several times faster than its modules.
 */
export function mathjs(): typeof MathJs {
  return process.getBuiltinModule("module").createRequire(import.meta.url)("mathjs/lib/browser/math.js")
}
