import { makeArena } from "@leray/kernels"
import { analyze, makeCholesky } from "@leray/linalg"
import { expect, onTestFinished, test } from "vitest"
import { plainProduct, quadraticForms, randomNumbers, relativeError, vectorOf } from "./matrices.ts"

test("Cholesky of 150,000 P2 unknowns stays sparse and accurate, at addresses past 2 GiB", () => {
  const arena = makeArena()
  onTestFinished(() => arena.release())
  // These pages are never touched, so they cost nothing.
  arena.vector(2 ** 28)
  const { stiffness } = quadraticForms(arena, 194)
  const analysis = analyze(stiffness)
  expect(analysis.entries).toBeLessThan(100 * stiffness.rows)

  const inverse = makeCholesky(arena, analysis)
  const load = vectorOf(arena, 2 * stiffness.rows, randomNumbers(1))
  const out = arena.vector(load.length)
  expect(inverse.factor(stiffness.values)).toBeUndefined()
  inverse.solve(load, out, 2)
  expect(relativeError(plainProduct(stiffness, out, 2), load)).toBeLessThan(1e-13)
})
