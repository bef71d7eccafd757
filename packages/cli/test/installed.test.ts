// How the command finds installed plugins, and which it refuses.

import { mkdirSync, writeFileSync } from "node:fs"
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest"
import * as library from "leray"
import { contractVersion } from "leray/core"
import { leray, workInEmptyFolders } from "./call.ts"

const { Mac, Plugin, Scheme, Time } = library
const newer = contractVersion + 1
const bothVersions = `version ${newer} of the plugin contract, but this copy of Leray has version ${contractVersion}`

const catalogue = (id: string, timeOrder = 1) => `const { Mac, Plugin, Scheme, Schemes, Time } = library
const time = Plugin.integrator({ id: "slow", package: "@lab/slow", summary: "Euler's.", formula: Time.euler().formula })
const scheme = Schemes.chorin(Mac.grid()).pipe(Scheme.time(time), Scheme.claim({ timeOrder: ${timeOrder} }))
export const parts = [time]
export const schemes = [scheme.pipe(Scheme.named("${id}"))]`

function install(name: string, code: string, field: object = {}): void {
  const folder = `node_modules/${name}`
  mkdirSync(folder, { recursive: true })
  const manifest = { name, leray: { contract: contractVersion, catalogue: "./catalogue.mjs", ...field } }
  writeFileSync(`${folder}/package.json`, JSON.stringify(manifest))
  writeFileSync(`${folder}/catalogue.mjs`, code)
}

describe("an installed plugin", () => {
  workInEmptyFolders()
  beforeAll(() => void vi.stubGlobal("library", library))
  afterAll(() => void vi.unstubAllGlobals())

  it("is listed and explained, also from a folder below", async () => {
    install("@lab/slow", catalogue("slow-chorin"))
    mkdirSync("below")
    process.chdir("below")
    const { value } = await leray("list")
    expect(value.schemes).toContainEqual({ id: "slow-chorin", spaces: ["mac"], source: "@lab/slow" })
    expect(value.parts).toContainEqual({ id: "slow", kind: "integrator", package: "@lab/slow" })
    expect((await leray("explain slow-chorin")).text).toMatch(/^slow-chorin on mac[^]*time: slow\(\)/)
    expect((await leray("explain slow-chorin --space p2p1")).text).toMatch(/^slow-chorin on p2p1/)
    expect((await leray("explain @lab/slow")).text).toMatch(/^slow\(\): integrator, from @lab\/slow[^]*slow-chorin on/)
    expect((await leray("explain slow-chorn")).messages).toContain('Did you mean "slow-chorin"')
  })

  it("runs a flow by its id", async () => {
    install("@lab/slow", catalogue("slow-chorin"))
    await leray("new scheme lid")
    const { code, value } = await leray("run lid.ts --scheme slow-chorin", { leray: library })
    expect([code, value.scheme, value.time]).toEqual([0, "slow-chorin", 10])
  })

  it("is held to its claims", async () => {
    install("@lab/slow", catalogue("slow-chorin", 2))
    const { code, value } = await leray("conform @lab/slow --quick")
    const statusOf = (name: string) => value.results.find(({ check }) => check === name).status
    expect([code, statusOf("implicit-order"), statusOf("time-order")]).toEqual([1, "passed", "failed"])
  })

  it.each<[string, string, object, string]>([
    ["another contract, before it is run", 'throw new Error("It ran.")', { contract: newer }, bothVersions],
    ["no contract", "", { contract: undefined }, '"leray.contract" in its package.json'],
    ["no build", "", { catalogue: "./dist/catalogue.js" }, "Build the package first"],
    ["a catalogue that throws", 'throw new Error("Out of order.")', {}, "Out of order."],
    ["an empty catalogue", "export {}", {}, 'neither "parts" nor "schemes"'],
    ["the id of a built-in scheme", catalogue("chorin"), {}, 'Leray already has a scheme "chorin"'],
    ["the id of another's scheme", catalogue("slow-chorin"), {}, '@lab/slow already has a scheme "slow-chorin"'],
  ])("is refused with %s, and the others still work", async (_, code, field, reason) => {
    install("@lab/slow", catalogue("slow-chorin"))
    install("odd", code, field)
    const listed = await leray("list")
    expect([listed.code, listed.messages]).toEqual([0, expect.stringContaining(reason)])
    expect(listed.value.refused.map((it) => it.package)).toEqual(["odd"])
    expect((await leray("explain slow-chorin")).code).toBe(0)
    for (const line of ["explain odd", "conform odd", "conform", "explain its-scheme"]) {
      expect(await leray(line)).toMatchObject({ code: 2, messages: expect.stringContaining(reason) })
    }
  })
})

describe("an imported plugin of another contract", () => {
  const definition = { id: "slow", package: "slow", summary: "Euler's.", formula: Time.euler().formula }

  it("is refused where it is made", () => {
    expect(() => Plugin.integrator({ ...definition, contract: newer })).toThrow(bothVersions)
  })

  it("is refused where it is used, if another copy of Leray has made it", () => {
    expect(() => Scheme.time({ ...Plugin.integrator(definition), contract: newer })).toThrow(bothVersions)
    expect(() => Scheme.on({ ...Mac.grid(), contract: newer })).toThrow(bothVersions)
  })
})
