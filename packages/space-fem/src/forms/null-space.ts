// The pressures that have no gradient. Q1/P0 has the checkerboard in 2D, and in 3D one in each layer of cells (Sani,
// Gresho, Lee and Griffiths 1981). Which of them exist depends on the mesh and the sides, so they are computed.

import { CompositionError, type Form, type NullSpace, type Vector } from "@leray/core"
import { makeArena } from "@leray/kernels"
import { analyze, entryIndex, makeCholesky, matrixFromRows, matrixOn, type SparseMatrix } from "@leray/linalg"
import type { Assembler } from "./assembler.ts"
import type { FemLayout } from "./integrals.ts"
import { nodeLumps } from "./mass.ts"

/** The share of its diagonal that makes the matrix definite. It is the least that Cholesky's method can tell from 0. */
const shift = 1e-12
/** Each sweep keeps a null vector, and shrinks an eigenvector by shift / (shift + λ). */
const sweeps = 6

type Product = (field: Vector, load: Vector) => void

/** The diagonal, with the largest entry in the place of any that is zero. */
function diagonalOf(matrix: SparseMatrix, count: number): Float64Array {
  const diagonal = new Float64Array(count).map((_, i) => matrix.values[entryIndex(matrix, i, i)])
  const largest = diagonal.reduce((most, it) => Math.max(most, it), 0) || 1
  return diagonal.map((it) => it || largest)
}

/** Inverse iteration from pseudo-random fields, until one has nothing left beside the modes that are known. */
function findModes(
  { arena, vectors }: Assembler,
  matrix: SparseMatrix,
  apply: Product,
  count: number,
  known: { modes: Vector[]; filter(field: Vector): void; norm(field: Vector): number },
): void {
  const diagonal = diagonalOf(matrix, count)
  const temporary = makeArena()
  try {
    const shifted = matrixFromRows(temporary, { rows: count, columns: count }, (row, add) => {
      add(row, shift * diagonal[row])
      for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
        if (matrix.column[k] < count) add(matrix.column[k], matrix.values[k])
      }
    })
    const inverse = makeCholesky(temporary, analyze(shifted))
    if (inverse.factor(shifted.values)) {
      const message = "The spurious pressure modes of this mesh cannot be told from the others. Use Fem.q2p1()."
      throw new CompositionError({ message })
    }
    const packed = temporary.vector(count)
    const load = arena.vector(matrix.rows)
    for (let seed = 1; ;) {
      const field = arena.vector(matrix.rows)
      for (let i = 0; i < count; i++) field[i] = (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5
      let kept = 0
      for (let sweep = 0; sweep < sweeps; sweep++) {
        apply(field, load)
        packed.set(load.subarray(0, count))
        inverse.solve(packed, packed)
        for (let i = 0; i < count; i++) field[i] -= packed[i]
        known.filter(field)
        kept = known.norm(field)
        if (kept > 0) vectors.scale(field, 1 / kept, field)
      }
      if (!(kept > 0.9) || known.modes.length === count) return
      known.modes.push(field)
    }
  } finally {
    temporary.release()
  }
}

/** One entry for each mode, such that no combination of the modes is zero at all of them: Gauss's pivots. */
function pinsOf(modes: readonly Vector[]): number[] {
  const rest = modes.map((mode) => mode.slice())
  return rest.map((mode, k) => {
    const pin = mode.reduce((best, it, i) => (Math.abs(it) > Math.abs(mode[best]) ? i : best), 0)
    for (const other of rest.slice(k + 1)) {
      const factor = other[pin] / mode[pin]
      for (let i = 0; i < other.length; i++) other[i] -= factor * mode[i]
    }
    return pin
  })
}

type Filters = Pick<NullSpace, "filter" | "balance">

/**
 * Where a side fixes the pressure's level, the modes need not be orthogonal to the constant e: a checkerboard on an odd
 * number of cells is not. With r = e − Pe, for the projection P onto the modes, F p = p − Pp + (p, r) / (r, r) Pe has
 * the least variance instead of the least norm, so that a shift of the level stays one. The balance is Fᵀ.
 */
function keepingLevel({ arena, vectors }: Assembler, volumes: Vector, orthogonal: Filters): Filters {
  const [seen, unseen, weight] = [0, 1, 2].map(() => arena.vector(volumes.length))
  unseen.set(volumes.map((volume) => (volume > 0 ? 1 : 0)))
  seen.set(unseen)
  orthogonal.filter(seen)
  vectors.add(unseen, -1, seen)
  vectors.multiply(weight, seen, volumes)
  vectors.scale(weight, 1 / vectors.dot(weight, seen), weight)
  return {
    filter(field) {
      orthogonal.filter(field)
      vectors.add(field, vectors.dot(weight, field), unseen)
    },
    balance(load) {
      const share = vectors.dot(unseen, load)
      orthogonal.balance(load)
      vectors.add(load, share, weight)
    },
  }
}

/** The null space of a Poisson operator on cell constants, whose unknowns come first; nothing if it is empty. */
export function nullSpaceOf(assembler: Assembler, form: Form, apply: Product): NullSpace | undefined {
  const { arena, vectors } = assembler
  const layout = form.row as FemLayout
  const { count } = layout.unknowns
  const matrix = assembler.assembled.get(form)!.matrix()
  const [volumes, weighted, part] = [0, 1, 2].map(() => arena.vector(layout.size))
  volumes.set(nodeLumps(layout.nodes))
  // They are orthonormal in L².
  const modes: Vector[] = []

  function filter(field: Vector): void {
    vectors.multiply(weighted, field, volumes)
    for (const mode of modes) vectors.add(field, -vectors.dot(mode, weighted), mode)
  }

  function norm(field: Vector): number {
    vectors.multiply(weighted, field, volumes)
    return Math.sqrt(vectors.dot(field, weighted))
  }

  function balance(load: Vector): void {
    part.fill(0)
    for (const mode of modes) vectors.add(part, vectors.dot(mode, load), mode)
    vectors.multiply(part, part, volumes)
    vectors.add(load, -1, part)
  }

  findModes(assembler, matrix, apply, count, { modes, filter, norm })
  if (modes.length === 0) return undefined
  const pinned = matrixOn(arena, matrix)
  pinned.values.set(matrix.values)
  const diagonal = diagonalOf(matrix, count)
  for (const pin of pinsOf(modes)) pinned.values[entryIndex(pinned, pin, pin)] += diagonal[pin]
  const description = { row: layout, column: layout, symmetric: true, ignoresConstants: false, revision: 0 }
  const definite = assembler.form(description, { width: 1, matrix: () => pinned })
  const filters = layout.floating ? { balance, filter } : keepingLevel(assembler, volumes, { balance, filter })
  return { dimension: modes.length, definite, ...filters }
}
