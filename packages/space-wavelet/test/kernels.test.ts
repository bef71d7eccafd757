import { expect, it } from "vitest"
import { sumsModule } from "../src/generated/sums.ts"
import { identity, range, rowOf, rowTimes } from "../src/line/rows.ts"
import { gaussSampling } from "../src/line/sampling.ts"
import { makeConvection } from "../src/space/convection.ts"
import { matricesOf } from "../src/space/grid.ts"
import { linesOf } from "../src/space/reader.ts"
import { storeBand } from "../src/tensor/band.ts"
import { makeCholesky } from "../src/tensor/cholesky.ts"
import { gap, normal, onGrid, uniform } from "./support.ts"

const next = normal(1)
const inArena = (grid, length) => {
  const vector = grid.sweeps.arena.vector(length)
  vector.set(range(length).map(next))
  return vector
}

/** Rows of 0 to 7 entries, so that every branch of the kernel is taken. */
function randomMatrix(rows, columns) {
  const pick = uniform(rows)
  return range(rows).map((i) => rowOf(range(i % 8).map(() => [Math.floor(columns * pick()), next()])))
}

it.each([false, true])("a product is X C Yᵀ (adding: %s)", (adding) =>
  onGrid({ cells: [16, 8] }, (grid) => {
    const { stride, rows, sweeps } = grid
    const [x, y] = [randomMatrix(37, stride), randomMatrix(19, rows)]
    const [from, to] = [inArena(grid, sweeps.size), inArena(grid, 40 * 24)]
    const plain = Array.from(to, (old, k) => {
      const terms = [...(y[Math.floor(k / 40)] ?? [])].map(
        ([j, w]) => w * rowTimes(x[k % 40] ?? new Map(), from, stride * j),
      )
      return (adding ? old : 0) - 1.5 * terms.reduce((a, b) => a + b, 0)
    })
    sweeps.product(x, y)(from.byteOffset, -1.5, adding, to.byteOffset)
    expect(gap(to, plain)).toBeLessThan(1e-14)
  }),
)

it.each([[[]], [["x", "y"]]])("banded solves invert α M + β R, also when factored again (periodic: %j)", (periodic) =>
  onGrid({ cells: [32, 8], degree: 3, periodic }, (grid) => {
    const { mass, stiffness } = matricesOf(grid.stream.factors[0])
    const cholesky = makeCholesky(grid.sweeps, [mass, stiffness])
    for (const [alpha, beta] of [
      [1, 0],
      [3, 0.01],
    ]) {
      const panel = inArena(grid, 8 * mass.length)
      const lane = () => mass.map((row, i) => (row.size > 0 ? panel[8 * i + 5] : 0))
      const load = lane()
      cholesky.factor([alpha, beta])
      grid.sweeps.alongColumns(cholesky.solve, panel.byteOffset, 8)
      const product = mass.map((row, i) => alpha * rowTimes(row, lane()) + beta * rowTimes(stiffness[i], lane()))
      expect(gap(product, load)).toBeLessThan(1e-13)
    }
  }),
)

it.each([2, 3])("each column is solved with its own factor of band %i", (band) =>
  onGrid({ cells: [4, 4] }, (grid) => {
    const [factors, array] = [inArena(grid, 7 * (band + 1) * 8), inArena(grid, 7 * 8)]
    const plain = Array.from(array)
    const factor = (row, distance, i) => factors[i + 8 * (row * (band + 1) + distance)]
    for (let i = 0; i < 8; i++) {
      for (let j = 0; j < 7; j++)
        for (let d = 1; d <= Math.min(band, j); d++) plain[i + 8 * j] += factor(j, d, i) * plain[i + 8 * (j - d)]
      for (let j = 6; j >= 0; j--) {
        plain[i + 8 * j] *= factor(j, 0, i)
        for (let d = 1; d <= Math.min(band, 6 - j); d++)
          plain[i + 8 * j] += factor(j + d, d, i) * plain[i + 8 * (j + d)]
      }
    }
    grid.sweeps.kernels.solveColumns(factors.byteOffset, band, array.byteOffset, 7, 8, 1, 0, 1)
    expect(gap(array, plain)).toBeLessThan(1e-14)
  }),
)

it("the pointwise kernels are their formulas", () =>
  onGrid({ cells: [4, 4] }, (grid) => {
    const { sumOfProducts, largestSum } = grid.sweeps.kernels
    const vectors = range(5).map(() => inArena(grid, 24))
    const [out, a, b, c, d] = vectors
    sumOfProducts(...vectors.map((vector) => vector.byteOffset), 24)
    expect([...out]).toEqual([...a].map((_, i) => a[i] * b[i] + c[i] * d[i]))
    const sums = [...a].map((_, i) => 2 * Math.abs(a[i]) + 3 * Math.abs(b[i]))
    expect(largestSum(2, a.byteOffset, 3, b.byteOffset, 24)).toBe(Math.max(...sums))
  }))

it.each([1, 2, 3, 4, 5])("a product with a mask of %i, shifted between other rows, is X C", (taps) =>
  onGrid({ cells: [32, 4] }, (grid) => {
    const { arena, size, product } = grid.sweeps
    const mask = range(taps).map(next)
    const ends = randomMatrix(34, 34)
    const x = ends.map((row, i) => (i < 3 || i > 30 ? row : rowOf(mask.map((value, k) => [i - 2 + k, value]))))
    expect(storeBand(arena, x)).toBeDefined()
    for (const adding of [false, true]) {
      const [from, to] = [inArena(grid, size), inArena(grid, size)]
      const plain = Array.from(
        to,
        (old, k) => (adding ? old : 0) + 2 * rowTimes(x[k % 40] ?? new Map(), from, k - (k % 40)),
      )
      product(x, identity(8))(from.byteOffset, 2, adding, to.byteOffset)
      expect(gap(to, plain)).toBeLessThan(1e-14)
    }
  }),
)

it.each([
  [[], 16],
  [["x"], 16],
  [["x", "y"], 4],
])("fused convection is the general one (periodic: %j, %i cells)", (periodic, n) =>
  onGrid({ cells: [n, 8], size: [3, 1], periodic }, (grid) => {
    const samplings = linesOf(grid).map((line) => gaussSampling(line, 3))
    const form = makeConvection(grid, { blocks: grid.velocity }, "advective", samplings)
    const [velocity, copy, fused, general] = range(4).map(() => inArena(grid, 2 * grid.sweeps.size))
    copy.set(velocity)
    form.carry(velocity)
    form.set(velocity, -2, fused)
    form.set(copy, -2, general)
    expect(gap(fused, general)).toBeLessThan(1e-14)
    expect([...fused]).not.toEqual([...general])
  }),
)

it("the small loops of the projector are their formulas", () =>
  onGrid({ cells: [4, 4] }, (grid) => {
    const { runningSum, stepAside, gatherChanges, copyEntries, touchPatch } = grid.sweeps.arena.kernels(sumsModule)
    const vectors = range(4).map(() => inArena(grid, 16))
    const [a, b, c, out] = vectors
    const [atA, atB, atC, atOut] = vectors.map((vector) => vector.byteOffset)
    runningSum(atA, 2, atOut, 3)
    expect([...out.slice(0, 3)]).toEqual([0, 2 * a[1], 2 * a[1] + 2 * a[2]])
    stepAside(atA, -1, atB, atC, atOut, 2, 8)
    expect([out[0], out[8]]).toEqual([a[0] - b[0] * c[0], a[8] - b[1] * c[8]])
    const entries = grid.sweeps.arena.indices(2)
    entries.set([5, 11])
    expect([0, 1].map(() => Boolean(gatherChanges(entries.byteOffset, 2, atA, atOut)))).toEqual([true, false])
    copyEntries(entries.byteOffset, 2, atB, atOut)
    expect([out[0], out[1], out[5], out[11]]).toEqual([a[5], a[11], b[5], b[11]])
    const old = Array.from(c)
    expect(touchPatch(atA, 1, atB, 2, 3, atC, 8)).toBe(a[0] * b[0] * old[0] + a[0] * b[1] * old[8])
    expect([c[1], c[8]]).toEqual([old[1], old[8] + 3 * (a[0] * b[1])])
  }))
