import { expect, it } from "vitest"
import { makeArena, realTransform, tridiagonalSolve, vectorOps, type Arena } from "../src/index.ts"
import { randomize } from "./random.ts"

it("hands out separate zeros on cache lines, never at address 0", () => {
  const arena = makeArena()
  let end = 1
  for (const values of [arena.vector(3), arena.indices(5), arena.vector(0), arena.vector(8), arena.indices(1)]) {
    expect(values.byteOffset % 64).toBe(0)
    expect(values.byteOffset).toBeGreaterThanOrEqual(end)
    expect([...values].filter((value) => value !== 0)).toEqual([])
    end = values.byteOffset + values.byteLength
  }
  expect(arena.bytes).toBeGreaterThanOrEqual(end)
  arena.release()
})

it("gives zeros again when its memory is reused", () => {
  const first = makeArena()
  const old = first.vector(1000).fill(7)
  first.release()
  const second = makeArena()
  const values = [...second.indices(11), ...second.vector(2000)]
  expect(values.filter((value) => value !== 0)).toEqual([])
  // The old view shows that the memory is the same.
  expect(old[500]).toBe(0)
  second.release()
})

it("refuses to allocate once released, and is not lent twice if released twice", () => {
  const arena = makeArena()
  arena.release()
  arena.release()
  expect(() => arena.vector(1)).toThrow(/released/)
  const arenas = [makeArena(), makeArena()]
  const vectors = arenas.map((each, k) => each.vector(1).fill(k + 1))
  expect(vectors.map((vector) => vector[0])).toEqual([1, 2])
  for (const each of arenas) each.release()
})

it("keeps views and kernels valid as it grows", () => {
  const arena = makeArena()
  const ops = vectorOps(arena)
  const early = arena.vector(3).fill(2)
  // The memory may be a reused one of any size, so the vector is longer than all of it.
  const late = arena.vector(early.buffer.byteLength / 8 + 2 ** 23).subarray(-3)
  expect(late.buffer.byteLength).toBeGreaterThan(early.buffer.byteLength)
  ops.scale(late, 3, early)
  ops.add(early, 1, late)
  expect([...early, ...late]).toEqual([8, 8, 8, 6, 6, 6])
  arena.release()
})

it("says when it is out of memory, and stays usable", () => {
  const arena = makeArena()
  const before = arena.bytes
  const error = expect.objectContaining({
    _tag: "OutOfMemoryError",
    message: expect.stringMatching(/8\.0 GiB.*fewer cells/),
  })
  expect(() => arena.vector(2 ** 30)).toThrow(error)
  expect(arena.bytes).toBe(before)
  expect([...arena.vector(2)]).toEqual([0, 0])
  arena.release()
})

/** Runs every kind of kernel, on a vector that starts 1 KiB below `address`. The pages skipped are never touched. */
function resultsAround(arena: Arena, address: number): number[] {
  arena.vector((address - 1024 - arena.bytes - 64) / 8)
  const data = randomize(arena.vector(127 * 9))
  expect(data.byteOffset).toBe(address - 1024)
  const at = data.byteOffset
  const ops = vectorOps(arena)
  ops.blend(data, 2, data, 0.5, data)
  for (const count of [8, 107, 127]) {
    realTransform(arena, "cosine2", count, 1).forward(at, at, 9, 127)
    realTransform(arena, "fourier", count, 9).backward(at, at, 9, 1)
  }
  tridiagonalSolve(arena, { count: 127, stride: 9, ends: "periodic", shifts: arena.vector(9).fill(1) })(at, 1, 1)
  const results = [...data, ops.dot(data, data), ops.sum(data), ops.maxAbs(data)]
  arena.release()
  return results
}

it("gives the same bits at addresses across and past 2 GiB", () => {
  const low = resultsAround(makeArena(), 2 ** 12)
  expect(low.every(Number.isFinite)).toBe(true)
  expect(resultsAround(makeArena(), 2 ** 31)).toEqual(low)
  expect(resultsAround(makeArena(), 3.5 * 2 ** 30)).toEqual(low)
})
