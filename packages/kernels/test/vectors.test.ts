import { afterAll, describe, expect, it } from "vitest"
import { makeArena, vectorOps, type Vector } from "../src/index.ts"
import { randomize } from "./random.ts"

const arena = makeArena()
const ops = vectorOps(arena)
afterAll(() => arena.release())

describe.each([1, 2, 3, 4, 5, 7, 8, 33])("on %i entries", (length) => {
  /** A view that starts off the SIMD alignment, with a NaN on each side. */
  function guarded(seed: number): Vector {
    return randomize(
      arena
        .vector(length + 2)
        .fill(NaN)
        .subarray(1, length + 1),
      seed,
    )
  }

  function expectEntries(out: Vector, expected: readonly number[]): void {
    expect([...new Float64Array(out.buffer, out.byteOffset - 8, length + 2)]).toEqual([NaN, ...expected, NaN])
  }

  type Case = [
    name: string,
    run: (out: Vector, x: Vector, y: Vector) => void,
    plain: (out: number, x: number, y: number) => number,
  ]
  const cases: Case[] = [
    ["scale", (out, x) => ops.scale(out, 3, x), (_, x) => 3 * x],
    ["add", (out, x) => ops.add(out, 3, x), (out, x) => out + 3 * x],
    ["blend", (out, x, y) => ops.blend(out, 3, x, -0.7, y), (_, x, y) => 3 * x - 0.7 * y],
    ["multiply", (out, x, y) => ops.multiply(out, x, y), (_, x, y) => x * y],
    ["shift", (out) => ops.shift(out, 0.3), (out) => out + 0.3],
  ]

  it.each(cases)("%s equals its formula, also when the output is an input", (_, run, plain) => {
    for (const target of [0, 1, 2]) {
      const vectors = [guarded(1), guarded(2), guarded(3)]
      const [x, y] = vectors
      const out = vectors[target]
      const expected = Array.from(out, (value, i) => plain(value, x[i], y[i]))
      run(out, x, y)
      expectEntries(out, expected)
    }
  })

  it.each([0, 1, 2, 3, 4, 5, 6])("combine adds %i terms in order, also onto the first", (count) => {
    const terms = Array.from({ length: count }, (_, k) => guarded(k))
    const weights = terms.map((_, k) => 0.3 + k)
    const expected = Array.from({ length }, (_, i) => terms.reduce((sum, term, k) => sum + weights[k] * term[i], 0))
    for (const out of [guarded(9).fill(NaN), ...terms.slice(0, 1)]) {
      ops.combine(out, weights, terms)
      expectEntries(out, expected)
    }
  })

  it("the reductions equal their formulas", () => {
    const x = guarded(1)
    const y = guarded(2)
    expect(ops.dot(x, y)).toBeCloseTo(
      x.reduce((sum, value, i) => sum + value * y[i], 0),
      14,
    )
    expect(ops.sum(x)).toBeCloseTo(
      x.reduce((sum, value) => sum + value, 0),
      14,
    )
    expect(ops.maxAbs(x)).toBe(Math.max(0, ...x.map(Math.abs)))
  })

  it("the reductions see a NaN or an infinity in any entry", () => {
    for (let i = 0; i < length; i++) {
      const x = guarded(1)
      x[i] = NaN
      expect([ops.maxAbs(x), ops.sum(x), ops.dot(x, x)]).toEqual([NaN, NaN, NaN])
      x[i] = -Infinity
      expect([ops.maxAbs(x), ops.sum(x), ops.dot(x, x)]).toEqual([Infinity, -Infinity, Infinity])
    }
  })
})

it("an empty vector reduces to zero, and is not written", () => {
  const whole = arena.vector(4).fill(5)
  const empty = whole.subarray(1, 1)
  ops.scale(empty, 2, empty)
  ops.shift(empty, 1)
  expect([ops.sum(empty), ops.dot(empty, empty), ops.maxAbs(empty), ...whole]).toEqual([0, 0, 0, 5, 5, 5, 5])
})
