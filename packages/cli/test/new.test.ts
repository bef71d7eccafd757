// What `leray new` writes. test/release builds, tests and publishes the plugins.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import * as library from "leray"
import { contractVersion } from "leray/core"
import { kinds } from "../src/commands/new/plugin.ts"
import { leray, workInEmptyFolders } from "./call.ts"

const read = (path: string): string => readFileSync(path, "utf8")

describe("leray new", () => {
  workInEmptyFolders()

  it.each([
    ["flow", "steady", "mac-rk3"],
    ["scheme", "finished", "lid"],
  ])("writes a %s that runs", async (what, status, scheme) => {
    expect((await leray(`new ${what} deep/lid`)).value.next[0]).toBe("npx leray run deep/lid.ts")
    const { code, value, messages } = await leray("run deep/lid.ts", { leray: library })
    expect(code, messages).toBe(0)
    expect(value).toMatchObject({ status, scheme })
    // Ghia, Ghia and Shin 1982 give −0.206 at Re 100.
    expect(value.monitors.centre[0]).toBeCloseTo(-0.206, 2)
  })

  it.each(Object.keys(kinds))("writes the package of a %s", async (kind) => {
    const { code, value } = await leray(`new plugin leray-my-idea --kind ${kind}`)
    expect(code).toBe(0)
    expect(JSON.parse(read("leray-my-idea/package.json"))).toMatchObject({
      name: "leray-my-idea",
      peerDependencies: { leray: "^1.2.3" },
      leray: { contract: contractVersion },
    })
    expect(value.files.map(read).join()).not.toMatch(/my-package|my-part|myPart/)
    expect(read("leray-my-idea/src/index.ts")).toContain("export function myIdea(")
    expect(read("leray-my-idea/src/index.ts")).toContain(`contract: ${contractVersion},`)
  })

  it.each([
    ["@lab/new", "@lab/new", "newPlugin"],
    ["work/weights", "weights", "weightsPlugin"],
  ])("makes of %s a package and a function that compile", async (folder, name, maker) => {
    await leray(`new plugin ${folder} --kind integrator`)
    expect(JSON.parse(read(`${folder}/package.json`)).name).toBe(name)
    expect(read(`${folder}/src/index.ts`)).toContain(`export function ${maker}(`)
  })

  it.each([
    ["new flwo a", /"flow"/],
    ["new plugin a", /--kind.*"space"/],
    ["new plugin a --kind stabiliser", /"stabilizer"/],
    ["new flow a --kind stage", /--kind is for "leray new plugin"/],
    ["new plugin My_Idea --kind stage", /cannot name a package/],
    ["new plugin leray --kind stage", /is taken/],
    ["new plugin leray-chorin --kind stage", /already has a scheme or a space "chorin"/],
    ["new flow mine", /mine.ts is already there/],
    ["new plugin full --kind stage", /not an empty folder/],
    ["new flow mine.ts/below", /cannot be written/],
  ])("refuses %s, and writes nothing", async (line, message) => {
    writeFileSync("mine.ts", "mine")
    mkdirSync("full/src", { recursive: true })
    const { code, messages } = await leray(line)
    expect([code, messages]).toEqual([2, expect.stringMatching(message)])
    expect([readdirSync(".", { recursive: true }).length, read("mine.ts")]).toEqual([3, "mine"])
  })
})
