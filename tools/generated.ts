// Files that are made by a script and checked in.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname } from "node:path"

/** The text of a file, or nothing if there is none. */
export const textOf = (path: string): string => (existsSync(path) ? readFileSync(path, "utf8") : "")

/** Writes the files that have changed. With `--check` it writes none, and gives a sentence for each that is stale. */
export function renew(files: ReadonlyMap<string, string>, script: string): string[] {
  const stale = [...files].filter(([path, text]) => textOf(path) !== text)
  if (process.argv.includes("--check")) return stale.map(([path]) => `${path} is stale. Run "npm run ${script}".`)
  for (const [path, text] of stale) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
    console.log(`Wrote ${path}`)
  }
  return []
}

/** Prints the problems, and sets the exit code. */
export function conclude(problems: readonly string[]): void {
  for (const problem of problems) console.error(problem)
  process.exitCode = problems.length > 0 ? 1 : 0
}
