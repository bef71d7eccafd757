import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, test } from "vitest"
import { violations } from "../tools/layers/rules.ts"
import { readWorkspace } from "../tools/layers/workspace.ts"

type Sketch = Record<string, { layer: string; needs?: string[]; source?: string }>

const ranges = (names: string[]): object => Object.fromEntries(names.map((name) => [name, "*"]))

/** Writes a workspace, and checks it. */
function check(sketch: Sketch, carried = Object.keys(sketch)): string[] {
  const root = mkdtempSync(join(tmpdir(), "leray-layers-"))
  try {
    const manifest = { name: "root", dependencies: ranges(carried), bundleDependencies: carried }
    writeFileSync(join(root, "package.json"), JSON.stringify(manifest))
    for (const [name, { layer, needs = [], source = "" }] of Object.entries(sketch)) {
      const folder = join(root, "packages", name)
      mkdirSync(join(folder, "src"), { recursive: true })
      const own = { name, dependencies: ranges(needs), nx: { tags: [`layer:${layer}`] } }
      writeFileSync(join(folder, "package.json"), JSON.stringify(own))
      writeFileSync(join(folder, "src", "index.ts"), source)
    }
    return violations(readWorkspace(root))
  } finally {
    rmSync(root, { recursive: true })
  }
}

test("imports may go down and sideways, and the front layer may use Node", () => {
  const found = check({
    a: { layer: "front", needs: ["b", "effect"], source: `import "b"; import "effect/Data"; import "node:fs"` },
    b: { layer: "plugins", needs: ["c"], source: `export * from "c" // import "node:fs"` },
    c: { layer: "plugins", source: `import "./other.ts"` },
  })
  expect(found).toEqual([])
})

test.each<[string, Sketch, RegExp]>([
  ["an upward import", { a: { layer: "contracts", needs: ["b"] }, b: { layer: "language" } }, /higher layer/],
  ["a cycle", { a: { layer: "plugins", needs: ["b"] }, b: { layer: "plugins", needs: ["a"] } }, /a → b → a/],
  ["an undeclared type", { a: { layer: "front", source: `import type { B } from "@x/b/c"` } }, /imports @x\/b, which/],
  ["an undeclared late import", { a: { layer: "front", source: `await import("b")` } }, /not a dependency of a/],
  ["Node in a library", { a: { layer: "catalogue", source: `import "fs"` } }, /must run in a browser/],
  ["a path into a neighbour", { a: { layer: "front", source: `import "../../ab/src/x.ts"` } }, /outside its package/],
  ["an unknown layer", { a: { layer: "middle" } }, /needs an nx tag/],
])("%s is caught", (_, sketch, message) => {
  expect(check(sketch)).toEqual([expect.stringMatching(message)])
})

test("a package that the root does not carry is caught", () => {
  expect(check({ a: { layer: "front" } }, [])).toEqual([
    "a is missing from the root package's dependencies.",
    "a is missing from the root package's bundleDependencies.",
  ])
})
