import { makeArena } from "@leray/kernels"
import { joinBlocks, makeSaddleLu, matrixFromRows } from "@leray/linalg"
import { afterAll, expect, test } from "vitest"
import { plainProduct, randomNumbers, relativeError, vectorOf } from "./matrices.ts"

const arena = makeArena()
afterAll(() => arena.release())

/** On a ring: convection–diffusion, and a difference over `span` points, which `span` pressures do not feel. */
function ring(count: number, span: number, { viscosity = 1, length = 1 } = {}) {
  const stencil = (weights: Record<number, number>) =>
    matrixFromRows(arena, { rows: count, columns: count }, (row, add) => {
      for (const [offset, weight] of Object.entries(weights)) add((row + count + Number(offset)) % count, weight)
    })
  const joined = joinBlocks(arena, 2 * count, [
    {
      matrix: stencil({ 0: 2.1 * viscosity, 1: 9 * viscosity, [-1]: -11 * viscosity }),
      width: 1,
      firstRow: 0,
      firstColumn: 0,
    },
    { matrix: stencil({ 0: length, [-span]: -length }), width: 1, firstRow: 0, firstColumn: count },
    { matrix: stencil({ 0: -length, [span]: length }), width: 1, firstRow: count, firstColumn: 0 },
  ])
  joined.update()
  return joined.matrix
}

test.each([1, 2, 6])("finds %i null modes, and solves in any units", (span) => {
  for (const units of [{}, { viscosity: 1e-14, length: 1e6 }, { viscosity: 1e9, length: 1e-9 }]) {
    const { viscosity = 1, length = 1 } = units
    const matrix = ring(600, span, units)
    const inverse = makeSaddleLu(arena, matrix, 600)
    expect(inverse.factor()).toBeUndefined()
    expect(inverse.nullity).toBe(span)
    const exact = vectorOf(arena, 1200, randomNumbers(span)).map((x, i) => (i < 600 ? x : (x * viscosity) / length))
    const x = arena.vector(1200)
    x.set(plainProduct(matrix, exact, 1))
    // No velocity can produce this part of the load.
    for (let i = 600; i < 1200; i += span) x[i] += length
    const { converged, iterations } = inverse.solve(x)
    expect(converged).toBe(true)
    expect(iterations).toBeLessThan(5)
    expect(relativeError(x.subarray(0, 600), exact.subarray(0, 600))).toBeLessThan(1e-10)
  }
})
