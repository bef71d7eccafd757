// The grids of geometric multigrid. A coarse cell holds two fine ones along an axis, or one at the end of an odd count.

import type { Arena, GridEnd, StaggeredAxis, StaggeredGrid } from "@leray/core"

/** The cells along one axis of a level. */
interface Line {
  /** The widths of each rank's cells, counted in cells of the finest level. A coarse cell lies on one rank. */
  readonly parts: readonly (readonly number[])[]
  /** This rank's place among them, its widths, and the number of cells before it. */
  readonly own: number
  readonly widths: readonly number[]
  readonly first: number
  /** Of a whole cell. */
  readonly spacing: number
  /** 1 if the finer level has twice the cells. */
  readonly shift: number
  /** For each face, one over the distance that it spans; 0 if nothing flows through it. */
  readonly reach: readonly number[]
  /** For each face, its reach over that of the finer face at the same place. */
  readonly factors: readonly number[]
}

/** One grid, with its arrays. */
export interface Level {
  /** Of what `assembly/shared/level.ts` reads. */
  readonly address: number
  readonly planes: number
  /** The entries of one array. */
  readonly cost: number
  /** The most cells along an axis of the domain. */
  readonly across: number
  /** Brings the solution's ghosts up to date. Those beyond a side stay zero. */
  exchange(): void
}

/** The grid's axes in the order of a level's: x, the rows of a plane, and the planes. */
export const inSweepOrder = <Value>({ dimension }: StaggeredGrid, [x, y, z]: readonly Value[]): Value[] =>
  dimension === 3 ? [x, y, z] : [x, z, y]

function lineOf(axis: StaggeredAxis, cells: Pick<Line, "parts" | "own" | "spacing" | "shift">, finer?: Line): Line {
  const { parts, own, shift } = cells
  const all = parts.flat()
  const widths = parts[own]
  const first = parts.slice(0, own).flat().length
  const beyond = (end: GridEnd, index: number): number => {
    if (end === "cells") return all.length === 1 ? Infinity : all.at(index % all.length)!
    return end === "closed" ? Infinity : 0
  }
  const padded = [beyond(axis.low, first - 1), ...widths, beyond(axis.high, first + widths.length)]
  const reach = padded.slice(1).map((next, face) => 2 / (padded[face] + next))
  const factors = reach.map((it, face) => it && it / (finer?.reach[Math.min(face << shift, finer.widths.length)] ?? 1))
  return { ...cells, widths, first, reach, factors }
}

function finestLine({ ranks }: Arena, axis: StaggeredAxis): Line {
  const runs = [...new Map(ranks.gather([axis.first, axis.cells] as const))].sort(([a], [b]) => a - b)
  const parts = runs.map(([, cells]) => Array<number>(cells).fill(1))
  return lineOf(axis, {
    parts,
    own: runs.findIndex(([first]) => first === axis.first),
    spacing: axis.spacing,
    shift: 0,
  })
}

const canHalve = ({ parts }: Line): boolean => parts.some((widths) => widths.length > 1)
const inPairs = (widths: readonly number[]): number[] =>
  widths.flatMap((it, k) => (k % 2 ? [] : it + (widths[k + 1] ?? 0)))

/** Only the axes with the shortest cells are halved, since a point smoother smooths along no others. */
function coarser({ axes }: StaggeredGrid, lines: readonly Line[]): Line[] {
  const shortest = Math.min(...lines.filter(canHalve).map(({ spacing }) => spacing))
  return lines.map((line, axis) => {
    const halved = { parts: line.parts.map(inPairs), spacing: 2 * line.spacing, shift: 1 }
    const change = canHalve(line) && line.spacing < 1.42 * shortest ? halved : { shift: 0 }
    return lineOf(axes[axis], { ...line, ...change }, line)
  })
}

function makeLevel(arena: Arena, grid: StaggeredGrid, lines: readonly Line[]): Level {
  const singles = (length: number): Float32Array => {
    const { buffer, byteOffset } = arena.indices(length)
    return new Float32Array(buffer, byteOffset, length)
  }
  const table = (values: readonly number[]): number => {
    const stored = singles(values.length)
    stored.set(values)
    return stored.byteOffset
  }
  const counts = lines.map(({ widths }) => widths.length)
  const block = grid.padded(1, counts)
  const swept = inSweepOrder(grid, lines)
  // In 2D no faces lie across the rows of a plane.
  const arrays = [0, 1, 2, 3, 4, 5].map((array) => singles(array === 4 && grid.dimension === 2 ? 0 : block.size))
  const numbers = arena.indices(22)
  numbers.set([
    ...arrays.map(({ byteOffset }) => byteOffset + 4 * block.corner),
    ...swept.map(({ factors }) => table(factors)),
    ...swept.map(({ widths }) => table(widths)),
    ...inSweepOrder(grid, counts),
    ...inSweepOrder(grid, block.strides).map((stride) => 4 * stride),
    ...swept.map(({ shift }) => shift),
    lines.reduce((sum, { first }) => sum + first, 0) % 2,
  ])
  const fill = block.ghosts({ layers: 1, mirror: false })
  const across = Math.max(...lines.map(({ parts }) => parts.flat().length))
  return {
    address: numbers.byteOffset,
    planes: swept[2].widths.length,
    cost: block.size,
    across,
    exchange: () => fill(arrays[0]),
  }
}

/** The levels from the grid itself down to one cell on each rank. */
export function makeLevels(arena: Arena, grid: StaggeredGrid): Level[] {
  const all = [grid.axes.map((axis) => finestLine(arena, axis))]
  while (all.at(-1)!.some(canHalve)) all.push(coarser(grid, all.at(-1)!))
  return all.map((lines) => makeLevel(arena, grid, lines))
}
