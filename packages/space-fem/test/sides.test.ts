import { Boundary, type FlowOptions, type Place } from "@leray/core"
import { describe, expect, test } from "vitest"
import { applied, build, cases, distance, fieldOf, largest, p1p1, p2p1, randomField } from "./support.ts"
import type { Built, Formula } from "./support.ts"

/** Ones everywhere but where the boundary conditions say otherwise, as a function of the place. */
function constrained(space: Built, time = 0): (...point: number[]) => number[] {
  const field = space.arena.vector(space.velocity.size).fill(1)
  space.velocity.constrain(field, time)
  return (...point) => space.velocity.reader.at(field, point).map((value) => Number(value.toFixed(10)) + 0)
}

/** The largest residual of −Δu + ∇p = 0 at the unknowns. */
function stokesResidual(space: Built, u: Formula, p: Formula): number {
  const load = applied(space, space.toolkit.diffusion(space.velocity), fieldOf(space, space.velocity, u))
  space.gradient.add(fieldOf(space, space.pressure, p), 1, load)
  space.velocity.constrainToZero(load)
  return largest(load)
}

const cells = [4, 4]

test("a wall wins at the corners of a lid", () => {
  const space = build(p2p1, { cells }, { boundaries: { top: Boundary.velocity([2, 0]) } })
  const at = constrained(space)
  expect([at(0, 1), at(0.125, 1), at(1, 1), at(0.5, 0), at(0.5, 0.5)].flat()).toEqual([0, 0, 2, 0, 0, 0, 0, 0, 1, 1])
  expect([space.velocity.hasBoundaryData, space.pressure.hasBoundaryData]).toEqual([true, false])
  expect([space.velocity.floating, space.pressure.floating]).toEqual([false, true])
})

test("each kind of side fixes its own components", () => {
  const boundaries = {
    left: Boundary.velocity([2, 3]),
    right: Boundary.pressure(({ y }) => 6 + y),
    bottom: Boundary.slip(),
    top: Boundary.outflow(),
  }
  const space = build(p2p1, { cells }, { boundaries, otherwise: undefined, density: 2 })
  const at = constrained(space)
  expect([at(0, 0.5), at(1, 0.5), at(0.5, 0), at(0.5, 1)].flat()).toEqual([2, 3, 1, 0, 1, 0, 1, 1])
  expect([at(0, 0), at(1, 0), at(0, 1), at(1, 1)].flat()).toEqual([2, 0, 1, 0, 2, 3, 1, 0])
  const p = space.arena.vector(space.pressure.size)
  space.pressure.constrain(p, 0)
  expect(space.pressure.reader.at(p, [1, 0.3])[0]).toBeCloseTo(3.15, 12)
  expect(space.pressure.unknowns.count).toBe(20)
  expect(space.pressure.floating).toBe(false)
})

describe.each(cases.filter((it) => it.degree === 2))("$name in $dimension dimensions", (pair) => {
  const box = { cells: [3, 2, 2].slice(0, pair.dimension), periodic: pair.dimension === 3 ? (["z"] as const) : [] }
  const parabola: Formula = ({ y }) => [y * (2 - y), 0, 0]
  const channel = (right: Boundary): Built =>
    build(pair, box, { boundaries: { left: Boundary.pressure(7), right, top: Boundary.slip() } })

  test("Poiseuille flow solves the equations between given pressures, with its flux and forces", () => {
    const space = channel(Boundary.pressure(5))
    const falling: Formula = ({ x }) => [7 - 2 * x]
    expect(stokesResidual(space, parabola, falling)).toBeLessThan(1e-12)
    const u = fieldOf(space, space.velocity, parabola)
    const p = fieldOf(space, space.pressure, falling)
    expect(space.flux("right", u)).toBeCloseTo(2 / 3, 12)
    expect(space.flux("left", u)).toBeCloseTo(-2 / 3, 12)
    expect(distance(space.force("bottom", u, p), [2, -6, 0])).toBeLessThan(1e-12)
    expect(distance(space.force("top", u, p), [0, 6, 0])).toBeLessThan(1e-12)
  })

  test("an outflow has ∂u/∂n = p n", () => {
    const space = build(pair, box, { boundaries: { right: Boundary.outflow(), top: Boundary.slip() } })
    expect(stokesResidual(space, parabola, ({ x }) => [2 - 2 * x])).toBeLessThan(1e-12)
    expect(stokesResidual(space, parabola, ({ x }) => [3 - 2 * x])).toBeGreaterThan(0.01)
    const stagnation: Formula = ({ x, y }) => [x, -y, 0]
    expect(stokesResidual(space, stagnation, () => [1])).toBeLessThan(1e-12)
  })

  test("the backflow term removes the energy that comes in, and leaves the rest", () => {
    const space = channel(Boundary.outflow())
    const u = fieldOf(space, space.velocity, ({ x }) => [x, 0, 0])
    const work = (speed: number, backflow: boolean): number => {
      const form = space.toolkit.convection(space.velocity, "skew", { backflow })
      form.carry(fieldOf(space, space.velocity, () => [speed, 0, 0]))
      return space.vectors.dot(applied(space, form, u), u)
    }
    const works = [work(-2, false), work(-2, true), work(2, false), work(2, true)]
    expect(distance(works, [-1, 0, 1, 1])).toBeLessThan(1e-12)
  })
})

test.each([1, 2, 3])("periodic axes of %i cells share their nodes, and are unwrapped for output", (count) => {
  const space = build(p2p1, { cells: [count, count], periodic: ["x", "y"] }, { otherwise: undefined })
  const { velocity } = space
  expect([velocity.unknowns.count, space.pressure.size]).toEqual([8 * count ** 2, count ** 2])
  expect(velocity.floating).toBe(true)
  const u = randomField(space, velocity)
  expect(distance(velocity.reader.at(u, [0, 0.3]), velocity.reader.at(u, [1, 0.3]))).toBeLessThan(1e-12)
  expect(velocity.reader.sample(u).length).toBe(2 * (2 * count + 1) ** 2)
  expect(space.vectors.sum(applied(space, space.divergence, u))).toBeCloseTo(0, 12)
})

describe.each([1e-6, 1, 1e6])("a closed domain with speeds of %d", (scale) => {
  const through = (left: (place: Place) => number, right: (place: Place) => number): Partial<FlowOptions> => ({
    boundaries: {
      left: Boundary.velocity((place) => [scale * left(place), 0]),
      right: Boundary.velocity((place) => [scale * right(place), 0]),
      top: Boundary.velocity([scale, 0]),
    },
  })
  const sine = ({ y }: Place): number => (Math.PI / 2) * Math.sin(Math.PI * y)
  const jet = ({ y }: Place): number => (y > 0.31 && y < 0.71 ? 2.5 : 0)

  test.each([p2p1, p1p1])("loses the flux that interpolation leaves on $name, but not through walls", (pair) => {
    for (const inflow of [() => 1, jet]) {
      const space = build(pair, { cells: [4, 8] }, through(inflow, sine))
      const u = randomField(space, space.velocity)
      space.velocity.constrain(u, 0)
      const [left, right, bottom, top] = ["left", "right", "bottom", "top"].map((side) => space.flux(side, u) / scale)
      expect(left + right).toBeCloseTo(0, 13)
      // Data that jumps is resolved to one cell.
      expect(Math.abs(right - 1)).toBeLessThan(1 / 8)
      expect([bottom, top]).toEqual([0, 0])
    }
  })

  test("refuses a real imbalance, with its size and time", () => {
    const space = build(
      p2p1,
      { cells: [4, 16] },
      through(({ t }) => 1 + t, sine),
    )
    expect(() => constrained(space, 0.002)).toThrow(
      `net inflow of ${Number((0.002 * scale).toPrecision(3))} at t = 0.002`,
    )
    expect(() =>
      build(
        p2p1,
        { cells },
        through(() => 0, sine),
      ),
    ).toThrow(expect.objectContaining({ _tag: "InputError" }))
  })
})

test("data is sampled again only if it reads the time", () => {
  let calls = 0
  const lid = (speed: (place: Place) => number): Built =>
    build(p2p1, { cells }, { boundaries: { top: Boundary.velocity((place) => (calls++, [speed(place), 0])) } })
  const steady = lid(({ x }) => x)
  const before = calls
  expect(constrained(steady, 3)(0.5, 1)).toEqual([0.5, 0])
  expect(calls).toBe(before)
  expect(
    constrained(
      lid(({ t }) => t),
      3,
    )(0.5, 1),
  ).toEqual([3, 0])
})
