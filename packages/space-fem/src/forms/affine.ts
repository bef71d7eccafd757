// What the kernels of affine cells read, and the integrals that they assemble.

import type { Arena, Vector } from "@leray/core"
import type { SparseMatrix } from "@leray/linalg"
import { cellCount, centreOf, referenceCells, type Mesh } from "@leray/mesh"
import { cellsModule } from "../generated/cells.ts"
import { integration } from "../integration.ts"
import type { FieldShape } from "../nodes.ts"
import type { Assembler } from "./assembler.ts"
import type { ReferenceMatrices } from "./cell-matrices.ts"
import type { Products } from "./operands.ts"

/** The kernels keep this many entries of a cell's matrix in registers. */
const strip = 12

/** For each cell of an affine block, |J| and then ∂ξₐ/∂x_b by rows. */
export function affineMaps(arena: Arena, mesh: Mesh, block: number): Vector {
  const length = 1 + mesh.dimension ** 2
  const maps = arena.vector(length * cellCount(mesh.blocks[block]))
  const at = integration(
    mesh,
    { block },
    { points: [centreOf(referenceCells[mesh.blocks[block].shape])], weights: [1] },
  )
  at.forEachCell((cell) => {
    maps[cell * length] = at.weights[0]
    for (let k = 1; k < length; k++) maps[cell * length + k] = at.inverse[k - 1]
  })
  return maps
}

/** The matrices of a reference cell as the kernels take them, and the work space that those need. */
export function storeTensor(arena: Arena, matrices: readonly Float64Array[]): { tensor: Vector; work: number } {
  const modes = matrices.length
  const entries = strip * Math.ceil(matrices[0].length / strip)
  const tensor = arena.vector(entries * modes)
  matrices.forEach((matrix, mode) =>
    matrix.forEach(
      (value, entry) => (tensor[(Math.floor(entry / strip) * modes + mode) * strip + (entry % strip)] = value),
    ),
  )
  return { tensor, work: entries + modes + 1 }
}

/** An integral over a whole block of affine cells. */
export interface AffineIntegral {
  readonly block: number
  readonly row: FieldShape
  readonly column: FieldShape
  readonly reference: ReferenceMatrices
  readonly products: readonly Products[]
  /** One number, or one for each cell of the mesh. */
  readonly weight: number | Float64Array
}

/** Adds the integral to the matrix of the components that its `row` and `column` count. */
export function addAffine(assembler: Assembler, { values }: SparseMatrix, integral: AffineIntegral): void {
  const { arena, mesh, offsets } = assembler
  const { block, row, column, reference, products, weight } = integral
  const { pattern, slots, colours } = assembler.coupling(row.nodes, column.nodes)
  const { tensor, work } = storeTensor(arena, reference.matrices)
  const addIntegral = arena.shared(cellsModule, "addIntegral", work)
  const factors = arena.vector(reference.matrices.length)
  const weights = typeof weight === "number" ? undefined : arena.vector(offsets[block + 1] - offsets[block])
  weights?.set((weight as Float64Array).subarray(offsets[block], offsets[block + 1]))
  const [rows, columns] = [row, column].map(({ nodes }) => nodes.bases[block].nodes.length)
  const { testModes, trialModes } = reference
  const lists = [slots[block], pattern.rowStart, assembler.cellNodes(row.nodes, block)]
  const [ownSlots, rowStart, cellNodes] = lists.map((list) => list.byteOffset)
  const addresses = [values.byteOffset, ownSlots, rowStart, cellNodes, assembler.maps(block).byteOffset] as const
  const data = [tensor.byteOffset, factors.byteOffset, weights?.byteOffset ?? 0] as const
  const sizes = [mesh.dimension, rows, columns, testModes, trialModes] as const

  for (const product of products) {
    factors.fill(0)
    for (const [test, trial] of product.pairs) {
      const scale = test.scale * trial.scale * (typeof weight === "number" ? weight : 1)
      factors[Math.max(0, test.along) * trialModes + Math.max(0, trial.along)] += scale
    }
    const target = [row.components, product.row, column.components, product.column] as const
    for (const { count, runs, items } of colours(block)) {
      addIntegral(count, items * rows * columns, ...addresses, ...data, ...sizes, ...target, runs.byteOffset)
    }
  }
}
