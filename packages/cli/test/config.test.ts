import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import * as Core from "@leray/core"
import { afterAll, expect, test } from "vitest"
import { loadConfig } from "../src/config/load.ts"

const root = mkdtempSync(join(tmpdir(), "leray é (config) "))
afterAll(() => rmSync(root, { recursive: true }))

const marker = Symbol("the running copy")
const installation = { version: "0", require: (id: string) => ({ ...Core, marker, id }) }

/** Writes files to a new folder, and loads the first. */
function load(files: Record<string, string | Buffer>): Promise<Record<string, unknown>> {
  const folder = mkdtempSync(join(root, "case-"))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return loadConfig(join(folder, Object.keys(files)[0]), { "leray/Domain": "a domain" }, installation)
}

const source = `import { Domain, marker } from "leray"
interface Unused {
  readonly types: "take no lines away"
}
const name = await Promise.resolve("côté")
export default { ...Domain.box({ size: [1, 2], cells: [3, 4] }), marker, name }
`
const script = source.replace(/interface[^}]*}/, "")
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le")

test.each<[string, Record<string, string | Buffer>]>([
  ["TypeScript", { "a.ts": source }],
  ["JavaScript", { "a.js": script }],
  ["an ES module", { "a.mjs": script }],
  ["a byte-order mark and CRLF", { "a.ts": `\uFEFF${source.replaceAll("\n", "\r\n")}` }],
  ["UTF-16", { "a.ts": utf16(`\uFEFF${source}`) }],
  ["big-endian UTF-16 without a mark", { "a.ts": utf16(source).swap16() }],
  ["a file of its own in UTF-16", { "a.ts": `export { default } from "./b/c"`, "b/c.ts": utf16(`\uFEFF${source}`) }],
  ["an ES module of its own", { "a.ts": `export { default } from "./b.mjs"`, "b.mjs": script }],
])("a config gets the running copy: %s", async (_, files) => {
  expect(await load(files)).toMatchObject({ cells: [3, 4], marker, name: "côté" })
})

test("types, undefined values and names of files that import each other may be imported", async () => {
  const loaded = await load({
    "a.ts": `import { createRequire } from "node:module"
      import { Shape, absent, twice } from "./all"
      const require = createRequire(import.meta.url)
      var _old = require("node:os")
      export default { _tag: "leray/Domain", values: [absent as Shape, twice(), _old.nothing] }`,
    "all.ts": `export * from "./b"\nexport * from "./c"\nexport { Shape } from "./c"`,
    "b.ts": `import { one } from "./all"\nexport const twice = () => 2 * one`,
    "c.ts": `export interface Shape {}\nexport const one = 1\nexport let absent`,
  })
  expect(loaded.values).toEqual([undefined, 2, undefined])
})

test("effect and the @leray packages come from the running copy too", async () => {
  const imports = `import { id as a } from "effect/Effect"\nimport { id as b } from "@leray/core"\n`
  expect((await load({ "a.ts": `${imports}export default { _tag: "leray/Domain", ids: [a, b] }` })).ids).toEqual([
    "effect/Effect",
    "@leray/core",
  ])
})

test.each<[string, Record<string, string | Buffer>, RegExp]>([
  ["a syntax error", { "a.ts": source.replace("[3, 4]", "[3 4]") }, /a\.ts:6: Syntax error: Unexpected token, exp/],
  ["one in another file", { "a.ts": `import "./b.ts"`, "b.ts": "\nconst = 1" }, /b\.ts:2: Syntax error/],
  ["bad input", { "a.ts": source.replace("[3, 4]", "[3.5, 4]") }, /a\.ts:6: Domain\.box: cells is \[3\.5, 4\]/],
  ["a wrong name", { "a.ts": source.replace(".box", ".cube") }, /a\.ts:6: Domain\.cube is not a function/],
  ["bad input without types", { "a.js": script.replace("[3, 4]", "[3.5, 4]") }, /a\.js:4: Domain\.box: cells is/],
  ["a wrong name without types", { "a.ts": script.replace(".box", ".cube") }, /a\.ts:4: Domain\.cube is not a f/],
  ["a missing import", { "a.ts": `\nimport "./gone.ts"` }, /a\.ts(:2)?: Cannot find module '\.\/gone\.ts'/],
  [
    "a name that a file does not export",
    {
      "a.ts": `\nimport { rh } from "./b"\nexport default { _tag: "leray/Domain", rh }`,
      "b.ts": "export const rho = 2",
    },
    /a\.ts:2: "\.\/b" has no export "rh"\. Did you mean "rho"\?/,
  ],
  ["a thrown text", { "a.ts": `throw "no"` }, /a\.ts: "no"/],
  ["no default export", { "a.ts": "export const a = 1" }, /a\.ts has no default export.* a domain/],
  ["an empty file", { "a.ts": "" }, /a\.ts has no default export/],
  ["a wrong default export", { "a.ts": "\nexport default 42" }, /a\.ts:2: The default export is 42; it must be a dom/],
  ["a code page", { "a.ts": Buffer.from(source, "latin1") }, /a\.ts:5: This line is not in UTF-8/],
  ["another kind of file", { "a.json": "{}" }, /a\.json is not a config/],
])("%s is bad input, with its place", async (_, files, message) => {
  const error = await load(files).catch((thrown) => thrown)
  expect(error._tag).toBe("InputError")
  expect(error.message).toMatch(message)
  expect(error.message).not.toMatch(/node_modules|\n\s+at /)
})

test("a missing file suggests its neighbour", async () => {
  writeFileSync(join(root, "cavity.ts"), source)
  await expect(loadConfig(join(root, "cavty.ts"), {}, installation)).rejects.toThrow(/no file .*mean "cavity.ts"/)
})
