import { describe, expect, it } from "vitest"
import { modesOf } from "../../../packages/space-wavelet/src/line/modes.ts"
import {
  diagonal,
  range,
  restricted,
  sandwiched,
  times,
  transposed,
} from "../../../packages/space-wavelet/src/line/rows.ts"
import { makeSplines } from "../../../packages/space-wavelet/src/line/splines.ts"
import { gauss } from "../../../packages/space-wavelet/src/line/gauss.ts"
import { gramOf, levelsOf } from "../../../packages/space-wavelet/src/line/wavelets.ts"
import { makeLoad } from "../../../packages/space-wavelet/src/space/integration.ts"
import { makeReader } from "../../../packages/space-wavelet/src/space/reader.ts"
import { makeCurl } from "../../../packages/space-wavelet/src/stream/curl.ts"
import { makeSolenoidal, plainMass } from "../../../packages/space-wavelet/src/stream/solenoidal.ts"
import { makeTransform } from "../../../packages/space-wavelet/src/stream/transform.ts"
import { makeWaveletCg } from "../../../packages/space-wavelet/src/stream/wavelet-cg.ts"
import { dense, gap, largest, normal, onGrid, randomOn, uniform } from "../../../packages/space-wavelet/test/support.ts"
import { errorOf, expectFigures, gradient, sampler, W } from "./support.ts"

const splinesOn = (cells, degree, periodic = false) =>
  makeSplines({ cells, spacing: 1 / cells, origin: 0, periodic }, degree)
const same = (a, b, columns) => expect(gap(dense(a, columns).flat(), dense(b, columns).flat())).toBeLessThan(1e-14)

describe("the structure", () => {
  describe.each([
    [2, false],
    [3, false],
    [2, true],
    [3, true],
  ])("at degree %i (periodic: %s)", (degree, periodic) => {
    const [coarse, fine] = [16, 32].map((cells) => splinesOn(cells, degree, periodic))

    it("refinement commutes with differentiation, and Dᵀ M₀ D = R", () => {
      const { count } = coarse
      same(
        times(fine.derivative(), coarse.refinement()),
        times(coarse.lower().refinement(), coarse.derivative()),
        count,
      )
      same(sandwiched(fine.mass(), coarse.refinement(), count), coarse.mass(), count)
      // R from differences of the values, which know nothing of D.
      const { points, weights } = gauss(degree + 1, 16)
      const [before, after] = [-1e-4, 1e-4].map((shift) => dense(coarse.values(points.map((x) => x + shift)), count))
      const slope = (q, i) => (16 * (after[q][i] - before[q][i])) / 2e-4
      const entry = (i, j) => weights.reduce((sum, weight, q) => sum + (weight * slope(q, i) * slope(q, j)) / 16, 0)
      const stiffness = range(count).flatMap((i) => range(count).map((j) => entry(i, j)))
      expect(gap(dense(coarse.stiffness(), count).flat(), stiffness)).toBeLessThan(1e-7)
    })

    it.each(periodic ? [0] : [0, 1, 2])(
      "the wavelets that drop %i have norm 1, and are orthogonal to the splines",
      (b) => {
        const { synthesis, start } = levelsOf(fine, [b, b]).at(-1)
        const gram = dense(gramOf(synthesis, fine.mass()), synthesis.length).slice(start)
        expect(gram.length).toBe(16)
        expect(largest(gram.flatMap((row) => row.slice(0, start)))).toBeLessThan(1e-14)
        expect(largest(gram.map((row, k) => row[start + k] - 1))).toBeLessThan(1e-14)
      },
    )
  })

  it("the quadratic matrices and masks are the known ones", () => {
    const splines = splinesOn(16, 2)
    const line = (matrix, i, scale) => [...matrix[i]].sort(([a], [b]) => a - b).map(([, value]) => scale * value)
    const expectLines = (matrix, scale, known) =>
      Object.entries(known).forEach(([i, values]) => expect(gap(line(matrix, i, scale), values)).toBeLessThan(1e-13))
    expectLines(splines.mass(), 120 * 16, { 0: [24, 14, 2], 1: [14, 40, 25, 1], 8: [1, 26, 66, 26, 1] })
    expectLines(splines.stiffness(), 6 / 16, { 0: [8, -6, -2], 1: [-6, 8, -1, -1], 8: [-1, -2, 6, -2, -1] })
    expectLines(transposed(splines.refinement(), 18), 4, { 0: [4, 2], 1: [2, 3, 1], 8: [1, 3, 3, 1] })
    const { synthesis, start } = levelsOf(splinesOn(32, 2), [1, 1]).at(-1)
    const masks = transposed(synthesis)
    const mask = (k) => line(masks, start + k, 1 / line(masks, start + k, 1).at(-1))
    expect(gap(mask(0), [450, -332, 148, -29, 1])).toBeLessThan(1e-11)
    expect(gap(mask(5), [-1, 29, -147, 303, -303, 147, -29, 1])).toBeLessThan(1e-11)
  })

  const grids = [2, 3].flatMap((degree) => [
    ...[0, 1, 2].map((dropped) => ({ degree, dropped, periodic: [] })),
    { degree, dropped: 2, periodic: ["x"] },
  ])

  it.each(grids)("analysis inverts synthesis: %j", (options) =>
    onGrid({ ...options, cells: [64, 32] }, (grid) => {
      const transform = makeTransform(grid)
      const coefficients = randomOn(grid, [grid.stream])
      const given = Array.from(coefficients)
      transform.synthesize(coefficients)
      expect(gap(coefficients, given)).toBeGreaterThan(0.1)
      transform.analyze(coefficients)
      expect(gap(coefficients, given)).toBeLessThan(1e-11)
    }),
  )

  it.each([2, 3])(
    "any coefficients of degree %i give a continuous, solenoidal field that is zero on the walls",
    (degree) =>
      onGrid({ degree, cells: [32, 32] }, (grid) => {
        const pick = uniform(7)
        const psi = randomOn(grid, [grid.stream])
        psi.forEach((value, k) => (psi[k] = Math.abs(value) > 1 ? value : 0))
        makeTransform(grid).synthesize(psi)
        const velocity = grid.sweeps.arena.vector(2 * grid.sweeps.size)
        makeCurl(grid)(psi, 1, false, velocity)
        const { at } = makeReader(grid, grid.velocity)
        const u = (x, y) => at(velocity, [x, y])
        const speed = largest(velocity)
        // Inside a cell the five-point difference of a cubic is exact.
        const h = 1 / 32 / 16
        const slope = (f) => (f(-2 * h) - 8 * f(-h) + 8 * f(h) - f(2 * h)) / (12 * h)
        for (let trial = 0; trial < 100; trial++) {
          const [x, y] = [0, 1].map(() => (Math.floor(32 * pick()) + 0.15 + 0.7 * pick()) / 32)
          const divergence = slope((s) => u(x + s, y)[0]) + slope((s) => u(x, y + s)[1])
          expect(Math.abs(divergence) / (32 * speed)).toBeLessThan(1e-12)
          expect(largest([u(x, 0), u(x, 1), u(0, y), u(1, y)].flat())).toBe(0)
          const edge = Math.ceil(31 * pick()) / 32
          const jump = (f) => largest(f(1e-12).map((value, c) => value - f(-1e-12)[c])) / speed
          expect(
            Math.max(
              jump((s) => u(edge + s, y)),
              jump((s) => u(x, edge + s)),
            ),
          ).toBeLessThan(1e-9)
        }
      }),
  )
})

describe("the projector", () => {
  function projected(level, degree, formula, against) {
    return onGrid({ degree, cells: [2 ** level, 2 ** level] }, (grid) => {
      const [load, velocity] = [0, 1].map(() => grid.sweeps.arena.vector(2 * grid.sweeps.size))
      makeLoad(grid, grid.velocity)(sampler(formula), 0, load)
      makeSolenoidal(grid, "auto").solve(plainMass, load, velocity, velocity)
      return errorOf(makeReader(grid, grid.velocity), velocity, against)
    })
  }

  it.each([
    [2, [3.04e-2, 7.17e-3, 1.77e-3, 4.4e-4]],
    [3, [4.0e-3, 4.45e-4, 5.39e-5, 6.68e-6]],
  ])("of degree %i approximates W to its order", (degree, figures) =>
    expectFigures(
      [3, 4, 5, 6].map((level) => projected(level, degree, W, W)),
      figures,
    ),
  )

  it.each([3, 4, 5, 6])("removes a gradient on level %i", (level) =>
    expect(projected(level, 2, gradient, () => [0, 0])).toBeLessThan(1e-15),
  )

  it.each(["auto", "cg", "diagonalization"])("is idempotent and symmetric by the method %s", (method) =>
    onGrid({ cells: [32, 32] }, (grid) => {
      const { add, solve } = makeSolenoidal(grid, method)
      const fresh = () => grid.sweeps.arena.vector(2 * grid.sweeps.size)
      const loadOf = (field, load = fresh()) => (add(plainMass, field, 1, load), load)
      const project = (field, out = fresh()) => (solve(plainMass, loadOf(field), field, out), out)
      const inner = (a, b) => grid.vectors.dot(loadOf(a), b)
      const next = normal(3)
      const [a, b] = [0, 1].map(() => randomOn(grid, grid.velocity, next))
      expect(gap(project(project(a)), project(a))).toBeLessThan(1e-11)
      expect(Math.abs(inner(project(a), b) - inner(a, project(b))) / inner(a, a)).toBeLessThan(1e-12)
    }),
  )
})

describe("the diagonal wavelet preconditioner", () => {
  const iterations = (level, metric) =>
    onGrid({ cells: [2 ** level, 2 ** level] }, (grid) =>
      makeWaveletCg(grid, 1e-10).solve(metric, randomOn(grid, [grid.stream])),
    )

  it("bounds the iterations of the projector", () => {
    const counts = [5, 6, 7, 8].map((level) => iterations(level, plainMass))
    expect(Math.max(...counts)).toBeLessThanOrEqual(120)
    expect(counts[3]).toBeLessThan(1.1 * counts[2])
    expectFigures(counts, [81, 92, 96, 98], 0.05)
  })

  it("and those of Galerkin's method for Stokes flow", () =>
    expectFigures(
      [5, 6, 7].map((level) => iterations(level, { mass: 0, diffusion: 1 })),
      [151, 173, 195],
      0.05,
    ))

  it.each([5, 6, 7])("for the wavelets are a Riesz basis: Tᵀ M T has the condition number 5.6 on level %i", (level) => {
    const splines = splinesOn(2 ** level, 2)
    const { count } = splines
    const levels = levelsOf(splines, [2, 2])
    const extended = (matrix) => range(count).map((i) => matrix[i] ?? new Map([[i, 1]]))
    const gram = levels.reduceRight((a, { synthesis }) => sandwiched(a, extended(synthesis), count), splines.mass())
    const kept = (a) => restricted(a, [2, 2])
    const values = modesOf(kept(diagonal(gram.map((row, i) => row.get(i)))), kept(gram)).values.filter(Number.isFinite)
    expectFigures([Math.max(...values) / Math.min(...values)], [5.6], 0.02)
  })
})
