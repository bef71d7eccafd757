// Sums over a field and the packing of its unknowns. A face on the boundary counts for half a cell.

import type { Arena, Unknowns, Vector } from "@leray/core"
import { regionModule } from "./generated/region.ts"
import type { Grid } from "./grid.ts"
import { entryOf, layerOf, shareOf, unknownsOf, type Lattice, type Region } from "./lattice.ts"

/** A box of points that each stand for the same volume. */
interface Piece {
  readonly from: readonly number[]
  readonly counts: readonly number[]
  /** Of its first point, in bytes. */
  readonly offset: number
  readonly volume: number
}

/** Cuts a region into its faces on the boundary and the rest. */
function piecesOf(grid: Grid, lattice: Lattice, region: Region): Piece[] {
  function piece({ from, to }: Region, share: number): Piece {
    const counts = to.map((end, axis) => end - from[axis])
    return { from, counts, offset: 8 * entryOf(lattice, from[0], from[1], from[2]), volume: share * grid.cellVolume }
  }

  const axis = lattice.faceAxis
  if (axis < 0 || lattice.lines[axis].periodic) return [piece(region, 1)]
  const line = lattice.lines[axis]
  const ends = [0, line.cells].filter((index) => index >= region.from[axis] && index < region.to[axis])
  return [
    piece({ from: region.from.with(axis, 1), to: region.to.with(axis, line.cells) }, 1),
    ...ends.map((index) => piece(layerOf(region, axis, index), shareOf(line, index))),
  ]
}

/** Σ volume a b, over one region of each component. */
export function makeProduct(
  arena: Arena,
  grid: Grid,
  lattices: readonly Lattice[],
  regionOf: (lattice: Lattice) => Region,
): (a: Vector, b: Vector) => number {
  const { dotBox } = arena.kernels(regionModule)
  const pieces = lattices.flatMap((lattice) => piecesOf(grid, lattice, regionOf(lattice)))
  const [, sy, sz] = grid.axes.map((axis) => 8 * axis.stride)
  return (a, b) => {
    let sum = 0
    for (const { offset, counts, volume } of pieces) {
      sum += volume * dotBox(a.byteOffset + offset, b.byteOffset + offset, sy, sz, counts[0], counts[1], counts[2])
    }
    return sum
  }
}

/** The unknowns, packed by component and then with x fastest. `clear` gives a field zero boundary data. */
export function makeUnknowns(
  arena: Arena,
  grid: Grid,
  lattices: readonly Lattice[],
  clear: (field: Vector) => void,
): Unknowns {
  const { copyBox } = arena.kernels(regionModule)
  const [, sy, sz] = grid.axes.map((axis) => 8 * axis.stride)
  let count = 0
  const pieces = lattices.flatMap((lattice) => {
    const [x, y, z] = lattice.lines
    const start = count
    count += x.count * y.count * z.count
    return piecesOf(grid, lattice, unknownsOf(lattice)).map((piece) => {
      const [i, j, k] = piece.from
      const place = 8 * (start + i - x.first + x.count * (j - y.first + y.count * (k - z.first)))
      return { ...piece, place, py: 8 * x.count, pz: 8 * x.count * y.count }
    })
  })

  return {
    count,
    packLoad(load, packed) {
      for (const { offset, counts, volume, place, py, pz } of pieces) {
        const source = load.byteOffset + offset
        copyBox(packed.byteOffset + place, py, pz, volume, source, sy, sz, counts[0], counts[1], counts[2])
      }
    },
    unpackField(packed, field) {
      for (const { offset, counts, place, py, pz } of pieces) {
        const source = packed.byteOffset + place
        copyBox(field.byteOffset + offset, sy, sz, 1, source, py, pz, counts[0], counts[1], counts[2])
      }
      clear(field)
    },
  }
}
