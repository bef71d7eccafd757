// What each package needs to be published alone, as far as its folder shows it.

import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { packageFolders, readJson, root } from "../../tools/release/common.mjs"

describe.each(packageFolders)("%s", (folder) => {
  const manifest = readJson(root, folder, "package.json")

  it("has a short README of its own", () => {
    const lines = readFileSync(join(root, folder, "README.md"), "utf8").split("\n")
    expect(lines[0]).toBe(`# ${manifest.name}`)
    expect(lines.length).toBeGreaterThan(4)
    expect(lines.length).toBeLessThan(60)
  })

  it("opens only its entry points, each with its declarations", () => {
    const { "./package.json": _, ...entries } = manifest.exports
    for (const [path, target] of Object.entries(entries)) {
      expect(path).toMatch(/^\.(\/[\w-]+)?$/)
      expect(target.types).toBe(target.default.replace(/\.js$/, ".d.ts"))
    }
    expect(manifest).toMatchObject({ version: readJson(root, "package.json").version, license: "MIT", type: "module" })
  })

  it("uses each of its dependencies", () => {
    const sources = readdirSync(join(root, folder, "src"), { recursive: true }).filter((name) =>
      /\.m?[jt]s$/.test(name),
    )
    const text = sources.map((name) => readFileSync(join(root, folder, "src", name), "utf8")).join()
    const isUsed = (name: string) => text.includes(`"${name}"`) || new RegExp(`["\`]${name}/`).test(text)
    expect(Object.keys(manifest.dependencies ?? {}).filter((name) => !isUsed(name))).toEqual([])
  })
})
