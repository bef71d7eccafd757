import { tagOf, type LinearProblem } from "@leray/core"
import { makeArena, type Arena } from "@leray/kernels"
import { afterEach, beforeEach, describe, expect, expectTypeOf, it } from "vitest"
import { randomize } from "../../kernels/test/random.ts"
import { fft } from "../src/index.ts"
import { everyEnds, padded, residual, solverOf, unknownsOf, type Axis } from "./problems.ts"

const roundOff = 1e-14
const [periodic, slopes, , , values] = everyEnds
const spacings = [0.3, 0.11, 0.7]

let arena: Arena
beforeEach(() => void (arena = makeArena()))
afterEach(() => arena.release())

function shapeOf(counts: number[], ends: typeof everyEnds): Axis[] {
  return counts.map((count, d) => ({ ...ends[d % ends.length], count, spacing: spacings[d] }))
}

/** Solves with each pair of weights in turn, on one solver. */
function check(
  shape: Axis[],
  weightings = [
    [0, 1],
    [3, 0.2],
  ],
): void {
  const block = padded(shape)
  const weights = [NaN, NaN]
  const solver = solverOf(arena, [block], weights)
  const load = randomize(arena.vector(block.end))
  const field = arena.vector(block.end)
  const inside = new Set(unknownsOf(block).map(({ at }) => at))
  for (const wanted of weightings) {
    weights.splice(0, 2, ...wanted)
    field.fill(7)
    solver.solve(load, field)
    const label = JSON.stringify({ shape, weights })
    expect(residual(block, weights, load, field), label).toBeLessThan(roundOff)
    expect(
      field.every((value, at) => inside.has(at) || value === 7),
      label,
    ).toBe(true)
  }
}

describe("the solution satisfies the stencil, and nothing else is written", () => {
  it.each([1, 2, 3, 4, 7, 16, 127, 1000])("in 1D, with %i unknowns and all ends", (count) => {
    for (const ends of everyEnds) check(shapeOf([count], [ends]))
  })

  it.each([
    [1, 1],
    [1, 5],
    [2, 2],
    [5, 1],
    [3, 4],
    [12, 9],
    [47, 6],
  ])("in 2D, on %i × %i with all ends", (...counts) => {
    for (const x of everyEnds) for (const y of everyEnds) check(shapeOf(counts, [x, y]))
  })

  it.each([
    [2, 1, 3],
    [5, 6, 4],
  ])("in 3D, on %i × %i × %i with all ends", (...counts) => {
    for (const x of everyEnds) for (const y of everyEnds) for (const z of everyEnds) check(shapeOf(counts, [x, y, z]))
  })

  it.each([[[127, 31, 5]], [[9, 120, 13]], [[32, 32, 32]], [[131, 600]]])("on %j", (counts) => {
    for (const ends of [periodic, slopes, values]) check(shapeOf(counts, [ends]))
  })

  it("for weights of any size, changed at every solve", () => {
    const weightings = [
      [2, 0],
      [0, -3],
      [1, 1e-12],
      [1e-20, 1],
      [1e6, 1e6],
      [-1e-6, -1e-6],
      [1, 1e-320],
      [0, 1],
    ]
    for (const ends of everyEnds)
      for (const counts of [[9], [6, 7], [5, 4, 6]]) check(shapeOf(counts, [ends]), weightings)
  })

  it("on cells a million times longer than wide", () => {
    for (const ends of everyEnds) {
      for (const spacing of [1e-6, 1e6])
        check([
          { ...slopes, count: 12, spacing: 1 },
          { ...ends, count: 10, spacing },
        ])
    }
  })
})

describe("Poisson.fft()", () => {
  it("keeps the load, reads only its unknowns, and gives the same bits in place", () => {
    const block = padded(shapeOf([7, 6, 5], [slopes, periodic]))
    const solver = solverOf(arena, [block], [0, 1])
    const load = arena.vector(block.end).fill(NaN)
    const noise = randomize(new Float64Array(block.end))
    for (const { at } of unknownsOf(block)) load[at] = noise[at]
    const before = [...load]
    const field = arena.vector(block.end).fill(NaN)
    solver.solve(load, field)
    expect([...load]).toEqual(before)
    expect(residual(block, [0, 1], load, field)).toBeLessThan(roundOff)
    solver.solve(load, load)
    expect([...load]).toEqual([...field])
  })

  it("solves every block, and skips one with no unknowns", () => {
    const first = padded(shapeOf([5, 6], [everyEnds[9], values]))
    const empty = padded(shapeOf([0, 6], [everyEnds[9], values]), first.end)
    const second = padded(shapeOf([6, 5], [values, everyEnds[9]]), empty.end)
    const load = randomize(arena.vector(second.end))
    const field = arena.vector(second.end)
    solverOf(arena, [first, empty, second], [1, 0.5]).solve(load, field)
    for (const block of [first, second]) expect(residual(block, [1, 0.5], load, field)).toBeLessThan(roundOff)
  })

  it("keeps a mass term that is below the round-off of the Laplacian", () => {
    for (const ends of [periodic, slopes]) {
      const block = padded(shapeOf([8, 8], [ends]))
      const field = arena.vector(block.end).fill(1)
      solverOf(arena, [block], [1e-20, 1]).solve(field, field)
      for (const { at } of unknownsOf(block)) expect(field[at] / 1e20).toBeCloseTo(1, 13)
    }
  })

  it("needs under 2% of a field's memory at 128³, and none to solve", () => {
    const block = padded(shapeOf([128, 128, 128], [slopes]))
    const solver = solverOf(arena, [block], [0, 1])
    expect(arena.bytes).toBeLessThan(0.02 * 8 * block.end)
    const field = arena.vector(block.end)
    const before = arena.bytes
    solver.solve(field, field)
    expect(arena.bytes).toBe(before)
  })

  it("refuses an equation with no terms", () => {
    const block = padded(shapeOf([4], [values]))
    const field = arena.vector(block.end)
    expect(() => solverOf(arena, [block], [0, 0]).solve(field, field)).toThrow(
      expect.toSatisfy((error: Error) => tagOf(error) === "SolverError" && error.message.includes("the test equation")),
    )
  })

  it("says what to use for an equation that is not separable", () => {
    const problem = { name: "the momentum equation", symmetric: false } as LinearProblem
    expect(fft().cannotSolve?.(problem)).toMatch(/the momentum equation.*Use Solver\.bicgstab\(\)/)
    expect(
      fft().cannotSolve?.({ ...problem, separable: () => ({ blocks: [], identity: [], diffusion: [] }) }),
    ).toBeUndefined()
  })

  it("states its requirement in its value and in its type", () => {
    const sentence =
      "Poisson.fft() needs the grid of a space such as Mac.grid(). Use Poisson.cg(), or on finite elements Poisson.cholesky()."
    expect(fft().requires).toEqual({ separable: sentence })
    type Requires = NonNullable<ReturnType<typeof fft>["rules"]>["requires"]
    expectTypeOf<Requires>().toEqualTypeOf<readonly ["separable", typeof sentence]>()
  })
})
