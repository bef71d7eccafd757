import type { Arena, Vector } from "./arena.ts"
import { boxModule } from "./generated/box.ts"

/** Where a box of numbers lies in a vector, in entries. Neighbours along x lie side by side. */
export interface BoxPlace {
  readonly offset: number
  readonly strideY: number
  readonly strideZ: number
}

/** Sets a box of `out` to `scale` times a box of `x`. `counts` has three numbers. */
export type CopyBox = (
  out: Vector,
  to: BoxPlace,
  x: Vector,
  from: BoxPlace,
  counts: readonly number[],
  scale?: number,
) => void

/** A box without gaps, from `offset` on. */
export function packedBox(counts: readonly number[], offset = 0): BoxPlace {
  return { offset, strideY: counts[0], strideZ: counts[0] * counts[1] }
}

/** Copies boxes between the vectors of an arena. */
export function boxCopier(arena: Arena): CopyBox {
  const copy = arena.shared(boxModule, "copyBox")
  return (out, to, x, from, [nx, ny, nz], scale = 1) => {
    const target = out.byteOffset + 8 * to.offset
    const source = x.byteOffset + 8 * from.offset
    // A row costs at least a cache line.
    const cost = Math.max(nx, 8) * ny * nz
    copy(nz, cost, target, 8 * to.strideY, 8 * to.strideZ, scale, source, 8 * from.strideY, 8 * from.strideZ, nx, ny)
  }
}
