// The tarball of every package, as a release would pack it.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { isBuiltin } from "node:module"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import ts from "typescript"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { copyCheckout, installTools, packageFolders, readJson, root, run, tools } from "../../tools/release/common.mjs"
import { stage } from "../../tools/release/stage.mjs"

const scratch = mkdtempSync(join(tmpdir(), "leray-tarballs-"))
const tarballs = new Map<string, { filename: string; files: { path: string }[] }>()
const copy = join(scratch, "copy")
const staged = join(copy, readJson(root, "package.json").publishConfig.directory)

beforeAll(async () => {
  await installTools()
  mkdirSync(copy)
  copyCheckout(copy)
  const folders = [stage(copy), ...packageFolders.map((folder) => join(copy, folder))]
  const packed = JSON.parse(await run(["npm", "pack", "--json", ...folders], { cwd: scratch }))
  for (const tarball of Object.values(packed)) tarballs.set(tarball.name, tarball)
})
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

describe.each([".", ...packageFolders])("%s", (folder) => {
  const manifest = readJson(root, folder, "package.json")
  const read = (path: string) => readFileSync(join(folder === "." ? staged : join(copy, folder), path), "utf8")
  const paths = () => tarballs.get(manifest.name)!.files.map(({ path }) => path)
  /** What runs in a browser is bundled with all that it needs, and has no maps. */
  const modules = () => paths().filter((path) => /dist\/(?!browser\/).*\.(js|d\.ts)$/.test(path))
  const check = (tool: string, ...args: string[]) =>
    run([join(tools, "node_modules", ".bin", tool), tarballs.get(manifest.name)!.filename, ...args], { cwd: scratch })

  it("passes publint", async () => {
    expect(await check("publint", "--strict", "--level", "warning")).toContain("All good!")
  })

  it("passes attw", async () => {
    const report = JSON.parse(await check("attw", "--profile", "esm-only", "--no-definitely-typed", "--format", "json"))
    expect(report.analysis.types).toEqual({ kind: "included" })
  })

  it("holds its README, its licence, its WebAssembly, and the source of every map", () => {
    const maps = modules().map((path) => `${path}.map`)
    const sources = maps.flatMap((path) => {
      const { sources: names, sourcesContent: embedded = [] } = JSON.parse(read(path))
      return names.filter((_, k) => !embedded[k]).map((it) => join(dirname(path), it))
    })
    const needed = ["README.md", "LICENSE", ...maps, ...maps.map((path) => path.slice(0, -4)), ...sources]
    expect(needed.filter((path) => !paths().includes(path))).toEqual([])

    const assembly = join(root, folder, "assembly")
    for (const name of existsSync(assembly) ? readdirSync(assembly).filter((it) => it.endsWith(".ts")) : []) {
      const [, base64] = /base64: "(.*?)"/.exec(read(`src/generated/${name}`))!
      expect(modules().some((path) => read(path).includes(base64))).toBe(true)
      expect(WebAssembly.validate(Buffer.from(base64, "base64"))).toBe(true)
    }
  })

  it("depends on all that its code and its declarations import", () => {
    const { name, dependencies, peerDependencies, optionalDependencies } = manifest
    const declared = [name, ...Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies })]
    const imported = modules()
      .flatMap((path) => ts.preProcessFile(read(path), true, true).importedFiles.map(({ fileName }) => fileName))
      .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier))
      .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)![0])
    expect([...new Set(imported)].filter((it) => !declared.includes(it))).toEqual([])
  })
})
