// Writes each package's api-report.txt, and the reference in docs/api.
//
//   npm run api                        refuses to drop a name from a report
//   npm run api -- --allow-removals
//   npm run api -- --check             writes nothing, and fails if anything would change

import { existsSync, readdirSync, rmSync } from "node:fs"
import { conclude, renew, textOf } from "../generated.ts"
import { readApi } from "./read.ts"
import { referenceOf } from "./reference.ts"
import { removals, reportOf, undocumented } from "./report.ts"

const entries = readApi(process.cwd())
const folders = [...new Set(entries.map(({ folder }) => folder))]
const reports = folders.map((folder) => {
  return [`${folder}/api-report.txt`, reportOf(entries.filter((entry) => entry.folder === folder))] as const
})
const pages = referenceOf(entries)

const removed = reports.flatMap(([path, report]) => removals(textOf(path), report))
const problems = undocumented(entries).map((name) => `The ${name} has no doc comment.`)
if (removed.length > 0 && !process.argv.includes("--allow-removals")) {
  problems.push(...removed.map((name) => `Removed: ${name}`))
  problems.push('A removal breaks users. If you mean it, add a changeset and run "npm run api -- --allow-removals".')
} else {
  const files = new Map([...reports, ...[...pages].map(([name, text]) => [`docs/api/${name}`, text] as const)])
  problems.push(...renew(files, "api"))
  const left = existsSync("docs/api") ? readdirSync("docs/api").filter((name) => !pages.has(name)) : []
  if (!process.argv.includes("--check")) for (const name of left) rmSync(`docs/api/${name}`)
}
conclude(problems)
