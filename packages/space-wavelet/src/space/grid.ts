// The spaces of a rectangle. With V¹ the splines of the degree and V⁰ their derivatives: the stream function is in
// V¹⊗V¹, the velocity in V¹⊗V⁰ × V⁰⊗V¹, and its divergence and the pressure in V⁰⊗V⁰.

import type { Box, Indices, MemoryContext, TensorAxis, VectorOps } from "@leray/core"
import { restricted, type Dropped } from "../line/rows.ts"
import { makeSplines, type Splines } from "../line/splines.ts"
import { makeSweeps, padded, type Shape, type Sweeps } from "../tensor/sweeps.ts"

/** The splines of one axis, less those that the sides fix. */
export interface Factor {
  readonly splines: Splines
  readonly dropped: Dropped
}

/** One array of coefficients in a vector. */
export interface Block {
  readonly offset: number
  /** Along x and along y. */
  readonly factors: readonly Factor[]
}

/** The arrays of a rectangle's fields. It holds no arena memory. */
export interface Bases extends Shape {
  readonly box: Box
  readonly degree: number
  /** A side drops 2 functions if it fixes the velocity, 1 if it fixes the normal one, and otherwise none. */
  readonly stream: Block
  readonly velocity: readonly Block[]
  readonly pressure: Block
}

/** The bases with the means to compute on them. */
export interface Grid extends Bases {
  readonly sweeps: Sweeps
  readonly vectors: VectorOps
}

function basesOf(box: Box, factors: readonly Factor[]): Bases {
  const [stride, rows] = factors.map(({ splines }) => padded(splines.count))
  const normal = ({ splines, dropped: [low, high] }: Factor): Factor => ({
    splines,
    dropped: [Math.min(low, 1), Math.min(high, 1)],
  })
  const tangential = ({ splines, dropped: [low, high] }: Factor): Factor => ({
    splines: splines.lower(),
    dropped: [Math.max(low - 1, 0), Math.max(high - 1, 0)],
  })
  return {
    box,
    degree: factors[0].splines.degree,
    stride,
    rows,
    stream: { offset: 0, factors },
    velocity: [0, 1].map((component) => ({
      offset: component * stride * rows,
      factors: factors.map((factor, axis) => (axis === component ? normal(factor) : tangential(factor))),
    })),
    pressure: { offset: 0, factors: factors.map(({ splines }) => ({ splines: splines.lower(), dropped: [0, 0] })) },
  }
}

/** The bases of a box. `droppedAt` tells how many stream functions a side drops. */
export function makeBases(box: Box, degree: number, droppedAt: (side: string) => number): Bases {
  const factors = box.cells.map((cells, axis): Factor => {
    const line = { cells, spacing: box.size[axis] / cells, origin: box.origin[axis], periodic: box.periodic[axis] }
    const [low = 0, high = 0] = box.sides.filter((side) => side.axis === axis).map(({ name }) => droppedAt(name))
    return { splines: makeSplines(line, degree), dropped: [low, high] }
  })
  return basesOf(box, factors)
}

/** Puts bases into a memory. */
export function makeGrid({ arena, vectors }: MemoryContext, bases: Bases): Grid {
  return { ...bases, vectors, sweeps: makeSweeps(arena, bases) }
}

/** The same grid, with no side dropping more than `most` stream functions. */
export function relaxed(grid: Grid, most: number): Grid {
  const factors = grid.stream.factors.map(({ splines, dropped: [low, high] }): Factor => ({
    splines,
    dropped: [Math.min(low, most), Math.min(high, most)],
  }))
  return { ...grid, ...basesOf(grid.box, factors) }
}

/** Whether a factor keeps the function of an index. */
export function keeps({ splines, dropped }: Factor, index: number): boolean {
  return index >= dropped[0] && index < splines.count - dropped[1]
}

/** The entries of some blocks that are unknowns, or those that are not: boundary values and padding. */
export function entriesOf({ stride, rows }: Shape, blocks: readonly Block[], unknown: boolean): Int32Array {
  const entries: number[] = []
  // The components of a place stand together, as solvers expect of a singular system.
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < stride; i++) {
      for (const { offset, factors } of blocks) {
        if ((keeps(factors[0], i) && keeps(factors[1], j)) === unknown) entries.push(offset + i + stride * j)
      }
    }
  }
  return Int32Array.from(entries)
}

/** The entries that are no unknowns, for kernels. */
export function fixedEntries(grid: Grid, blocks: readonly Block[]): Indices {
  const entries = entriesOf(grid, blocks, false)
  const stored = grid.sweeps.arena.indices(entries.length)
  stored.set(entries)
  return stored
}

/** The mass and the stiffness of a factor, on the functions that it keeps. */
export function matricesOf({ splines, dropped }: Factor): TensorAxis {
  return { mass: restricted(splines.mass(), dropped), stiffness: restricted(splines.stiffness(), dropped) }
}

/** The entry of a block that lies `across` functions from the origin along an axis, and `along` on the other. */
export function entryOf({ stride }: Shape, block: Block, axis: number, across: number, along: number): number {
  return block.offset + (axis === 0 ? across + stride * along : along + stride * across)
}

/** The bases of a grid alone, for what must outlive its memory. */
export function basesIn({ box, stream }: Bases): Bases {
  return basesOf(box, stream.factors)
}
