import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { decode } from "fast-png"
import * as Leray from "leray"
import { afterEach, beforeEach, expect, test } from "vitest"
import { execute } from "../src/main.ts"

const config = `import { Domain, Flow, Simulation } from "leray"
const domain = Domain.box({ size: [1, 1], cells: [6, 6] })
const formulas = { streamFunction: "sin(pi x)^2 sin(pi y)^2 cos(3 t) / pi", pressure: "cos(pi x) cos(3 t)" }
export default Simulation.make({ flow: Flow.manufactured({ domain, viscosity: 0.05, ...formulas }), dt: 0.025, until: 0.5 })
`

let folder: string
let out: string
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "leray-"))
  out = join(folder, "out")
  writeFileSync(join(folder, "vortex.ts"), config)
})
afterEach(() => rmSync(folder, { recursive: true }))

async function converge(line: string, file = join(folder, "vortex.ts")) {
  const heard = { value: undefined as any, text: "", messages: "" }
  const terminal = {
    result: (value: unknown, text: string) => void Object.assign(heard, { value, text }),
    messages: { write: (text: string) => (heard.messages += text) },
  }
  const args = ["converge", file, "--out", out, ...line.split(" ").filter(Boolean)]
  return { code: await execute(args, terminal, { version: "1.2.3", require: () => Leray }), ...heard }
}

test("it prints the orders with their basis, and writes them with a plot", async () => {
  const { code, text, value, messages } = await converge("--in time --scheme van-kan --levels 5")
  expect(code).toBe(0)
  expect(messages).toContain("Level 5 of 5: 6 × 6 cells")
  expect(text).toMatch(/The velocity: order (1\.9|2\.0)\d by self-convergence/)
  expect(text).toMatch(/have a floor/)
  expect(JSON.parse(readFileSync(join(out, "convergence.json"), "utf8"))).toEqual(value)

  // The curves of both fields are there, in their colours.
  const { data } = decode(readFileSync(join(out, "convergence.png")))
  const pixels = new Uint32Array(Uint8Array.from(data).buffer)
  for (const colour of [0xffb27200, 0xff005ed5]) {
    expect(pixels.filter((pixel) => pixel === colour).length).toBeGreaterThan(1000)
  }
})

test("results are replaced only when asked, and other files stay", async () => {
  await converge("--in time")
  writeFileSync(join(out, "summary.json"), "{}")
  expect(await converge("--in time")).toMatchObject({ code: 2, messages: expect.stringMatching(/already holds/) })
  expect((await converge("--in time --overwrite")).code).toBe(0)
  expect(readdirSync(out).toSorted()).toEqual(["convergence.json", "convergence.png", "summary.json"])
})

test.each([
  ["", /--in is missing/],
  ["--in spaec", /--in is "spaec"; it must be one of/],
  ["--in time --levels 2", /--levels is "2"; it must be a whole number from 3 to 12/],
  ["--in time --levels many", /--levels is "many"/],
  ["--in time --scheme gauge --space p2p1", /refused/],
])("converge %s is bad input, and writes nothing", async (line, message) => {
  expect(await converge(line)).toMatchObject({ code: 2, messages: expect.stringMatching(message) })
  expect(existsSync(out)).toBe(false)
})

test("a study prints a table for each case: those of Hou and Wetton 1993", async () => {
  const file = fileURLToPath(new URL("../../../pipelines/hou-wetton.ts", import.meta.url))
  const { text, value } = await converge("--levels 3", file)
  expect(value.cases.map(({ title }) => title.slice(0, 7))).toEqual(["Table 1", "Table 2", "Table 3"])
  expect(text).toMatch(/Table 2[^]*32×32 +0.03125 +\S+ +2.08 +\S+ +\S+ +5.54[^]*Table 3/)
  expect(readdirSync(out)).toContain("convergence-3.png")
})
