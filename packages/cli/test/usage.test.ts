import { catalogue } from "@leray/schemes"
import { expect, test } from "vitest"
import { resultLines } from "../src/commands/conform/print.ts"
import { leray } from "./call.ts"

test.each([
  ["", /No command is given.*run, list, explain/],
  ["rnu a.ts", /no command "rnu". Did you mean "run"/],
  ["a.ts", /Did you mean "leray run a.ts"/],
  ["run", /FILE is missing/],
  ["run a.ts b.ts", /"b.ts" is one too many/],
  ["run a.ts --schme chorin", /no option --schme. Did you mean "--scheme"/],
  ["run a.ts --out", /--out needs a value/],
  ["run a.ts --out --json", /--out needs a value/],
  ["run a.ts --out a --out b", /--out is given twice/],
  ["run a.ts --overwrite", /--overwrite needs --out/],
  ["list --json=yes", /--json takes no value/],
  ["explain chorn", /"chorn".*Did you mean "chorin"/],
  ["explain chorin --space mak", /"mak".*Did you mean "mac"/],
])("leray %s is bad input", async (line, message) => {
  const { code, messages, value, text } = await leray(line)
  expect(messages).toMatch(message)
  expect([code, value.error.kind, text]).toEqual([2, "InputError", ""])
})

test("--help and --version", async () => {
  expect(await leray("--version")).toMatchObject({ code: 0, text: "1.2.3" })
  expect(await leray("--help")).toMatchObject({ code: 0, text: expect.stringContaining("explain ID|FILE") })
  expect(await leray("run --help")).toMatchObject({ code: 0, text: expect.stringContaining("--out DIR") })
})

test("list gives the schemes and the parts", async () => {
  const { code, value, text } = await leray("list")
  expect(code).toBe(0)
  expect(value.schemes).toHaveLength(catalogue.length)
  expect(value.schemes).toContainEqual({ id: "mac-rk3", spaces: ["mac"], source: expect.any(String) })
  expect(value.parts).toContainEqual({ id: "Poisson.fft", kind: "poisson", package: "@leray/poisson-fft" })
  expect(text).toMatch(/^mac-rk3 +mac /m)
})

test("explain gives the stages in order, with equations, parts, claims and the source", async () => {
  const { code, value, text } = await leray("explain pressure-correction-rotational --space mac")
  expect([code, value.space, value.claims.timeOrder]).toEqual([0, "mac", 2])
  const step = text.slice(text.indexOf("In each step"))
  expect(step).toMatch(/1\. Stage.predictVelocity[^]*2\. Stage.solvePressureIncrement[^]*3\. Stage.correctVelocity/)
  expect(step).toContain(value.stages.step[0].equations[0])
  expect(text).toMatch(/Source: [^]*time: Time.bdf\(2\)[^]*order in time of the velocity +2/)
})

test("the claims of a scheme for scalars are not about a velocity", async () => {
  expect((await leray("explain adaptive-vaguelette-bdf2")).text).toMatch(/order in time of the scalars +2/)
  expect((await leray("explain chorin")).text).toMatch(/order in time of the velocity +1/)
})

test("skipped checks are gathered by their reason", () => {
  const notes = { "no-slip": "noSlip is not claimed", "energy-law": "no energy law is claimed", slow: "left out" }
  const results = Object.entries(notes).map(([check, note]) => ({ scheme: "mine", check, status: "skipped", note }))
  expect(resultLines(results).slice(2)).toEqual([
    "  Skipped (not claimed): no-slip, energy-law",
    "  Skipped (left out): slow",
  ])
})

test.each([
  ["van-kan", "velocity"],
  ["transport-supg", "scalars"],
])("explain %s tells the orders of the %s", async (id, subject) => {
  expect((await leray(`explain ${id}`)).text).toContain(`order in time of the ${subject}`)
})

test("explain shows what a part provides and needs", async () => {
  expect((await leray("explain Stage.correctVelocity")).text).toMatch(/from @leray\/stages[^]*Needs: .*increment/)
})
