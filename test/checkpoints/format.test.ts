import { readFileSync } from "node:fs"
import { join } from "node:path"
import { crc32 } from "node:zlib"
import { stridedOrder } from "@leray/core"
import fc from "fast-check"
import { expect, it } from "vitest"
import { Checkpoints, Simulation } from "leray"
import { createCheckpoint, openCheckpoint } from "../../packages/pipeline/src/checkpoint/format.ts"
import { bytesInMemory } from "../../packages/pipeline/src/checkpoint/store.ts"
import { distance } from "../support/runs.ts"
import { cavity, headerOf, scratch, simulationOn, spaceNames } from "./support.ts"

/** Each holds 5 steps of `simulationOn(space)`. These files are never written again. */
const kept = (space) => readFileSync(new URL(`format-1/${space}.leray`, import.meta.url))

const resumeFrom = (bytes, simulation) =>
  Simulation.runPromise(simulation, { checkpoints: Checkpoints.memory(bytes), resume: true })

/** A file with another header or version, and checksums that are right for them. */
function resealed(bytes, header, version = 1, stated = undefined) {
  const text = Buffer.from(JSON.stringify(header))
  const preamble = Buffer.from(bytes.subarray(0, 24))
  ;[version, stated ?? text.length, crc32(text)].forEach((word, k) => preamble.writeUInt32LE(word, 8 + 4 * k))
  preamble.writeUInt32LE(crc32(preamble.subarray(0, 20)), 20)
  return Buffer.concat([preamble, text, bytes.subarray(24 + bytes.readUInt32LE(12))])
}

it.each(spaceNames)("a checkpoint of format 1 on %s still resumes", async (space) => {
  // From these initial data, only the file can lead to the right result.
  const flow = cavity(space, { initial: ({ x, y }) => [x * (1 - x) * y * (1 - y), 0] })
  const resumed = await resumeFrom(kept(space), simulationOn(space, { flow }))
  const whole = await Simulation.runPromise(simulationOn(space))
  expect(resumed.summary.steps).toBe(10)
  expect(distance(resumed.fields.velocity.values, whole.fields.velocity.values)).toBeLessThan(1e-9)
  expect(distance(resumed.fields.pressure.values, whole.fields.pressure.values)).toBeLessThan(1e-7)
})

it("a file can be read from the documentation alone", async () => {
  const folder = scratch()
  const { fields } = await Simulation.runPromise(simulationOn("mac"), { checkpoints: Checkpoints.folder(folder) })
  const bytes = readFileSync(join(folder, "checkpoint.leray"))
  const start = 24 + bytes.readUInt32LE(12)
  expect([bytes.toString("latin1", 0, 8), bytes.readUInt32LE(8), start % 8]).toEqual(["LERAYCKP", 1, 0])
  const sums = [bytes.subarray(24, start), bytes.subarray(0, 20), bytes.subarray(start, -4)].map((part) => crc32(part))
  expect([16, 20, bytes.length - 4].map((at) => bytes.readUInt32LE(at))).toEqual(sums)

  const { arrays } = headerOf(bytes)
  const index = arrays.findIndex(({ name }) => name === "history/velocity/1")
  const block = [10, 10]
  expect(arrays[index]).toMatchObject({ length: 200, layout: "velocity", blocks: [block, block] })
  const first = start + 8 * arrays.slice(0, index).reduce((sum, { length }) => sum + length, 0)
  const [i, j] = [3, 6]
  const u = bytes.readDoubleLE(first + 8 * (i + 1 + 10 * (j + 1)))
  expect(u).toBeCloseTo(fields.velocity.at([i / 8, (j + 0.5) / 8])[0], 14)
})

it("slices are written in any order, across the blocks of the checksums, and read in any other", () => {
  const length = 300_001
  const header = { ...headerOf(kept("mac")), arrays: ["a", "b"].map((name) => ({ name, length })) }
  const values = new Float64Array(length).map((_, i) => Math.sin(i))
  const bytes = bytesInMemory()
  const file = createCheckpoint(bytes, header)
  for (const [from, to] of [
    [200_000, length],
    [0, 7],
    [7, 200_000],
  ]) {
    for (const name of ["b", "a"]) file.write(name, from, values.subarray(from, to))
  }
  expect(() => file.write("a", length, values.subarray(0, 1))).toThrow(RangeError)
  file.seal()
  const slice = new Float64Array(100)
  openCheckpoint(bytes, "It").read("b", 131_000, slice)
  expect(slice).toEqual(values.slice(131_000, 131_100))
  bytes.write(bytes.size() - 2 ** 21, Uint8Array.of(1, 2, 3))
  expect(() => openCheckpoint(bytes, "It")).toThrow(/checksum of its arrays/)
})

it("the canonical order does not depend on the padding or on the slices", () => {
  const padded = (row, plane) =>
    stridedOrder([0, 1].map((c) => ({ start: 3 + 2 * c * plane, counts: [3, 4, 2], strides: [1, row, plane] })))
  const numbers = new Float64Array(48).map((_, i) => i + 1)
  const property = fc.property(fc.integer({ min: 3, max: 9 }), fc.integer({ min: 0, max: 48 }), (row, cut) => {
    const plane = 5 * row
    const [order, vector, packed] = [padded(row, plane), new Float64Array(3 + 4 * plane), new Float64Array(48)]
    order.unpack(numbers.subarray(cut), cut, vector)
    order.unpack(numbers.subarray(0, cut), 0, vector)
    expect(vector[3 + 2 * plane + 2 + 3 * row + plane]).toBe(48)
    expect(vector.filter(Boolean)).toEqual(numbers)
    order.pack(vector, 0, packed.subarray(0, 48 - cut))
    order.pack(vector, 48 - cut, packed.subarray(48 - cut))
    expect(packed).toEqual(numbers)
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})

it("a later format is refused by its number", async () => {
  const later = resealed(kept("mac"), headerOf(kept("mac")), 2)
  await expect(resumeFrom(later, simulationOn("mac"))).rejects.toThrow(/has format 2, .* reads format 1/)
})

it("a header that promises more than the file holds is refused, with nothing read or allocated for it", () => {
  const bytes = kept("mac")
  const header = headerOf(bytes)
  const promising = (length) => resealed(bytes, { ...header, arrays: [...header.arrays, { name: "huge", length }] })
  for (const file of [promising(1), promising(2 ** 27), promising(2 ** 52), resealed(bytes, header, 1, 2 ** 31)]) {
    const source = bytesInMemory(file)
    let read = 0
    const counting = { ...source, read: (at, into) => ((read += into.length), source.read(at, into)) }
    const before = process.memoryUsage().arrayBuffers
    expect(() => openCheckpoint(counting, "It")).toThrow(/promises .* holds/)
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(bytes.length)
    expect(read).toBeLessThanOrEqual(24 + bytes.readUInt32LE(12) + 40)
  }
})

it("every file with bytes changed, cut, added or dropped is found damaged", () => {
  const bytes = kept("mac")
  const place = fc.oneof(fc.nat(40), fc.nat(bytes.length - 1))
  const noise = fc.uint8Array({ minLength: 1, maxLength: 16 })
  const mutated = fc.oneof(
    fc.tuple(place, fc.nat(7)).map(([at, bit]) => bytes.map((byte, k) => (k === at ? byte ^ (1 << bit) : byte))),
    place.map((at) => bytes.subarray(0, at)),
    fc
      .tuple(place, noise, fc.nat(16))
      .map(([at, added, dropped]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + dropped)])),
    noise.map((added) => Buffer.concat([bytes, added])),
  )
  const property = fc.property(mutated, (file) => {
    fc.pre(!bytes.equals(file))
    expect(() => openCheckpoint(bytesInMemory(file), "It")).toThrow(expect.objectContaining({ _tag: "Damage" }))
  })
  fc.assert(property, { seed: 2, numRuns: 1000 })
})

const pathsOf = (value) =>
  Object.entries(typeof value === "object" ? value : {}).flatMap(([key, inner]) => [
    [key],
    ...pathsOf(inner).map((path) => [key, ...path]),
  ])

it.each(spaceNames)(
  "a file on %s that is wrong under right checksums gives a result or a typed error",
  async (space) => {
    const bytes = kept(space)
    const start = 24 + bytes.readUInt32LE(12)
    const odd = fc.constantFrom(
      undefined,
      null,
      -1,
      0,
      1,
      0.5,
      7,
      1e9,
      1e300,
      "",
      "history/velocity",
      true,
      [],
      {},
      [0],
    )
    const paths = pathsOf(headerOf(bytes))
    const path = fc.oneof(fc.constantFrom(...paths), fc.constantFrom(...paths.filter(([key]) => key === "clock")))
    const inHeader = fc.tuple(path, odd).map(([keys, value]) => {
      const header = headerOf(bytes)
      keys.slice(0, -1).reduce((inner, key) => inner[key], header)[keys.at(-1)] = value
      return resealed(bytes, header)
    })
    const { arrays } = headerOf(bytes)
    const entry = fc.tuple(fc.nat(arrays.length - 1), fc.nat(5), fc.constantFrom(NaN, Infinity, -1, 0, 0.5, 1e9, 1e300))
    const inArrays = entry.map(([index, offset, value]) => {
      const file = Buffer.from(bytes)
      const first = arrays.slice(0, index).reduce((sum, { length }) => sum + length, 0)
      file.writeDoubleLE(value, start + 8 * (first + (offset % arrays[index].length)))
      file.writeUInt32LE(crc32(file.subarray(start, -4)), file.length - 4)
      return file
    })
    const outcomes = new Set()
    const property = fc.asyncProperty(fc.oneof(inHeader, inArrays), async (file) => {
      const outcome = await resumeFrom(file, simulationOn(space, { until: 0.14 })).catch((error) => error)
      outcomes.add(outcome._tag ?? outcome.summary?.status ?? outcome.stack)
    })
    await fc.assert(property, { seed: 3, numRuns: space === "mac" ? 150 : 40 })
    outcomes.delete("RunError")
    expect([...outcomes].toSorted()).toEqual(["InputError", "finished"])
  },
)
