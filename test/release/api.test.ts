// The tool behind `npm run api`, on a small workspace. CI runs it on this one, with --check.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, it } from "vitest"
import { readApi } from "../../tools/api/read.ts"
import { referenceOf } from "../../tools/api/reference.ts"
import { removals, reportOf, undocumented } from "../../tools/api/report.ts"

function read(source: string) {
  const root = mkdtempSync(join(tmpdir(), "leray-api-"))
  const manifest = (name, types) => JSON.stringify({ name, description: "Parts", exports: { ".": { types } } })
  const files = {
    "tsconfig.json": '{ "compilerOptions": { "lib": ["ES5"], "types": [], "module": "preserve" } }',
    "package.json": manifest("all", "./packages/all/dist/index.d.ts"),
    "packages/all/src/index.ts": 'export { Time } from "@leray/a"\nexport type * from "@leray/a"',
    "packages/a/package.json": manifest("@leray/a", "./dist/index.d.ts"),
    "packages/a/src/index.ts": source,
  }
  for (const name of ["a", "all"]) mkdirSync(join(root, "packages", name, "src"), { recursive: true })
  for (const [path, text] of Object.entries(files)) writeFileSync(join(root, path), text)
  try {
    return readApi(root)
  } finally {
    rmSync(root, { recursive: true })
  }
}

const source = `interface Hidden { level: number }
/** The options. */
export interface Options extends Hidden { order?: 1 | 2 }
/** Backward differences. */
function bdf({ order }: Options, step = 1) { return step }
/** Time formulas. */
export const Time = { bdf, euler: () => 1 }
export const helper = 1`

it("reports every name, and passes on only the types of `export type *`", () => {
  expect(reportOf(read(source)).split("\n").slice(2)).toEqual([
    "[@leray/a]",
    "const helper: 1",
    "interface Options extends Hidden",
    "member Options.order?: 1 | 2",
    "member Options.level: number",
    "namespace Time",
    "function Time.bdf(options: Options, step?: number): number",
    "function Time.euler(): number",
    "",
    "[all]",
    'interface Options from "@leray/a"',
    'namespace Time from "@leray/a"',
    "",
  ])
})

it("finds a removal, and takes no addition for one", () => {
  const [before, after] = [source, source.replace("bdf, ", "").replace("level: number", "")].map(read).map(reportOf)
  expect(removals(before, after)).toEqual(["Options.level of @leray/a", "Time.bdf of @leray/a"])
  expect(removals(after, before)).toEqual([])
})

it("takes the reference from the doc comments, and names what has none", () => {
  const entries = read(source)
  expect(referenceOf(entries).get("a.md")).toMatch(/## Time\n\nTime formulas.\n\n- `Time.bdf.*Backward differences./)
  expect(undocumented(entries)).toEqual(["const helper of @leray/a", "function Time.euler of @leray/a"])
})
