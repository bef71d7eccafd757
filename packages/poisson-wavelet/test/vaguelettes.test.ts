import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { Region } from "../src/adaptive/region.ts"
import { families } from "../src/basis/family.ts"
import { makeGrid } from "../src/basis/grid.ts"
import { wholeTransform } from "../src/basis/whole.ts"
import { makeVaguelettes } from "../src/index.ts"

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i)
const noise = (i: number): number => ((Math.sin(i + 1) * 43758.5453) % 1) / 2
const gap = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
const identity = { mass: 1, diffusion: 0 }

it("keeps the union of any runs, wrapped and in order", () => {
  const whole = fc.integer({ min: -20, max: 20 })
  const runs = fc.array(fc.tuple(whole, whole, fc.integer({ min: 1, max: 12 })))
  const property = fc.property(runs, (given) => {
    const region = new Region({ nx: 8, ny: 4 })
    for (const [x, y, length] of given) region.add(x, y, length)
    const indices = given.flatMap(([x, y, length]) => upTo(length).map((i) => ((x + i) & 7) + 8 * (y & 3)))
    const expected = [...new Set(indices)].sort((a, b) => a - b)
    const found: number[] = []
    region.seal().forEachPoint((x, y, place) => (found[place] = x + 8 * y))
    expect(found).toEqual(expected)
    expect(upTo(32).map((i) => region.placeOf(i % 8, i >> 3))).toEqual(upTo(32).map((i) => expected.indexOf(i)))
  })
  fc.assert(property, { seed: 1997 })
})

describe.each(["cubic", "quintic", "meyer"] as const)("the %s family", (family) => {
  it.each([[[64]], [[16, 16]], [[32, 4]], [[2, 16]], [[1, 8]], [[64, 64]]])(
    "gives the coefficients of Mallat's algorithm on %j points, and the values back",
    (cells) => {
      const [nx, ny = 1] = cells
      const values = Float64Array.from(upTo(nx * ny), noise)
      const solver = makeVaguelettes({ cells, family, width: Infinity }, upTo(nx * ny))
      const coefficients = solver.solve(identity, (x, y) => values[Math.round(nx * x) + nx * Math.round(ny * y)])
      const whole = wholeTransform(makeGrid(cells, [1, 1]), families[family]())
      const mallat = values.slice()
      whole.decompose(mallat)
      expect(
        gap(
          coefficients,
          Array.from(solver.wavelets, (key) => mallat[key]),
        ),
      ).toBeLessThan(1e-13)
      expect(gap(solver.evaluate(coefficients, upTo(nx * ny)), values)).toBeLessThan(1e-12)
      whole.rebuild(mallat)
      expect(gap(mallat, values)).toBeLessThan(1e-12)
    },
  )
})

describe("a lacunary set", () => {
  it("recovers its own coefficients in 2D from the points that it needs", () => {
    const n = 256
    const wavelets = [n * 128 + 128, n * 32 + 16, n * 6 + 4, n * 3 + 255, n * 254 + 1, n * 255 + 2]
    const solver = makeVaguelettes({ cells: [n, n] }, wavelets)
    const coefficients = Float64Array.from(solver.wavelets, (key) => (key === 0 ? 0 : noise(key)))
    const values = solver.evaluate(coefficients, solver.points)
    let calls = 0
    expect(
      gap(
        solver.solve(identity, () => values[calls++]),
        coefficients,
      ),
    ).toBeLessThan(2e-6)
    expect(calls).toBe(solver.points.length)
    expect(calls).toBeLessThan((n * n) / 3)
    const everywhere = solver.evaluate(coefficients, upTo(n * n))
    expect(
      gap(
        values,
        Array.from(solver.points, (point) => everywhere[point]),
      ),
    ).toBeLessThan(1e-12)
  })

  it.each([
    [[2 ** 30], [2 ** 29, 2 ** 29 + 1, 12_345_679]],
    [[2 ** 15, 2 ** 15], [2 ** 29 + 1]],
  ])("needs no array of the size of a grid of %j points", (cells, wavelets) => {
    const before = process.memoryUsage().arrayBuffers
    const solver = makeVaguelettes({ cells }, wavelets)
    const coefficients = solver.solve({ mass: 4, diffusion: 0 }, () => 8)
    expect(solver.evaluate(coefficients, wavelets)[0]).toBeCloseTo(2, 4)
    expect(solver.points.length).toBeLessThan(7000)
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 25)
  })

  it("gives the same coefficients from the same points whatever the finest level is", () => {
    const [coarse, fine] = [10, 14].map((level) => {
      const solver = makeVaguelettes(
        { cells: [2 ** level] },
        upTo(200).map((i) => (412 + i) << (level - 10)),
      )
      return { points: solver.points.length, d: solver.solve({ mass: 150, diffusion: 1 }, (x) => Math.sin(99 * x)) }
    })
    expect(fine).toEqual(coarse)
  })
})

it("solves a Poisson equation on a rectangle, with zero mean", () => {
  const solver = makeVaguelettes({ cells: [32, 16], size: [2, 0.5], family: "meyer" }, upTo(512))
  const u = (x: number, y: number): number => Math.sin(Math.PI * x) * Math.cos(4 * Math.PI * y)
  const coefficients = solver.solve({ mass: 0, diffusion: 3 }, (x, y) => 5 + 51 * Math.PI ** 2 * u(x, y))
  const expected = upTo(512).map((i) => u((i % 32) / 16, (i >> 5) / 32))
  expect(gap(solver.evaluate(coefficients, upTo(512)), expected)).toBeLessThan(1e-13)
})

it.each([
  [() => makeVaguelettes({ cells: [100] }, []), "powers of two, and they are [100]. Take [64] or [128]."],
  [() => makeVaguelettes({ cells: [8, 8, 8] }, []), "an array of 1 or 2 powers of two"],
  [() => makeVaguelettes({ cells: [8], width: 2.5 }, []), "width is 2.5; it must be a whole number, 4 or more"],
  [() => makeVaguelettes({ cells: [8] }, [1, 8]), "wavelets[1] is 8; it must be a whole number from 0 to 7"],
  [() => makeVaguelettes({ cells: [8] }, [1]).solve({ mass: 0, diffusion: 0 }, () => 1), "sum of mass and diffusion"],
  [() => makeVaguelettes({ cells: [8] }, [1]).evaluate(new Float64Array(3), [0]), "number of coefficients is 3"],
])("refuses bad input, case %#", (action, message) => expect(action).toThrow(message))
