// The numeric and solve phases of sparse Cholesky and LU.

import type { Arena, Indices } from "@leray/kernels"
import { factorModule } from "../generated/factor.ts"
import { substituteModule } from "../generated/substitute.ts"
import { checkFactored, type Inverse } from "../inverse.ts"
import { checkSymmetric, invert } from "../order/graph.ts"
import { checkRows } from "../product.ts"
import { panelSize, widestPanel, type Analysis } from "./analyze.ts"

/** The options of a complete factorization. */
export interface FactorOptions {
  /**
   * Whether constants solve A x = 0. One equation is then left out and its unknown is set to zero, which gives a
   * solution whenever there is one.
   */
  readonly singular?: boolean | undefined
}

/** The options of an LU factorization. */
export interface LuOptions extends FactorOptions {
  /** Whether a pivot that is zero to round-off is enlarged. The factors are then only a preconditioner. */
  readonly perturb?: boolean | undefined
}

/** The supernodes of one call. An engine can change to optimized code only between two calls of a kernel. */
const batch = 512

function copyTo(arena: Arena, list: ArrayLike<number>): Indices {
  const copy = arena.indices(list.length)
  copy.set(list)
  return copy
}

/** The plan that the kernels read, in the order of assembly/shared/plan.ts. */
function makePlan(arena: Arena, { order, supernodes }: Analysis): { plan: Indices; waiting: Indices } {
  const { firstColumn, firstRow, row, owner } = supernodes
  const count = firstColumn.length - 1
  const firstValue = new Int32Array(count + 1)
  for (let s = 0; s < count; s++) firstValue[s + 1] = firstValue[s] + panelSize(supernodes, s)
  const structure = [order, invert(order), firstColumn, firstRow, firstValue, row, owner]
  const place = arena.indices(order.length)
  const waiting = arena.indices(count)
  const nextWaiting = arena.indices(count)
  const cursor = arena.indices(count)
  const offsets = arena.indices(order.length)
  const smallestPivot = arena.vector(widestPanel)
  const quad = arena.vector(4 * widestPanel)
  const workspace = [place, waiting, nextWaiting, cursor, offsets, smallestPivot, quad]
  const arrays = [...structure.map((list) => copyTo(arena, list)), ...workspace]
  return { plan: copyTo(arena, [count, order.length, ...arrays.map((array) => array.byteOffset)]), waiting }
}

/** The most bytes that the factors of an analysis take, with their plan and their work space. */
export function factorBytes({ pattern, entries, supernodes }: Analysis, symmetric: boolean): number {
  const triangles = symmetric ? 8 * entries : 16 * entries + 4 * pattern.column.length
  return triangles + 4 * supernodes.row.length + 68 * pattern.rows
}

function makeFactors(arena: Arena, analysis: Analysis, symmetric: boolean, options: LuOptions): Inverse {
  const { singular, perturb = false } = options
  const { pattern, order, entries, supernodes } = analysis
  const { rows, rowStart, column } = pattern
  const { factor } = arena.kernels(factorModule)
  const { gather, forward, backward, scatter } = arena.kernels(substituteModule)
  const lower = arena.vector(entries)
  const upper = symmetric ? lower : arena.vector(entries)
  const mirror = arena.indices(symmetric ? 0 : column.length)
  if (!symmetric) checkSymmetric(pattern, mirror)
  const { plan, waiting } = makePlan(arena, analysis)
  const work = arena.vector(3 * rows)
  const count = supernodes.firstColumn.length - 1
  let factored = false

  return {
    factor(values) {
      checkRows(values, rowStart[rows], 1)
      waiting.fill(0)
      const panels = [plan.byteOffset, lower.byteOffset, upper.byteOffset] as const
      const matrix = [rowStart.byteOffset, column.byteOffset, values.byteOffset, mirror.byteOffset] as const
      let bad = -1
      for (let s = 0; s < count && bad < 0; s += batch) {
        bad = factor(...panels, ...matrix, singular ? rows - 1 : -1, perturb, s, Math.min(s + batch, count))
      }
      factored = bad < 0
      return factored ? undefined : { row: order[bad] }
    },
    solve(load, out, width = 1) {
      checkFactored(factored)
      checkRows(load, rows, width)
      checkRows(out, rows, width)
      const x = work.byteOffset
      gather(plan.byteOffset, x, load.byteOffset, width)
      for (let s = 0; s < count; s += batch) {
        forward(plan.byteOffset, lower.byteOffset, x, width, s, Math.min(s + batch, count))
      }
      for (let s = count; s > 0; s -= batch) {
        backward(plan.byteOffset, upper.byteOffset, x, width, Math.max(s - batch, 0), s)
      }
      scatter(plan.byteOffset, x, out.byteOffset, width)
    },
  }
}

/** Supernodal Cholesky, A = L Lᵀ, for symmetric positive definite matrices. It reads one of each two mirrored entries. */
export function makeCholesky(arena: Arena, analysis: Analysis, options: FactorOptions = {}): Inverse {
  return makeFactors(arena, analysis, true, options)
}

/** Supernodal A = L U without pivoting. It exists for every matrix whose symmetric part is definite. */
export function makeLu(arena: Arena, analysis: Analysis, options: LuOptions = {}): Inverse {
  return makeFactors(arena, analysis, false, options)
}
