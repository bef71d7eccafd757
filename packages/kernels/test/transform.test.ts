import FFT from "fft.js"
import { afterEach, beforeEach, describe, expect, it } from "vitest"
import { planFft } from "../src/fourier/fft.ts"
import { tabulate } from "../src/fourier/tables.ts"
import { transformModule } from "../src/generated/transform.ts"
import { makeArena, realTransform, type Arena, type TransformKind } from "../src/index.ts"
import { matrices, plainFft, plainTransform, relativeError } from "./plain.ts"
import { randomize } from "./random.ts"

const roundOff = 1e-14

let arena: Arena
beforeEach(() => void (arena = makeArena()))
afterEach(() => arena.release())

describe("the complex transform", () => {
  function check(n: number, oracle: (values: number[]) => number[]): void {
    const { address, input, output, slots } = planFft(arena, n)
    // The last four entries lie beyond the work space.
    const work = arena.vector(4 * slots + 4).fill(NaN)
    const lanes = [0, 1].map((lane) => [...randomize(new Float64Array(2 * n), n + lane)])
    input.forEach((slot, j) =>
      work.set(
        [0, 1].flatMap((part) => lanes.map((line) => line[2 * j + part])),
        4 * slot,
      ),
    )
    arena.kernels(transformModule).complexTransform(address, work.byteOffset)
    lanes.forEach((line, lane) => {
      const spectrum = output.flatMap((slot) => [work[4 * slot + lane], work[4 * slot + 2 + lane]])
      expect(relativeError(spectrum, oracle(line)), `length ${n}`).toBeLessThan(roundOff)
    })
    expect([...work.subarray(4 * slots)]).toEqual([NaN, NaN, NaN, NaN])
  }

  it("equals its sum for every length up to 260", () => {
    for (let n = 1; n <= 260; n++) check(n, plainFft)
  })

  it.each([343, 625, 729, 1000, 1009, 1019, 1331, 2 * 509, 2310])("equals its sum for length %i", (n) =>
    check(n, plainFft),
  )

  it.each(tabulate(13, (power) => 2 << power))("equals fft.js for length %i", (n) => {
    check(n, (values) => {
      const oracle = new FFT(n)
      const spectrum = oracle.createComplexArray()
      oracle.transform(spectrum, values)
      return spectrum
    })
  })

  it("is tested with each of its three methods", () => {
    const methodOf = (n: number) => new Int32Array(arena.vector(0).buffer, planFft(arena, n).address, 1)[0]
    expect([120, 127, 1019].map(methodOf)).toEqual([0, 1, 2])
  })
})

describe.each(Object.keys(matrices) as TransformKind[])("the transform %s", (kind) => {
  function check(count: number, lines: number, stride: number, gap: number): void {
    const size = count * stride + lines * gap + 3
    const places = tabulate(lines, (line) => tabulate(count, (j) => 1 + line * gap + j * stride))
    const source = randomize(arena.vector(size), count)
    const target = arena.vector(size).fill(7)
    const transform = realTransform(arena, kind, count, stride)
    const actual = () => places.flat().map((at) => target[at])
    const label = `${lines} lines of ${count}, stride ${stride}`

    transform.forward(source.byteOffset + 8, target.byteOffset + 8, lines, gap)
    const expected = places.flatMap((line) =>
      plainTransform(
        kind,
        line.map((at) => source[at]),
      ),
    )
    expect(relativeError(actual(), expected), label).toBeLessThan(roundOff)

    transform.backward(target.byteOffset + 8, target.byteOffset + 8, lines, gap)
    expect(
      relativeError(
        actual(),
        places.flat().map((at) => transform.gain * source[at]),
      ),
      label,
    ).toBeLessThan(roundOff)
    expect(target.filter((value) => value !== 7).length, label).toBe(lines * count)
  }

  it("equals its sum and is undone in place, on lines end to end and side by side", () => {
    for (const count of [...tabulate(18, (n) => n + 1), 64, 107, 120, 127, 128]) {
      for (const lines of count < 20 ? [1, 2, 3, 4, 9] : [5]) {
        check(count, lines, 1, count + 2)
        check(count, lines, lines + 1, 1)
      }
    }
  })

  it("states the frequency of each wave", () => {
    const count = 11
    const transform = realTransform(arena, kind, count, 1)
    for (let k = 0; k < count; k++) {
      const wave = arena.vector(count)
      wave[k] = 1
      transform.backward(wave.byteOffset, wave.byteOffset, 1, count)
      const twice = 2 * Math.cos(transform.frequency(k))
      for (let j = 1; j < count - 1; j++) expect(wave[j - 1] + wave[j + 1]).toBeCloseTo(twice * wave[j], 13)
    }
  })

  it("gives the same bits when the lines are split at a multiple of four", () => {
    const transform = realTransform(arena, kind, 12, 11)
    const whole = randomize(arena.vector(132))
    const parts = randomize(arena.vector(132))
    transform.forward(whole.byteOffset, whole.byteOffset, 11, 1)
    transform.forward(parts.byteOffset + 32, parts.byteOffset + 32, 7, 1)
    transform.forward(parts.byteOffset, parts.byteOffset, 4, 1)
    expect([...parts]).toEqual([...whole])
  })
})
