import { describe, expect, it } from "vitest"
import { derivativeTerms, divergenceTerms, sumOf, transposedTerms } from "../src/space/forms.ts"
import { entriesOf } from "../src/space/grid.ts"
import { makeProjector } from "../src/stream/projector.ts"
import { gap, largest, onGrid, randomOn } from "./support.ts"

const sides = {
  "no-slip": {},
  "free-slip": { dropped: 1 },
  mixed: { dropped: { left: 1, right: 2, bottom: 2, top: 1 } },
  "slip above": { dropped: { left: 2, right: 2, bottom: 2, top: 1 } },
  "periodic in x": { periodic: ["x"] },
  "periodic in y": { periodic: ["y"] },
  "periodic in y, between slip sides": { periodic: ["y"], dropped: 1 },
  periodic: { periodic: ["x", "y"] },
}
const shapes = [
  { degree: 2, cells: [32, 16], size: [3, 1] },
  { degree: 3, cells: [8, 32], size: [0.01, 0.02] },
  { degree: 3, cells: [4, 4], size: [1, 1] },
]

describe.each(Object.keys(sides))("with %s sides", (name) => {
  it.each(shapes)("every method gives M u + G φ = M ũ and D u = 0, at degree $degree on $cells cells", (shape) =>
    onGrid({ ...shape, ...sides[name] }, (grid) => {
      const { arena, size } = grid.sweeps
      const mass = sumOf(grid, derivativeTerms(grid.velocity, 0, 0))
      const divergence = sumOf(grid, divergenceTerms(grid))
      const gradient = sumOf(grid, transposedTerms(divergenceTerms(grid), -1))
      const unknowns = (load) => Array.from(entriesOf(grid, grid.velocity, true), (entry) => load[entry])
      const tentative = randomOn(grid, grid.velocity)
      const [given, load, velocity] = [0, 1, 2].map(() => arena.vector(2 * size))
      const [potential, before, after] = [0, 1, 2].map(() => arena.vector(size))
      mass(tentative, 1, false, given)
      divergence(tentative, 1, false, before)
      for (const method of ["auto", "diagonalization", "cg"]) {
        makeProjector(grid, method).project(tentative, velocity, potential)
        mass(velocity, 1, false, load)
        gradient(potential, 1, true, load)
        divergence(velocity, 1, false, after)
        expect(gap(unknowns(load), unknowns(given)), method).toBeLessThan(1e-10)
        expect(largest(after) / largest(before), method).toBeLessThan(1e-13)
        expect(largest(Array.from(entriesOf(grid, grid.velocity, false), (entry) => velocity[entry]))).toBe(0)
      }
    }),
  )
})
