// Where values are stored. Every component of every field is one padded block of the same shape, with x fastest.
// Along an axis, index i is cell i or that cell's low face, and starts at −1, the ghost layer.
// With several ranks, each stores its own part so, and counts from its own first cell.

import { axisNames, CompositionError, gridLines, isOpen } from "@leray/core"
import type { Arena, AxisParts, BoxSide, Condition, Domain, Problem, Ranks } from "@leray/core"
import { oneRank } from "@leray/kernels"
import { tabulate, weightsAt } from "./metric.ts"
import { partition } from "./partition.ts"

/** One axis of the grid. */
export interface GridAxis {
  /** The cells of this rank, the index of its first among those of the box, and their number. */
  readonly cells: number
  readonly start: number
  readonly total: number
  readonly parts: AxisParts | undefined
  /** Whether the rank's cells end on a side of the box. Otherwise the grid goes on, in a repeat or on another rank. */
  readonly lowSide: boolean
  readonly highSide: boolean
  /** Of the box. */
  readonly origin: number
  readonly length: number
  /** The width of every cell, or NaN if the axis is stretched. */
  readonly spacing: number
  /** The grid lines of the whole box, if the axis is stretched. `metric.ts` reads them. */
  readonly lines: Float64Array | undefined
  readonly periodic: boolean
  /** The distance between neighbours, in entries. */
  readonly stride: number
  /** The number of stored layers. */
  readonly extent: number
}

/** A side and its condition. */
export interface Side extends BoxSide {
  readonly condition: Condition
}

/** A grid. */
export interface Grid {
  readonly dimension: number
  /** Whether any axis is. */
  readonly stretched: boolean
  /** Always three. In 2D the third is one layer of unit thickness, with no ghosts and a stride of 0. */
  readonly axes: readonly GridAxis[]
  /** The sides that this rank touches, and all of the box's. */
  readonly sides: readonly Side[]
  readonly allSides: readonly Side[]
  /** The length of one component. */
  readonly block: number
  /** The entry of cell (0, 0, 0) in a block. */
  readonly corner: number
}

const flat: GridAxis = {
  ...{ cells: 1, start: 0, total: 1, parts: undefined, lowSide: false, highSide: false },
  ...{ origin: 0, length: 0, spacing: 1, lines: undefined, periodic: true, stride: 0, extent: 1 },
}

/** Why a domain has no grid, and what would work; or nothing. */
export function gridRefusal(domain: Domain): string | undefined {
  if (domain.kind === "box") return undefined
  const remedy = "Use Domain.box, or take a finite element space, such as Fem.p2p1() or Fem.q2q1()."
  return `The staggered grid needs a box, and this domain is a mesh. ${remedy}`
}

/** One rank's grid of a flow in a box. */
export function makeGrid({ domain, conditions }: Problem, ranks: Ranks = oneRank): Grid {
  if (domain.kind !== "box") throw new CompositionError({ message: gridRefusal(domain)! })
  const allSides = domain.sides.map((side) => ({ ...side, condition: conditions[side.name] }))
  const shares = partition(domain.cells, ranks)
  const axes = [flat, flat, flat]
  let block = 1
  for (const [axis, total] of domain.cells.entries()) {
    const parts = shares[axis]
    const [start, end] = parts?.cuts.slice(parts.own) ?? [0, total]
    const periodic = domain.periodic[axis]
    const ends = { lowSide: !periodic && start === 0, highSide: !periodic && end === total }
    // The last face is an unknown on an open side, so it needs a ghost of its own.
    const open = ends.highSide && allSides.some((side) => side.axis === axis && side.high && isOpen(side.condition))
    const extent = end - start + (open ? 3 : 2)
    const length = domain.size[axis]
    const lines = domain.stretch?.[axisNames[axis]] && Float64Array.from(gridLines(domain)[axis])
    const box = { total, origin: domain.origin[axis], length, spacing: lines ? NaN : length / total, lines, periodic }
    axes[axis] = { ...box, ...ends, cells: end - start, start, parts, stride: block, extent }
    block *= extent
  }
  const sides = allSides.filter(({ axis, high }) => (high ? axes[axis].highSide : axes[axis].lowSide))
  const corner = axes[0].stride + axes[1].stride + axes[2].stride
  const stretched = axes.some(({ lines }) => lines !== undefined)
  return { dimension: domain.dimension, stretched, axes, sides, allSides, block, corner }
}

/** The two axes that run along a side, by the axis of its normal. */
export const lateralAxes: readonly (readonly [number, number])[] = [
  [1, 2],
  [0, 2],
  [0, 1],
]

/** What a stencil kernel sweeps over: the planes 0 up to `planes` of the box described at `address`. */
export interface Sweep {
  readonly address: number
  readonly planes: number
  /** The entries of one component. */
  readonly cost: number
}

/** The weights of diffusion along x, y and z, where it is the same in all directions. */
export const allAxes: readonly number[] = [1, 1, 1]

/** The addresses of an axis's tables, for cells and then for faces, in the order of `assembly/shared/sweep.ts`. */
function tablesOf(arena: Arena, axis: GridAxis, diffusion: number): number[] {
  return (["cell", "node"] as const).flatMap((centring) =>
    (["over", "low", "high", "before", "after"] as const).map((kind) => {
      const factor = kind === "low" || kind === "high" ? diffusion : 1
      return tabulate(arena, axis, (index) => factor * weightsAt(axis, centring, index)[kind])
    }),
  )
}

/**
 * Lays out what `assembly/shared/sweep.ts` reads. A sweep of the faces takes in those on open high sides. `along`
 * weights the second difference of each axis.
 */
export function makeSweep(arena: Arena, grid: Grid, over: "cells" | "faces", along = allAxes): Sweep {
  const axes = grid.axes.slice(0, grid.dimension)
  const counts = axes.map((axis) => (over === "faces" ? axis.extent - 2 : axis.cells))
  const last = grid.dimension - 1
  const rows = grid.dimension === 3 ? counts[1] : 1
  const [, y, z] = grid.axes
  // Eight whole numbers, six doubles from byte 32, and the addresses of the tables from byte 80.
  const numbers = arena.indices(50)
  numbers.set([8 * grid.block, 8 * counts[0], rows, 8 * y.stride, 8 * z.stride, 8 * grid.corner, 8 * axes[last].stride])
  numbers[7] = Number(grid.stretched)
  const doubles = new Float64Array(numbers.buffer, numbers.byteOffset + 32, 6)
  for (const [index, axis] of axes.entries()) {
    doubles[index] = 1 / axis.spacing
    doubles[3 + index] = along[index] / axis.spacing
    numbers.set(tablesOf(arena, axis, along[index]), 20 + 10 * index)
  }
  return { address: numbers.byteOffset, planes: counts[last], cost: grid.block }
}
