import { afterAll, expect, it } from "vitest"
import { colourRuns, makeArena } from "../src/index.ts"

const arena = makeArena()
afterAll(() => arena.release())

it.each([
  { name: "a chain", colours: 2, places: (item: number) => [item, item + 1] },
  { name: "a star", colours: 43, places: (item: number) => [0, item + 1] },
  { name: "a ring with chords", colours: 4, places: (item: number) => [item, (item + 100) % 300] },
])("the runs of $name hold each item once, and those of a colour never meet", ({ colours, places }) => {
  const items = [...Array(300).keys()]
  const touched = Int32Array.from(items.flatMap(places))
  const found = colourRuns(arena, { items: 300, places: 301, touched, startOf: (item) => 2 * item }, 7)
  expect(found.length).toBeLessThanOrEqual(colours)
  const lists = found.map(({ count, runs }) =>
    Array.from({ length: count }, (_, run) => items.slice(runs[2 * run], runs[2 * run + 1])),
  )
  expect(lists.flat(2).toSorted((a, b) => a - b)).toEqual(items)
  expect(found.map((colour) => colour.items)).toEqual(lists.map((runs) => runs.flat().length))
  for (const runs of lists) {
    const ofRuns = runs.flatMap((run) => [...new Set(run.flatMap(places))])
    expect(new Set(ofRuns).size).toBe(ofRuns.length)
  }
})
