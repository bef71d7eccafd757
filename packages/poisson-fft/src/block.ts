// α u − β Δu = f on one block, in place in the field, in three passes over memory:
//
// 1. Each plane across the last axis is transformed along its own axes, while it is in cache.
// 2. Each wave then obeys −û[k−1] + (2 + σ) û[k] − û[k+1] = (h²/β) f̂[k] along the last axis, of spacing h, where
//    σ = h² (α/β + Σ (2 sin(θ/2) / spacing)²) and θ is the wave's frequency on each other axis (Hockney 1965).
// 3. Each plane is transformed back.
//
// Where ranks share an axis, a transposition makes it whole before its turn. `uneven.ts` takes stretched axes.

import type { SeparableAxis, SeparableBlock } from "@leray/core"
import { boxCopier, planeTransform, realTransform, tridiagonalSolve } from "@leray/kernels"
import type { Arena, PlaneTransform, RealTransform, Vector } from "@leray/kernels"
import { dropMean, lineEnds, transformKind } from "./axis.ts"
import { transposition, type Pencil } from "./pencil.ts"
import { unevenSolve } from "./uneven.ts"

/** Sets the block's unknowns in `field`, and nothing else. `load` may be `field`. */
export type BlockSolver = (alpha: number, beta: number, load: Vector, field: Vector) => void

/** The axes as x, y and the last. One that the block lacks has a single constant wave. */
type Axes = readonly [x: SeparableAxis | undefined, y: SeparableAxis | undefined, last: SeparableAxis]

/** The rest of the solve, in place, on the numbers of a pencil. */
type Rest = (values: Vector, shift: number, scale: number) => void

function ownPencil(offset: number, axes: Axes): Pencil {
  const first = axes.map((axis) => axis?.parts?.cuts[axis.parts.own] ?? 0)
  const counts = axes.map((axis, k) => (axis?.parts?.cuts[axis.parts.own + 1] ?? axis?.count ?? 1) - first[k])
  return { offset, strideY: axes[1]?.stride ?? 0, strideZ: axes[2].stride, first, counts }
}

/** The sweeps along the last axis, on a pencil in which it is whole. */
function sweeps(arena: Arena, axes: Axes, transforms: readonly (RealTransform | undefined)[], pencil: Pencil): Rest {
  const { offset, first, counts } = pencil
  const last = { ...axes[2], stride: pencil.strideZ }
  const [x, y] = transforms.map((transform, axis) => {
    const shifts = arena.vector(counts[axis])
    for (let k = 0; transform && k < shifts.length; k++) {
      const wave = 2 * Math.sin(transform.frequency(first[axis] + k) / 2)
      shifts[k] = ((last.spacing / axes[axis]!.spacing) * wave) ** 2
    }
    return shifts
  })
  const sheets = { stride: pencil.strideY, shifts: y }
  const solve = tridiagonalSolve(arena, { ...last, ends: lineEnds(last), shifts: x, sheets })
  const floating = axes.every((axis) => axis?.low !== "value" && axis?.high !== "value")
  const hasMean = floating && first[0] + first[1] === 0 && counts[0] * counts[1] > 0
  return (values, shift, scale) => {
    if (hasMean && shift === 0) dropMean(last, values, offset)
    solve(values.byteOffset + 8 * offset, shift, scale)
  }
}

/** Plans the rest of the solve on a pencil in which the axis `joined` is whole. */
function withWhole(arena: Arena, axes: Axes, joined: number, pencil: Pencil, plan: (pencil: Pencil) => Rest): Rest {
  const parts = axes[joined]?.parts
  if (!parts) return plan(pencil)
  const turned = transposition(arena, pencil, axes[1] ? joined - 1 : 0, joined, parts)
  const rest = plan(turned.pencil)
  return (values, shift, scale) => {
    turned.forward(values)
    rest(turned.values, shift, scale)
    turned.backward(values)
  }
}

/** The transforms of a pencil along x, along y, or along both. */
function transformOf(arena: Arena, pencil: Pencil, x?: RealTransform, y?: RealTransform): PlaneTransform {
  if (y || pencil.counts[1] > 1) return planeTransform(arena, { ...pencil, x, y })
  return (direction, source, target) => x?.[direction](source, target, pencil.counts[2], pencil.strideZ)
}

function unevenSolver(arena: Arena, axes: Axes, own: Pencil): BlockSolver {
  const copy = boxCopier(arena)
  const solve = unevenSolve(arena, axes, own)
  return (alpha, beta, load, field) => {
    if (Math.abs(alpha / beta) === Infinity) return copy(field, own, load, own, own.counts, 1 / alpha)
    if (load !== field) copy(field, own, load, own, own.counts)
    solve(field, alpha / beta, 1 / beta)
  }
}

/** Plans the solve on a block of one, two or three axes. */
export function blockSolver(arena: Arena, block: SeparableBlock): BlockSolver {
  const across = block.axes.slice(0, -1)
  const axes: Axes = [across[0], across[1], block.axes[across.length]]
  const own = ownPencil(block.offset, axes)
  if (block.axes.some((axis) => axis.uneven || axis.idle)) return unevenSolver(arena, axes, own)
  const copy = boxCopier(arena)
  const along = (axis: SeparableAxis | undefined, stride: number): RealTransform | undefined =>
    axis && realTransform(arena, transformKind(axis), axis.count, stride)
  const x = along(axes[0], 1)
  let y: RealTransform | undefined

  const rest = withWhole(arena, axes, 1, own, (pencil) => {
    y = along(axes[1], pencil.strideY)
    const solve = withWhole(arena, axes, 2, pencil, (last) => sweeps(arena, axes, [x, y], last))
    if (pencil === own) return solve
    const transform = transformOf(arena, pencil, undefined, y)
    return (values, shift, scale) => {
      transform("forward", values.byteOffset, values.byteOffset)
      solve(values, shift, scale)
      transform("backward", values.byteOffset, values.byteOffset)
    }
  })
  const transform = transformOf(arena, own, x, axes[1]?.parts ? undefined : y)
  const gain = (x?.gain ?? 1) * (y?.gain ?? 1)

  return (alpha, beta, load, field) => {
    const scale = axes[2].spacing ** 2 / beta
    const shift = alpha * scale
    if (Math.abs(shift) === Infinity) return copy(field, own, load, own, own.counts, 1 / alpha)
    const target = field.byteOffset + 8 * own.offset
    if (x) transform("forward", load.byteOffset + 8 * own.offset, target)
    else copy(field, own, load, own, own.counts)
    rest(field, shift, scale / gain)
    transform("backward", target, target)
  }
}
