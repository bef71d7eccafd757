// A weighted sum of forms, as one sparse matrix over the packed unknowns.

import type { SparseStructure, Structures, Form, Vector } from "@leray/core"
import { entryIndex, matrixOn, patternFromRows, type SparsePattern } from "@leray/linalg"
import type { Freedom } from "../boundary/freedom.ts"
import { femModule } from "../generated/fem.ts"
import type { Assembled, Assembler } from "./assembler.ts"
import { restrictedSum } from "./restriction.ts"

function masksAgree({ components, unknownOf, frames }: Freedom): boolean {
  const asFirst = (unknown: number, entry: number): boolean =>
    unknown < 0 === unknownOf[entry - (entry % components)] < 0
  return frames.size === 0 && unknownOf.every(asFirst)
}

/** The entries of a field that the unknown in the place of an entry moves, each with its factor. */
function spanOf({ components, frames }: Freedom, entry: number): [entry: number, factor: number][] {
  const axis = frames.get(Math.floor(entry / components))?.[entry % components]
  return axis ? axis.map((factor, c) => [entry - (entry % components) + c, factor]) : [[entry, 1]]
}

/** Forms with the same pattern. Their values are added up first, so that they are packed only once. */
interface Group {
  readonly pattern: SparsePattern
  readonly width: number
  readonly members: number[]
}

function groupsOf(forms: readonly Assembled[]): Group[] {
  const groups: Group[] = []
  forms.forEach(({ matrix, width }, k) => {
    const pattern = matrix()
    const group = groups.find((it) => it.pattern.column === pattern.column && it.width === width)
    if (group) group.members.push(k)
    else groups.push({ pattern, width, members: [k] })
  })
  return groups
}

function sparseStructure(assembler: Assembler, freedom: Freedom, forms: readonly Assembled[]): SparseStructure {
  const { arena, vectors } = assembler
  const { components, free, unknownOf } = freedom
  const gather = arena.shared(femModule, "gather")
  const groups = groupsOf(forms)
  const width = masksAgree(freedom) && groups.every((group) => group.width === components) ? components : 1
  const isPlain = groups.length === 1 && groups[0].width === width && freedom.frames.size === 0
  if (isPlain) return restrictedSum(arena, freedom, forms)
  const rows = free.length / width

  const isRotated = new Uint8Array(unknownOf.length)
  for (const node of freedom.frames.keys()) isRotated.fill(1, node * components, (node + 1) * components)

  // Row i stands for the entry free[width i] of a field. A rotated unknown couples with every component.
  const union = patternFromRows(arena, { rows, columns: rows }, (row, add) => {
    for (const [entry] of spanOf(freedom, free[row * width])) {
      for (const { pattern, width: shared } of groups) {
        const source = Math.floor(entry / shared)
        for (let k = pattern.rowStart[source]; k < pattern.rowStart[source + 1]; k++) {
          const other = pattern.column[k] * shared + (entry % shared)
          if (!isRotated[other]) add(Math.floor(unknownOf[other] / width))
          else for (let c = 0; c < components; c++) add(unknownOf[other - (other % components) + c])
        }
      }
    }
  })
  const matrix = matrixOn(arena, union)
  const count = matrix.values.length

  const packers = groups.map(({ pattern, width: shared, members }) => {
    // An entry that the group lacks reads the zero behind its values.
    const zero = pattern.rowStart[pattern.rows]
    const sum = arena.vector(zero + 1).subarray(0, zero)
    const places = arena.indices(count)
    const placeOf = (i: number, j: number): number =>
      i % shared === j % shared ? entryIndex(pattern, Math.floor(i / shared), Math.floor(j / shared)) : -1
    // The entries of rotated unknowns are sums: out[target] += factor × sum[source].
    const mixed = { target: Array<number>(), source: Array<number>(), factor: Array<number>() }

    function mix(target: number, row: number, column: number): void {
      for (const [i, left] of spanOf(freedom, row)) {
        for (const [j, right] of spanOf(freedom, column)) {
          if (placeOf(i, j) < 0) continue
          mixed.target.push(target)
          mixed.source.push(placeOf(i, j))
          mixed.factor.push(left * right)
        }
      }
    }

    for (let row = 0; row < rows; row++) {
      const i = free[row * width]
      for (let k = union.rowStart[row]; k < union.rowStart[row + 1]; k++) {
        const j = free[union.column[k] * width]
        const rotated = isRotated[i] || isRotated[j]
        if (rotated) mix(k, i, j)
        const place = rotated ? -1 : placeOf(i, j)
        places[k] = place < 0 ? zero : place
      }
    }
    return (weights: readonly number[], out: Vector): void => {
      const used = members.filter((k) => weights[k] !== 0)
      const terms = used.map((k) => forms[k].matrix().values)
      const factors = used.map((k) => weights[k])
      vectors.combine(sum, factors, terms)
      gather(count, count, out.byteOffset, sum.byteOffset, places.byteOffset)
      for (let k = 0; k < mixed.target.length; k++) out[mixed.target[k]] += mixed.factor[k] * sum[mixed.source[k]]
    }
  })
  const part = arena.vector(groups.length > 1 ? count : 0)

  return {
    matrix,
    width,
    update(weights) {
      packers.forEach((pack, k) => {
        pack(weights, k === 0 ? matrix.values : part)
        if (k > 0) vectors.add(matrix.values, 1, part)
      })
    },
  }
}

/** A sum has a sparse structure unless one of its forms is known only by its action. */
export function structuresOf(assembler: Assembler, freedom: Freedom, forms: readonly Form[]): Structures {
  const matrices = forms.map((form) => assembler.assembled.get(form))
  if (!matrices.every((matrix) => matrix !== undefined)) return {}
  return { sparse: () => sparseStructure(assembler, freedom, matrices) }
}
