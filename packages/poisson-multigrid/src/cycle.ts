// The hierarchy of smoothed aggregation, and its W-cycle. Aggregates shrink a level about tenfold, so visiting the
// coarse levels twice costs little, and keeps the iterations from growing with their number.

import { colourRuns, vectorOps, type Arena, type Colour, type Vector } from "@leray/kernels"
import { entryIndex, sparseOps, type BadPivot, type Inverse, type SparseMatrix } from "@leray/linalg"
import { aggregate, type Aggregates } from "./aggregate.ts"
import { makeDenseInverse } from "./coarsest.ts"
import { smoothModule } from "./generated/smooth.ts"
import { makeTransfer, type Transfer } from "./transfer.ts"

/** One cycle as an approximate inverse. It is symmetric and definite, as conjugate gradients need. */
export interface Multigrid extends Inverse {
  /** The matrix of each level, from the finest. */
  readonly matrices: readonly SparseMatrix[]
}

/** A level with no more rows than this is solved by a dense inverse. */
const coarsestRows = 60
/** A level is visited twice only if it has at most this share of the entries of the one above, which bounds the work. */
const twiceBelow = 0.4

const rowsOfRun = 2048

/** Gives the aggregates of the level at a depth. */
type Choice = (matrix: SparseMatrix, depth: number) => Aggregates

/** Coarsens until a level is small, or has no strong couplings left. */
function coarsen(arena: Arena, finest: SparseMatrix, choose: Choice): Transfer[] {
  const transfers: Transfer[] = []
  for (let matrix = finest; matrix.rows > coarsestRows; matrix = transfers.at(-1)!.coarse) {
    transfers.push(makeTransfer(arena, matrix, choose(matrix, transfers.length)))
    transfers.at(-1)!.update()
  }
  return transfers
}

/** Threads share the runs of a colour. Gauss–Seidel in that order of the rows smooths as well as in their own. */
function coloursOf(arena: Arena, { rows, rowStart, column }: SparseMatrix): Colour[] {
  return colourRuns(arena, { items: rows, places: rows, touched: column, startOf: (row) => rowStart[row] }, rowsOfRun)
}

function invertDiagonal(matrix: SparseMatrix, reciprocal: Vector): BadPivot | undefined {
  for (let row = 0; row < matrix.rows; row++) {
    reciprocal[row] = 1 / matrix.values[entryIndex(matrix, row, row)]
    if (!(reciprocal[row] > 0 && reciprocal[row] < Infinity)) return { row }
  }
  return undefined
}

/**
 * Chooses the aggregates from the matrix's present values. `factor` keeps them, and renews all else from the values
 * that the matrix then has. `solve` takes `width` columns, in two different vectors.
 */
export function makeMultigrid(
  arena: Arena,
  finest: SparseMatrix,
  { width, singular, choose = aggregate }: { width: number; singular: boolean; choose?: Choice },
): Multigrid {
  const { multiply } = sparseOps(arena)
  const { maxAbs } = vectorOps(arena)
  const smooth = arena.shared(smoothModule, "sweep")
  const transfers = coarsen(arena, finest, choose)
  const matrices = [finest, ...transfers.map((transfer) => transfer.coarse)]
  const dense = makeDenseInverse(arena, matrices.at(-1)!)
  const levels = transfers.map((transfer, depth) => ({
    ...transfer,
    matrix: matrices[depth],
    colours: coloursOf(arena, matrices[depth]),
    reciprocal: arena.vector(matrices[depth].rows),
    residual: arena.vector(width * matrices[depth].rows),
    load: arena.vector(width * transfer.coarse.rows),
    correction: arena.vector(width * transfer.coarse.rows),
    twice: depth + 1 < transfers.length && transfer.coarse.values.length <= twiceBelow * matrices[depth].values.length,
  }))

  function sweep(depth: number, b: Vector, x: Vector, backward: boolean): void {
    const { matrix, colours, reciprocal } = levels[depth]
    const [starts, column, values] = [matrix.rowStart.byteOffset, matrix.column.byteOffset, matrix.values.byteOffset]
    const [out, load, inverse] = [x.byteOffset, b.byteOffset, reciprocal.byteOffset]
    for (let k = 0; k < colours.length; k++) {
      const { count, runs, items } = colours[backward ? colours.length - 1 - k : k]
      const cost = (items * matrix.values.length) / matrix.rows
      smooth(count, cost, out, load, starts, column, values, inverse, width, backward, runs.byteOffset)
    }
  }

  /** Improves x on one level. */
  function cycle(depth: number, b: Vector, x: Vector): void {
    if (depth === levels.length) return multiply(x, 0, 1, dense.matrix, b, width)
    const { matrix, restriction, prolongation, residual, load, correction, twice } = levels[depth]
    sweep(depth, b, x, false)
    residual.set(b)
    multiply(residual, 1, -1, matrix, x, width)
    multiply(load, 0, 1, restriction, residual, width)
    cycle(depth + 1, load, correction.fill(0))
    if (twice) cycle(depth + 1, load, correction)
    multiply(x, 1, 1, prolongation, correction, width)
    sweep(depth, b, x, true)
  }

  return {
    matrices,
    factor() {
      for (const { matrix, reciprocal, update } of levels) {
        const bad = invertDiagonal(matrix, reciprocal)
        if (bad) return bad
        update()
      }
      // The coarsest matrix may be a single zero, so the shift is taken from the one above.
      const shift = singular ? maxAbs((matrices.at(-2) ?? finest).values) || 1 : 0
      return dense.update(shift) ? undefined : { row: 0 }
    },
    solve: (load, out) => cycle(0, load, out.fill(0)),
  }
}
