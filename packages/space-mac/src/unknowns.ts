// Sums over a field and the packing of its unknowns. A face on the boundary counts for half a cell.

import type { Arena, Unknowns, Vector } from "@leray/core"
import { boxCopier, packedBox, sumOfFirst, type BoxPlace } from "@leray/kernels"
import { regionModule } from "./generated/region.ts"
import type { Grid } from "./grid.ts"
import { entryOf, layerOf, shareOf, unknownsOf, type Lattice, type Region } from "./lattice.ts"

/** A box of points that each stand for the same volume. */
interface Piece extends BoxPlace {
  readonly from: readonly number[]
  readonly counts: readonly number[]
  readonly volume: number
}

/** Cuts a region into its faces on the boundary and the rest. */
function piecesOf(grid: Grid, lattice: Lattice, region: Region): Piece[] {
  function piece({ from, to }: Region, share: number): Piece {
    const counts = to.map((end, axis) => end - from[axis])
    const offset = entryOf(lattice, from[0], from[1], from[2])
    const [, strideY, strideZ] = grid.axes.map(({ stride }) => stride)
    return { from, counts, offset, strideY, strideZ, volume: share * grid.cellVolume }
  }

  const axis = lattice.faceAxis
  if (axis < 0) return [piece(region, 1)]
  const line = lattice.lines[axis]
  const ends = [0, line.cells].filter(
    (index) => index >= region.from[axis] && index < region.to[axis] && shareOf(line, index) < 1,
  )
  return [
    piece({ from: region.from.with(axis, line.lowSide ? 1 : 0), to: region.to.with(axis, line.cells) }, 1),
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
  const dotBox = arena.shared(regionModule, "dotBox")
  const results = arena.vector(grid.axes[2].extent)
  const pieces = lattices.flatMap((lattice) => piecesOf(grid, lattice, regionOf(lattice)))
  return (a, b) => {
    let sum = 0
    for (const { offset, strideY, strideZ, counts, volume } of pieces) {
      const [nx, ny, nz] = counts
      const first = a.byteOffset + 8 * offset
      const second = b.byteOffset + 8 * offset
      dotBox(nz, nx * ny * nz, results.byteOffset, first, second, 8 * strideY, 8 * strideZ, nx, ny)
      sum += volume * sumOfFirst(results, nz)
    }
    return arena.ranks.sum(sum)
  }
}

/** The unknowns, packed by component and then with x fastest. `clear` gives a field zero boundary data. */
export function makeUnknowns(
  arena: Arena,
  grid: Grid,
  lattices: readonly Lattice[],
  clear: (field: Vector) => void,
): Unknowns {
  const copy = boxCopier(arena)
  let count = 0
  const pieces = lattices.flatMap((lattice) => {
    const [x, y, z] = lattice.lines
    const start = count
    count += x.count * y.count * z.count
    return piecesOf(grid, lattice, unknownsOf(lattice)).map((piece) => {
      const [i, j, k] = piece.from
      const offset = start + i - x.first + x.count * (j - y.first + y.count * (k - z.first))
      return { ...piece, place: packedBox([x.count, y.count], offset) }
    })
  })

  return {
    count,
    packLoad(load, packed) {
      for (const piece of pieces) copy(packed, piece.place, load, piece, piece.counts, piece.volume)
    },
    unpackField(packed, field) {
      for (const piece of pieces) copy(field, piece, packed, piece.place, piece.counts)
      clear(field)
    },
  }
}
