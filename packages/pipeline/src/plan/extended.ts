// A system with deferred forms −T M⁻¹ R, written as one sparse matrix with the projections ξ as further unknowns:
//
//     [  A  −T ] [x]   [b]
//     [ −R   M ] [ξ] = [0]

import type { Discretization, Form, Layout, MemoryContext, SolverState, SparseStructure, Vector } from "@leray/core"
import { analyze, factorBytes, joinBlocks, makeSaddleLu, matrixOn, patternFromRows } from "@leray/linalg"

/** What a system with deferred forms is built from. */
export interface Surroundings extends MemoryContext {
  readonly space: Discretization
  readonly dimension: number
  readonly state: { ofSolver(name: string): SolverState }
}

/** The factors of the extended matrix. */
export interface ExtendedLu {
  /** Factors the matrix of these weights and the forms' present coefficients. False if it cannot. */
  factor(weights: readonly number[]): boolean
  /** Makes the last factors again, if a checkpoint has been restored since. The matrix is declared state. */
  restore(): void
  /** Solves by the factors alone, with zero boundary data. */
  respond(loads: readonly Vector[], fields: readonly Vector[]): void
}

/** By dimension: about the bytes for each unknown of the largest extended matrix that is factored. */
const usualBytes = [0, 2000, 2000, 20_000]
/** The blocks with their assembly, the whole matrix and two copies of it; and the vectors. */
const [bytesPerEntry, bytesPerUnknown] = [52, 200]
const purpose = "extended factors"

/** A run of unknowns: a field of the system, or a projection. */
interface Field {
  readonly layout: Layout
  readonly isProjection: boolean
  first: number
}

interface Block {
  readonly row: Field
  readonly column: Field
  readonly forms: readonly Form[]
  readonly lumped?: boolean
  weights(all: readonly number[]): number[]
}

/** The blocks of one projection. The weights of its forms are taken as products, w(row) w(column). */
function projectionBlocks(forms: readonly Form[], members: number[], fieldOf: (layout: Layout) => Field): Block[] {
  const { mass, lumped } = forms[members[0]].factors!.projection
  const own: Field = { layout: mass.row, isProjection: true, first: NaN }
  const pivot = members.at(-1)!
  const blocks: Block[] = [{ row: own, column: own, forms: [mass], lumped, weights: () => [1] }]
  for (const k of members) {
    const { row, column, factors } = forms[k]
    if (column === forms[pivot].column) {
      blocks.push({ row: fieldOf(row), column: own, forms: [factors!.spread], weights: (all) => [-all[k]] })
    }
    if (row === forms[pivot].row) {
      const weights: Block["weights"] = (all) => [-all[k] / all[pivot] || 0]
      blocks.push({ row: own, column: fieldOf(column), forms: [factors!.moment], weights })
    }
  }
  return blocks
}

function blocksOf(fields: readonly Field[], forms: readonly Form[]): Block[] {
  const where = (test: (form: Form) => boolean): number[] => [...forms.keys()].filter((k) => test(forms[k]))
  const fieldOf = (layout: Layout): Field => fields.find((field) => field.layout === layout)!
  const plain = fields.flatMap((row) =>
    fields.map((column): Block => {
      const members = where((form) => !form.deferred && form.row === row.layout && form.column === column.layout)
      return { row, column, forms: members.map((k) => forms[k]), weights: (all) => members.map((k) => all[k]) }
    }),
  )
  const projections = [...new Set(forms.flatMap((form) => form.factors?.projection ?? []))]
  const members = projections.map((projection) => where((form) => form.factors?.projection === projection))
  return [
    ...plain.filter((it) => it.forms.length > 0),
    ...members.flatMap((it) => projectionBlocks(forms, it, fieldOf)),
  ]
}

function rowSums({ arena }: MemoryContext, { matrix, width, update }: SparseStructure): SparseStructure {
  const pattern = patternFromRows(arena, matrix, (row, add) => add(row))
  const diagonal = matrixOn(arena, pattern)
  return {
    matrix: diagonal,
    width,
    update(weights) {
      update(weights)
      diagonal.values.fill(0)
      for (let row = 0; row < matrix.rows; row++) {
        for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++)
          diagonal.values[row] += matrix.values[at]
      }
    },
  }
}

/** The node of each unknown, if all fields have the same nodes. */
function nodesOf(order: readonly Field[]): Int32Array | undefined {
  const layouts = order.map(({ layout }) => layout)
  const counts = new Set(layouts.map(({ size, reader }) => size / reader.components))
  if (counts.size > 1 || layouts.some(({ unknowns }) => !unknowns.nodeOf)) return undefined
  return Int32Array.from(
    layouts.flatMap(({ unknowns }) => Array.from({ length: unknowns.count }, (_, k) => unknowns.nodeOf!(k))),
  )
}

function build(
  memory: MemoryContext & SolverState,
  fields: Field[],
  order: Field[],
  blocks: Block[],
  parts: SparseStructure[],
) {
  const { arena, vectors } = memory
  const size = order.at(-1)!.first + order.at(-1)!.layout.unknowns.count
  const placed = parts.map((it, k) => ({ ...it, firstRow: blocks[k].row.first, firstColumn: blocks[k].column.first }))
  const { matrix, update } = joinBlocks(arena, size, placed)
  const analysis = analyze(matrix, nodesOf(order))
  const bytes = factorBytes(analysis, false) + bytesPerEntry * matrix.values.length + bytesPerUnknown * size
  if (!memory.mayTake(purpose, bytes)) return undefined
  const [packed, rowScale, columnScale] = [0, 1, 2].map(() => arena.vector(size).fill(1))
  const partOf = (x: Vector, { first, layout }: Field): Vector => x.subarray(first, first + layout.unknowns.count)
  const sizeOf = (row: Field, column: Field): number =>
    vectors.maxAbs(parts[blocks.findIndex((it) => it.row === row && it.column === column)].matrix.values)

  /** Gives a projection the units of the first field, and its row the size of its column. Neither changes x. */
  function balance(own: Field): void {
    const { row: field } = blocks.findLast((it) => it.column === own && it.row !== own)!
    const ratio = sizeOf(field, own) / sizeOf(own, field) || 1
    const product = sizeOf(fields[0], fields[0]) / sizeOf(own, own)
    partOf(rowScale, own).fill(Math.sqrt(product * ratio))
    partOf(columnScale, own).fill(Math.sqrt(product / ratio))
  }

  function assemble(weights: readonly number[]): void {
    parts.forEach((part, k) => part.update(blocks[k].weights(weights)))
    update()
    for (const field of order) if (field.isProjection) balance(field)
    const { rowStart, column, values } = matrix
    for (let row = 0; row < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) values[at] *= rowScale[row] * columnScale[column[at]]
    }
  }

  const last = order.at(-1)!
  const inverse = makeSaddleLu(arena, matrix, last.isProjection ? size : last.first, memory.values, analysis)
  const source = memory.values("extended matrix", matrix.values.length)
  const made = memory.values("factorizations", 1)
  let held = 0
  return {
    factor(weights) {
      assemble(weights)
      source.set(matrix.values)
      held = ++made[0]
      return Number.isFinite(vectors.dot(matrix.values, matrix.values)) && !inverse.factor()
    },
    restore() {
      if (held === made[0]) return
      held = made[0]
      matrix.values.set(source)
      inverse.factor()
    },
    respond(loads, out) {
      packed.fill(0)
      fields.forEach((field, k) => field.layout.unknowns.packLoad(loads[k], partOf(packed, field)))
      inverse.approximate(packed)
      fields.forEach((field, k) => field.layout.unknowns.unpackField(partOf(packed, field), out[k]))
    },
  } satisfies ExtendedLu
}

/**
 * The unknowns of the extended matrix, and the function that sets it up if the run can spare the memory; nothing if a
 * block has no sparse matrix.
 */
export function extend(
  surroundings: Surroundings,
  layouts: readonly Layout[],
  forms: readonly Form[],
): { unknowns: number; make(state: SolverState): ExtendedLu | undefined } | undefined {
  const { space, dimension } = surroundings
  if (forms.some((form) => form.deferred && !form.factors)) return undefined
  const fields = layouts.map((layout): Field => ({ layout, isProjection: false, first: NaN }))
  const blocks = blocksOf(fields, forms)
  const makers = blocks.map(({ row, column, forms: own }) =>
    row === column
      ? space.structures(row.layout, own).sparse
      : space.offDiagonal?.(row.layout, column.layout, own).sparse,
  )
  if (makers.includes(undefined)) return undefined

  // A saddle point has its multipliers last.
  const rank = ({ layout, isProjection }: Field): number => (isProjection ? 1 : layout === space.pressure ? 2 : 0)
  const order = [...new Set(blocks.map(({ row }) => row))].toSorted((a, b) => rank(a) - rank(b))
  let unknowns = 0
  for (const field of order) {
    field.first = unknowns
    unknowns += field.layout.unknowns.count
  }
  const structures = (): SparseStructure[] =>
    makers.map((make, k) => (blocks[k].lumped ? rowSums(surroundings, make!()) : make!()))
  return {
    unknowns,
    make(state) {
      // The true size shows only once the matrix has been made.
      if (!state.mayTake(purpose, usualBytes[dimension] * unknowns)) return undefined
      return build({ ...surroundings, ...state }, fields, order, blocks, structures())
    },
  }
}
