// Sums over a field and the packing of its unknowns. A face on the boundary counts for half a cell.

import type { Arena, Unknowns, Vector } from "@leray/core"
import { boxCopier, packedBox, sumOfFirst, type BoxPlace } from "@leray/kernels"
import { regionModule } from "./generated/region.ts"
import type { Grid } from "./grid.ts"
import { entryOf, layerOf, lengthOf, shareOf, unknownsOf, type Lattice, type Region } from "./lattice.ts"
import { tabulate } from "./metric.ts"

/** A box of points. On even cells each stands for the same volume. */
interface Piece extends BoxPlace {
  readonly from: readonly number[]
  readonly counts: readonly number[]
  readonly volume: number
  /** On stretched cells: the addresses of their lengths along each axis. */
  readonly lengths?: readonly number[]
}

/** Cuts a region into its faces on the boundary and the rest, unless its points have weights of their own. */
function piecesOf(arena: Arena, grid: Grid, lattice: Lattice, region: Region): Piece[] {
  const cellVolume = grid.axes.reduce((product, { spacing }) => product * spacing, 1)

  function piece({ from, to }: Region, share: number): Piece {
    const counts = to.map((end, axis) => end - from[axis])
    const offset = entryOf(lattice, from[0], from[1], from[2])
    const [, strideY, strideZ] = grid.axes.map(({ stride }) => stride)
    return { from, counts, offset, strideY, strideZ, volume: share * cellVolume }
  }

  if (grid.stretched) {
    const lengths = lattice.lines.map((line, axis) =>
      tabulate(arena, line, (i) => lengthOf(line, region.from[axis] + i)),
    )
    return [{ ...piece(region, 1), volume: 1, lengths }]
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
  const dotWeighted = arena.shared(regionModule, "dotWeighted")
  const results = arena.vector(grid.axes[2].extent)
  const pieces = lattices.flatMap((lattice) => piecesOf(arena, grid, lattice, regionOf(lattice)))
  return (a, b) => {
    let sum = 0
    for (const { offset, strideY, strideZ, counts, volume, lengths } of pieces) {
      const [nx, ny, nz] = counts
      const first = a.byteOffset + 8 * offset
      const second = b.byteOffset + 8 * offset
      const [cost, sums, sy, sz] = [nx * ny * nz, results.byteOffset, 8 * strideY, 8 * strideZ]
      if (lengths) dotWeighted(nz, cost, sums, first, second, sy, sz, nx, ny, lengths[0], lengths[1], lengths[2])
      else dotBox(nz, cost, sums, first, second, sy, sz, nx, ny)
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
  const pack = arena.shared(regionModule, "packWeighted")
  let count = 0
  const pieces = lattices.flatMap((lattice) => {
    const [x, y, z] = lattice.lines
    const start = count
    count += x.count * y.count * z.count
    return piecesOf(arena, grid, lattice, unknownsOf(lattice)).map((piece) => {
      const [i, j, k] = piece.from
      const offset = start + i - x.first + x.count * (j - y.first + y.count * (k - z.first))
      return { ...piece, place: packedBox([x.count, y.count], offset) }
    })
  })

  function packPiece(piece: (typeof pieces)[number], load: Vector, packed: Vector): void {
    const { offset, strideY, strideZ, place, counts, lengths } = piece
    if (!lengths) return copy(packed, place, load, piece, counts, piece.volume)
    const [nx, ny, nz] = counts
    const [target, source] = [packed.byteOffset + 8 * place.offset, load.byteOffset + 8 * offset]
    pack(nz, nx * ny * nz, target, source, 8 * strideY, 8 * strideZ, nx, ny, lengths[0], lengths[1], lengths[2])
  }

  return {
    count,
    packLoad(load, packed) {
      for (const piece of pieces) packPiece(piece, load, packed)
    },
    unpackField(packed, field) {
      for (const piece of pieces) copy(field, piece, packed, piece.place, piece.counts)
      clear(field)
    },
  }
}
