// The suite holds a scheme to its claims. This holds the claims to floor.tsv, so that none is lowered to pass.
// A row has the id, the spaces that the scheme must run on (its default first), and the least order in time that it
// must claim, which is "-" for a steady scheme.

import { readFileSync } from "node:fs"
import { catalogue, findScheme, findSpace, Scheme } from "leray"
import { expect, test } from "vitest"

const lines = readFileSync(new URL("floor.tsv", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
const rows = lines.slice(1).map((line) => line.split("\t"))

test("floor.tsv has one row for each scheme of the catalogue", () => {
  expect(rows.map(([id]) => id).sort()).toEqual(catalogue.map(({ id }) => id).sort())
})

test("each entry has the id and the source of the scheme that it makes", () => {
  for (const { id, source, spaces, make } of catalogue) {
    const scheme = make(findSpace(spaces[0]))
    expect([id, source]).toEqual([scheme.id, scheme.source ?? ""])
  }
})

test.each(rows)("%s runs on %s, and claims an order in time of %s or more", (id, names, timeOrder) => {
  const entry = findScheme(id)
  const spaces = names.split(",")
  expect(entry.spaces[0]).toBe(spaces[0])
  expect(entry.spaces).toEqual(expect.arrayContaining(spaces))
  for (const space of entry.spaces) {
    const claims = Scheme.claimsOf(entry.make(findSpace(space)))
    if (timeOrder === "-") expect(claims.spaceOrder, space).toBeGreaterThanOrEqual(1)
    else expect(claims.timeOrder, space).toBeGreaterThanOrEqual(Number(timeOrder))
  }
})
