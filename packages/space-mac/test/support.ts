import { Boundary, Domain, Flow, makeProblem, makeSystem, Stretch } from "@leray/core"
import type { Axis, Discretization, FlowOptions, Form, Layout, LinearSystem, Vector } from "@leray/core"
import { makeArena, vectorOps } from "@leray/kernels"
import { fft } from "@leray/poisson-fft"
import { expect, onTestFinished } from "vitest"
import { discretize } from "../src/discretization.ts"
import { makeGrid, type Grid } from "../src/grid.ts"
import { pressureLattices, velocityLattices, type Lattice } from "../src/lattice.ts"

export const convectionForms = ["advective", "divergence", "skew"] as const

/** A space, and what tests do with it. */
export interface Built {
  readonly space: Discretization
  readonly grid: Grid
  latticesOf(layout: Layout): readonly Lattice[]
  zeros(length: number): Vector
  /** Seeded random unknowns, with the flow's boundary data at a time, or else with none. */
  random(layout: Layout, time?: number): Vector
  apply(form: Form, field: Vector): Vector
  pack(layout: Layout, load: Vector): Vector
  system(layout: Layout, forms: readonly Form[]): LinearSystem
}

/** Builds the space of a flow, for the length of one test. */
export function build(options: FlowOptions, team = {}): Built {
  const arena = makeArena(team)
  onTestFinished(() => arena.release())
  const memory = { arena, vectors: vectorOps(arena) }
  const problem = makeProblem(Flow.make({ viscosity: 0.1, ...options }))
  const space = discretize({ ...memory, problem })
  const grid = makeGrid(problem)
  let seed = 12_345
  return {
    space,
    grid,
    latticesOf: (layout) => (layout === space.velocity ? velocityLattices(grid) : pressureLattices(grid)),
    zeros: (length) => arena.vector(length),
    random(layout, time) {
      const field = arena.vector(layout.size)
      for (let i = 0; i < field.length; i++) field[i] = (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1
      if (time === undefined) layout.constrainToZero(field)
      else layout.constrain(field, time)
      return field
    },
    apply(form, field) {
      const load = arena.vector(form.row.size).fill(7)
      form.set(field, 1, load)
      return load
    },
    pack(layout, load) {
      const packed = arena.vector(layout.unknowns.count)
      layout.unknowns.packLoad(load, packed)
      return packed
    },
    system: (layout, forms) =>
      makeSystem(memory, { name: "a test", layout, forms, structures: space.structures(layout, forms), solver: fft() }),
  }
}

/** The largest |entry|. */
export function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
}

/** Expects two arrays of terms of size 1 or more to agree to round-off. */
export function expectSame(actual: Float64Array, expected: Float64Array): void {
  expect(actual.length).toBe(expected.length)
  const gap = largest(actual.map((value, i) => value - expected[i]))
  expect(gap).toBeLessThanOrEqual(1e-13 * Math.max(1, largest(expected)))
}

/** Free of divergence, and varying in space and time. */
function swirl(dimension: number): Boundary {
  return Boundary.velocity(({ x, y, z, t }) =>
    dimension === 2 ? [Math.sin(y + t), Math.cos(x - t)] : [Math.sin(y + z + t), Math.cos(x - z), Math.sin(x * y - t)],
  )
}

/** Each axis has a law of its own, with no symmetry. */
const laws = {
  x: Stretch.geometric(4, { toward: "low" }),
  y: Stretch.sinh(1.5, { around: 0.7 }),
  z: (s) => (s + s * s) / 2,
}

/**
 * A box with unequal spacings. Each axis has two letters: wall, velocity, slip, outflow, pressure, or "--" for periodic.
 * A "~" after them stretches it.
 */
export function box(cells: readonly number[], code: string): FlowOptions {
  const ends = code.split(" ")
  const periodic = (["x", "y", "z"] as Axis[]).filter((_, axis) => ends[axis]?.startsWith("--"))
  const stretch = Object.fromEntries(Object.entries(laws).filter((_, axis) => ends[axis]?.endsWith("~")))
  const size = [1.3, 0.7, 2.1].slice(0, cells.length)
  const domain = Domain.box({ size, cells, periodic, stretch, origin: [-0.4, 0.2, 1].slice(0, cells.length) })
  const kinds: Record<string, Boundary> = {
    w: Boundary.wall(),
    v: swirl(cells.length),
    s: Boundary.slip(),
    o: Boundary.outflow(),
    p: Boundary.pressure(({ x, y, t }) => 1 + x * y + t),
  }
  const boundaries = domain.sides.map((side) => [side.name, kinds[ends[side.axis][side.high ? 1 : 0]]])
  return { domain, boundaries: Object.fromEntries(boundaries) }
}

const codes = [
  ["-- --", "ww ww", "vv vv", "ws --", "vo ws", "op po", "pv so", "-- oo", "ss pp"],
  ["-- -- --", "ww ws sw", "vv vv vv", "vo -- ws", "op po oo", "-- sv pp", "pw ov --"],
  ["--~ --~", "ww vv~", "vo~ --", "op~ po~", "ss~ pp~"],
  ["-- ww~ --", "vv~ vv~ vv~", "op~ po oo", "-- sv pp~", "pw~ ov~ --~"],
].flat()
const counts = [
  [
    [6, 5],
    [7, 4],
    [1, 2],
    [2, 1],
    [1, 1],
  ],
  [
    [4, 5, 3],
    [5, 2, 4],
    [1, 3, 2],
    [2, 1, 1],
  ],
]

/** Every kind of side at either end of an axis, with even, odd and tiny counts. */
export const boxes: readonly { cells: number[]; code: string }[] = codes.flatMap((code) =>
  counts[code.split(" ").length - 2].map((cells) => ({ cells, code })),
)
