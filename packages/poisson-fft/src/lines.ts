// What is done to the lines of a pencil along one of its axes: a change to modes, or a tridiagonal solve.

import type { SeparableAxis } from "@leray/core"
import { planeTransform, realTransform, type Arena, type Vector } from "@leray/kernels"
import { transformKind } from "./axis.ts"
import { linesModule } from "./generated/lines.ts"
import { chainOf, modesOf } from "./modes.ts"
import type { Pencil } from "./pencil.ts"

/** The lines that a kernel takes together. */
const batch = 16

/** The two other axes, by axis. Lines are batched along the first. */
const others = [
  [1, 2],
  [0, 2],
  [0, 1],
] as const

const stridesOf = ({ strideY, strideZ }: Pencil): number[] => [1, strideY, strideZ]

function stored(arena: Arena, values: ArrayLike<number>, length = values.length): number {
  const vector = arena.vector(length)
  vector.set(values)
  return vector.byteOffset
}

/** What `assembly/lines.ts` reads of a pencil. */
function shapeOf(arena: Arena, pencil: Pencil, axis: number) {
  const { counts } = pencil
  const strides = stridesOf(pencil)
  const [inner, outer] = counts[others[axis][0]] === 1 ? others[axis].toReversed() : others[axis]
  const numbers = arena.indices(5)
  numbers.set([counts[axis], 8 * strides[axis], counts[inner], 8 * strides[inner], 8 * strides[outer]])
  const batches = Math.ceil(counts[inner] / batch)
  const size = counts[0] * counts[1] * counts[2]
  return { address: numbers.byteOffset, inner, outer, batches, items: batches * counts[outer], size }
}

/** The change between the values along an axis and the amplitudes of its modes, in place. */
export interface ModeChange {
  /** The eigenvalue of −δ² for each mode. */
  readonly values: readonly number[]
  /** What the way there and back multiplies by. */
  readonly gain: number
  run(direction: "forward" | "backward", values: Vector): void
}

function byMatrices(arena: Arena, pencil: Pencil, index: number, axis: SeparableAxis): ModeChange {
  const { values, forward, backward } = modesOf(axis)
  const matrices = { forward: stored(arena, forward), backward: stored(arena, backward) }
  const multiply = arena.shared(linesModule, "multiplyLines", 2 * batch * axis.count)
  const { address, items, size } = shapeOf(arena, pencil, index)
  const cost = Math.ceil(axis.count / 4) * size
  return {
    values,
    gain: 1,
    run: (direction, { byteOffset }) =>
      multiply(items, cost, address, byteOffset + 8 * pencil.offset, matrices[direction]),
  }
}

function byTransform(arena: Arena, pencil: Pencil, index: number, axis: SeparableAxis): ModeChange {
  const strides = stridesOf(pencil)
  const transform = realTransform(arena, transformKind(axis), axis.count, strides[index])
  const wave = (k: number): number => (2 * Math.sin(transform.frequency(k) / 2)) / axis.spacing
  // The planes hold x and the transformed axis.
  const [second, third] = index === 2 ? [2, 1] : [1, 2]
  const counts = [0, second, third].map((it) => pencil.counts[it])
  const shape = { counts, strideY: strides[second], strideZ: strides[third] }
  const planes = planeTransform(arena, index === 0 ? { ...shape, x: transform } : { ...shape, y: transform })
  return {
    values: Array.from({ length: axis.count }, (_, k) => wave(k) ** 2),
    gain: transform.gain,
    run(direction, { byteOffset }) {
      const start = byteOffset + 8 * pencil.offset
      if (index === 0 && counts[1] === 1) transform[direction](start, start, counts[2], shape.strideZ)
      else if (index > 0 && counts[2] === 1) transform[direction](start, start, counts[0], 1)
      else planes(direction, start, start)
    },
  }
}

/** Plans the change along an axis that is whole in the pencil: a fast transform, or dense matrices if it is uneven. */
export function modeChange(arena: Arena, pencil: Pencil, index: number, axis: SeparableAxis): ModeChange {
  return (axis.uneven ? byMatrices : byTransform)(arena, pencil, index, axis)
}

/** Solves (shift + Σ λ) u − δ²u = scale f in place. */
export type LineSolve = (values: Vector, shift: number, scale: number) => void

/**
 * Plans the solves along an axis that is whole in the pencil. `eigenvalues` has the λ of each other axis that is in
 * modes. With `floating`, the constant mode of all of them is singular when there is no shift, and loses its mean.
 */
export function lineSolve(
  arena: Arena,
  pencil: Pencil,
  [index, axis]: readonly [number, SeparableAxis],
  eigenvalues: readonly (readonly number[] | undefined)[],
  floating: boolean,
): LineSolve {
  const { offset, first, counts } = pencil
  const { address, inner, outer, batches, items, size } = shapeOf(arena, pencil, index)
  const own = (it: number): readonly number[] => eigenvalues[it]?.slice(first[it], first[it] + counts[it]) ?? []
  const { links, lengths } = chainOf(axis)
  const shifts = [stored(arena, own(inner), batch * batches), stored(arena, own(outer), counts[outer])] as const
  const matrix = [axis.low === "periodic", stored(arena, links), stored(arena, lengths), ...shifts] as const
  const solve = arena.shared(linesModule, "solveLines", 3 * batch * (axis.count + 1))
  const hasMean = floating && size > 0 && first[inner] + first[outer] === 0
  const stride = stridesOf(pencil)[index]
  const total = lengths.reduce((sum, length) => sum + length)

  function dropMean(values: Vector): void {
    let sum = 0
    for (let k = 0; k < axis.count; k++) sum += lengths[k] * values[offset + k * stride]
    for (let k = 0; k < axis.count; k++) values[offset + k * stride] -= sum / total
  }

  return (values, shift, scale) => {
    if (hasMean && shift === 0) dropMean(values)
    solve(items, 4 * size, address, values.byteOffset + 8 * offset, ...matrix, shift, scale)
  }
}
