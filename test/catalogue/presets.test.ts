// A scheme of the catalogue only composes parts. This reads its source to hold it to that.

import { readdirSync, readFileSync } from "node:fs"
import { catalogue } from "leray"
import { expect, test } from "vitest"

const folder = new URL("../../packages/schemes/src/", import.meta.url)
const files = readdirSync(folder).map((name) => ({ name, text: readFileSync(new URL(name, folder), "utf8") }))

test.each([
  ["a loop", /\b(for|while) \(|\.forEach\(/],
  ["fields or kernels", /Float64Array|\bVector\b|@leray\/(kernels|linalg|mesh)/],
  ["a part of its own", /\bPlugin\.\w+\(|\bbuild[(:]/],
  ["a case for the name of a space", /\bname [!=]== "/],
])("no preset holds %s", (_, pattern) => {
  expect(files.filter(({ text }) => pattern.test(text)).map(({ name }) => name)).toEqual([])
})

test("each preset is under 30 lines", () => {
  const presets = files.flatMap(({ text }) => text.match(/^export function \w+<Space[^]*?^}$/gm) ?? [])
  expect(presets.length).toBeGreaterThanOrEqual(catalogue.length)
  expect(presets.filter((preset) => preset.split("\n").length >= 30)).toEqual([])
})
