import { afterEach, beforeEach, expect, it } from "vitest"
import { tabulate } from "../src/fourier/tables.ts"
import { makeArena, tridiagonalSolve, type Arena, type LineEnd, type TridiagonalLines } from "../src/index.ts"
import { plainTridiagonal, relativeError } from "./plain.ts"
import { randomize } from "./random.ts"

type Ends = TridiagonalLines["ends"]

const lineEnds = (["cell", "node"] as const).flatMap((centring): LineEnd[] => [
  { centring, zero: "value" },
  { centring, zero: "slope" },
])
const everyEnds: Ends[] = ["periodic", ...lineEnds.flatMap((low) => lineEnds.map((high) => [low, high] as const))]

let arena: Arena
beforeEach(() => void (arena = makeArena()))
afterEach(() => arena.release())

function check(ends: Ends, count: number, lines: number, shift: number): void {
  const stride = lines + 1
  const shifts = arena.vector(lines)
  shifts.set(tabulate(lines, (i) => i % 7))
  const data = randomize(arena.vector(count * stride), count)
  const before = [...data]
  tridiagonalSolve(arena, { count, stride, ends, shifts })(data.byteOffset, shift, 3)
  const line = (values: ArrayLike<number>, i: number) => tabulate(count, (k) => values[k * stride + i])
  for (let i = 0; i < lines; i++) {
    const expected = plainTridiagonal(
      ends,
      shift + shifts[i],
      line(before, i).map((f) => 3 * f),
    )
    expect(relativeError(line(data, i), expected), JSON.stringify({ ends, count, i })).toBeLessThan(1e-13)
  }
  expect(line(data, lines)).toEqual(line(before, lines))
}

it("equals dense elimination for all ends, whether or not the pivots settle", () => {
  for (const ends of everyEnds) {
    for (const count of [2, 3, 4, 5, 6, 7, 40, 41]) {
      for (const lines of [1, 2, 5]) for (const shift of [0.1, 3, 1e9]) check(ends, count, lines, shift)
    }
  }
})

it("solves lines of one unknown", () => {
  for (const ends of ["periodic", [lineEnds[0], lineEnds[1]], [lineEnds[2], lineEnds[2]]] as const)
    check(ends, 1, 3, 0.5)
})

it("solves more lines than fit in one batch", () => {
  for (const ends of everyEnds.slice(0, 2)) check(ends, 33, 1031, 1)
})

it("gives a singular line with a compatible right side one of its solutions", () => {
  for (const ends of ["periodic", [lineEnds[1], lineEnds[1]]] as const) {
    const u = [4, 1, -2, 5, 3]
    const [low, high] = ends === "periodic" ? [3, 4] : [4, 3]
    const data = arena.vector(5)
    data.set(u.map((value, k) => 2 * value - (u[k - 1] ?? low) - (u[k + 1] ?? high)))
    tridiagonalSolve(arena, { count: 5, stride: 1, ends, shifts: arena.vector(1) })(data.byteOffset, 0, 1)
    expect(
      relativeError(
        data.map((value) => value - data[0] + u[0]),
        u,
      ),
    ).toBeLessThan(1e-15)
  }
})
