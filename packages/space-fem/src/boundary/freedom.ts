// The unknowns of a field. Fields and loads keep the components along the axes everywhere; only the packed unknowns
// are rotated, at the nodes of slanted and curved slip and pressure sides.

import type { Layout, MemoryContext, Vector } from "@leray/core"
import { femModule } from "../generated/fem.ts"
import type { FieldShape } from "../nodes.ts"
import type { Constraints, Frame } from "./constraints.ts"

/** Which entries of a field are unknowns. */
export interface Freedom {
  readonly components: number
  /** The entry of each unknown, ascending. */
  readonly free: Int32Array
  /** For each entry, its unknown; or −1 if it is fixed. */
  readonly unknownOf: Int32Array
  /** By node, the directions of the unknowns that are not along the axes. */
  readonly frames: ReadonlyMap<number, Frame["axes"]>
}

/** The part of a layout that depends on which entries are free. */
export type Unknowns = Freedom & Pick<Layout, "unknowns" | "constrainToZero" | "pair">

/** Numbers the unknowns of a field. */
export function makeUnknowns(memory: MemoryContext, shape: FieldShape, constraints: Constraints): Unknowns {
  const { arena, vectors } = memory
  const gather = arena.shared(femModule, "gather")
  const scatter = arena.shared(femModule, "scatter")
  const { components } = shape
  const { entries: fixed, frames = [] } = constraints
  const size = shape.nodes.count * components

  const isFree = arena.vector(size).fill(1)
  for (const entry of fixed) isFree[entry] = 0
  for (const { node, axes } of frames) axes.forEach((axis, c) => (isFree[node * components + c] = axis ? 1 : 0))
  const free = arena.indices(vectors.sum(isFree))
  const unknownOf = new Int32Array(size).fill(-1)
  for (let entry = 0, unknown = 0; entry < size; entry++) {
    if (isFree[entry] === 0) continue
    free[unknown] = entry
    unknownOf[entry] = unknown++
  }

  const rotated = frames.flatMap(({ node, axes }) => {
    const start = node * components
    isFree.fill(0, start, start + components)
    return axes.flatMap((axis, c) => (axis ? [{ start, unknown: unknownOf[start + c], axis }] : []))
  })
  const amounts = new Float64Array(rotated.length)
  const scratch = arena.vector(size)

  function along({ start, axis }: (typeof rotated)[number], vector: Vector): number {
    let sum = 0
    for (let c = 0; c < components; c++) sum += axis[c] * vector[start + c]
    return sum
  }

  /** Zeroes the fixed entries, and builds each rotated node from `amounts`. */
  function rebuild(field: Vector): void {
    for (let k = 0; k < fixed.length; k++) field[fixed[k]] = 0
    for (const { start } of rotated) field.fill(0, start, start + components)
    rotated.forEach(({ start, axis }, k) => {
      for (let c = 0; c < components; c++) field[start + c] += amounts[k] * axis[c]
    })
  }

  return {
    components,
    free,
    unknownOf,
    frames: new Map(frames.map(({ node, axes }) => [node, axes])),
    unknowns: {
      count: free.length,
      nodeOf: (unknown) => Math.floor(free[unknown] / components),
      packLoad(load, packed) {
        gather(free.length, free.length, packed.byteOffset, load.byteOffset, free.byteOffset)
        for (const it of rotated) packed[it.unknown] = along(it, load)
      },
      unpackField(packed, field) {
        scatter(free.length, free.length, field.byteOffset, packed.byteOffset, free.byteOffset)
        rotated.forEach(({ unknown }, k) => (amounts[k] = packed[unknown]))
        rebuild(field)
      },
    },
    constrainToZero(field) {
      rotated.forEach((it, k) => (amounts[k] = along(it, field)))
      rebuild(field)
    },
    pair(load, field) {
      vectors.multiply(scratch, load, isFree)
      return rotated.reduce((sum, it) => sum + along(it, load) * along(it, field), vectors.dot(scratch, field))
    },
  }
}
