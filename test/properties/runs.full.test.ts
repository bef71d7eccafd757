import { readFileSync } from "node:fs"
import fc from "fast-check"
import { Boundary, Flow, parseGmsh } from "leray"
import { expect, it } from "vitest"
import { checkRuns, defaultScheme } from "./check.ts"
import { outcomeOf } from "./outcome.ts"
import { catalogueCases, compositionCases } from "./schemes.ts"

it("random flows run by the default scheme", () => checkRuns(defaultScheme, 0.8, { seed: 2, numRuns: 300 }))

it("random flows run by a scheme of the catalogue, or are refused", () =>
  checkRuns(catalogueCases, 0.4, { seed: 3, numRuns: 250 }))

it("random compositions run or are refused", () => checkRuns(compositionCases, 0.1, { seed: 4, numRuns: 500 }))

// The reader's own tests mutate bytes, and mostly end in its errors. These edits keep the syntax, to reach the solvers.
it("a Gmsh file with some numbers changed runs, or is refused", async () => {
  const names = ["plate-22", "plate-41", "plate-linear", "plate-quadrilaterals", "halves-41", "halves-torus"]
  const files = names.map((name) =>
    readFileSync(new URL(`../../packages/io/test/meshes/${name}.msh`, import.meta.url), "utf8").split(/(\s+)/),
  )
  const changes = [(x) => x + 1, (x) => x - 1, (x) => -x, () => 0, (x) => 1.05 * x, (x) => 1e9 * x, (x) => x + 1e-9]
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1e6)), fc.nat(changes.length - 1)), { minLength: 1, maxLength: 2 })
  const outcomes = []
  const property = fc.asyncProperty(fc.nat(files.length - 1), edits, async (file, list) => {
    const words = [...files[file]]
    const numbers = [...words.keys()].filter((k) => /^-?\d/.test(words[k]))
    for (const [place, change] of list) {
      const k = numbers[place % numbers.length]
      words[k] = String(changes[change](Number(words[k])))
    }
    const outcome = await outcomeOf(() => {
      const domain = parseGmsh(Buffer.from(words.join("")), "a.msh")
      const flow = Flow.make({ domain, viscosity: 1, force: ({ x, y }) => [y, -x], otherwise: Boundary.wall() })
      return { flow, until: 1 }
    })
    outcomes.push(outcome._tag ?? outcome)
  })
  await fc.assert(property, { seed: 5, numRuns: 200 })
  for (const kind of ["result", "InputError"]) expect(outcomes.filter((it) => it === kind).length).toBeGreaterThan(20)
})
