// α u − β Δu = f on one block, in place in the field, in three passes over memory:
//
// 1. Each plane across the last axis is transformed along its own axes, while it is in cache.
// 2. Each wave then obeys −û[k−1] + (2 + σ) û[k] − û[k+1] = (h²/β) f̂[k] along the last axis, of spacing h, where
//    σ = h² (α/β + Σ (2 sin(θ/2) / spacing)²) and θ is the wave's frequency on each other axis (Hockney 1965).
// 3. Each plane is transformed back.
//
// Within a pass, the planes or the rows of waves are independent of each other.

import type { SeparableAxis, SeparableBlock } from "@leray/core"
import { realTransform, tridiagonalSolve, type Arena, type RealTransform, type Vector } from "@leray/kernels"
import { dropMean, lineEnds, transformKind } from "./axis.ts"

/** Sets the block's unknowns in `field`, and nothing else. `load` may be `field`. */
export type BlockSolver = (alpha: number, beta: number, load: Vector, field: Vector) => void

interface Waves {
  readonly count: number
  readonly stride: number
  readonly transform?: RealTransform
  /** Each wave's part of σ. */
  readonly shifts: Vector
}

/** An axis that the block lacks has one constant wave. */
function wavesOf(arena: Arena, axis: SeparableAxis | undefined, h: number): Waves {
  if (axis === undefined) return { count: 1, stride: 0, shifts: arena.vector(1) }
  const { count, stride, spacing } = axis
  const transform = realTransform(arena, transformKind(axis), count, stride)
  const shifts = arena.vector(count)
  for (let k = 0; k < count; k++) shifts[k] = (2 * (h / spacing) * Math.sin(transform.frequency(k) / 2)) ** 2
  return { count, stride, transform, shifts }
}

/** Plans the solve on a block of one, two or three axes. */
export function blockSolver(arena: Arena, { offset, axes }: SeparableBlock): BlockSolver {
  const across = axes.slice(0, -1)
  const last = axes[across.length]
  const x = wavesOf(arena, across[0], last.spacing)
  const y = wavesOf(arena, across[1], last.spacing)
  const gain = (x.transform?.gain ?? 1) * (y.transform?.gain ?? 1)
  const floating = axes.every((axis) => axis.low !== "value" && axis.high !== "value")
  const { count, stride } = last
  const sweep = tridiagonalSolve(arena, { count, stride, ends: lineEnds(last), shifts: x.shifts })

  function divide(divisor: number, load: Vector, field: Vector): void {
    for (let k = 0; k < count; k++) {
      for (let j = 0; j < y.count; j++) {
        const start = offset + k * stride + j * y.stride
        for (let at = start; at < start + x.count; at++) field[at] = load[at] / divisor
      }
    }
  }

  function transform(direction: "forward" | "backward", from: Vector, to: Vector): void {
    const source = from.byteOffset + 8 * offset
    const target = to.byteOffset + 8 * offset
    if (x.transform === undefined) return divide(1, from, to)
    if (y.transform === undefined) return x.transform[direction](source, target, count, stride)
    // The transforms commute. x goes first both ways, because it reads the plane from memory in order.
    for (let plane = 0; plane < 8 * stride * count; plane += 8 * stride) {
      x.transform[direction](source + plane, target + plane, y.count, y.stride)
      y.transform[direction](target + plane, target + plane, x.count, 1)
    }
  }

  return (alpha, beta, load, field) => {
    const scale = last.spacing ** 2 / beta
    const shift = alpha * scale
    if (Math.abs(shift) === Infinity) return divide(alpha, load, field)
    transform("forward", load, field)
    if (floating && shift === 0) dropMean(last, field, offset)
    for (let j = 0; j < y.count; j++) {
      sweep(field.byteOffset + 8 * (offset + j * y.stride), shift + y.shifts[j], scale / gain)
    }
    transform("backward", field, field)
  }
}
