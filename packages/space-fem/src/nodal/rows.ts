// Fills a matrix row by row from the stored integrals, with no loop over cells.

import type { Arena, Vector } from "@leray/core"
import type { SparseMatrix } from "@leray/linalg"
import { nodalModule } from "../generated/nodal.ts"
import type { NodeGraph } from "./graph.ts"

/** One addend of a matrix: scale weights[a] Σᵢⱼ wᵢ[a] wⱼ[b] integrals[i, j, ab], in the row of a and the column of b. */
export interface Addend {
  /** The first of its arrays of integrals. */
  readonly integrals: Vector
  /** The number of arrays from one i to the next. Those of j follow each other. */
  readonly rowGap: number
  /** Whether it has the factor w of the row's node, and that of the column's. */
  readonly byRow: boolean
  readonly byColumn: boolean
  /** One for each node, or one for all. */
  readonly weights: Vector
  /** The components of the matrix that it goes to. */
  readonly row: number
  readonly column: number
  scale(): number
}

/** The 32-bit words that the kernel has for each addend. */
const taskWords = 16

/** Plans matrix = Σ addends. The matrix has the graph's pattern, widened or not. */
export function planRows(
  arena: Arena,
  { nodes, coupling: { pattern }, step }: NodeGraph,
  matrix: SparseMatrix,
  addends: readonly Addend[],
): (w: Vector) => void {
  const setRows = arena.shared(nodalModule, "setRows")
  const { dimension } = nodes.mesh
  const [rowWidth, columnWidth] = [matrix.rows / nodes.count, matrix.columns / nodes.count]
  const bytes = Float64Array.BYTES_PER_ELEMENT
  const tasks = arena.indices(taskWords * addends.length)
  const scales = arena.vector(addends.length)
  const cost = pattern.column.length * addends.length

  return (w) => {
    addends.forEach(({ integrals, rowGap, byRow, byColumn, weights, row, column, scale }, k) => {
      const places = [matrix.values, pattern.rowStart, pattern.column, integrals].map((array) => array.byteOffset)
      const factors = [weights.byteOffset, weights.length > 1 ? bytes : 0, w.byteOffset]
      const target = [rowWidth, row, columnWidth, column]
      const axes = [byRow ? dimension : 0, byColumn ? dimension : 0]
      tasks.set([...places, step * bytes, ...factors, ...target, rowGap * step * bytes, ...axes], taskWords * k)
      scales[k] = scale()
    })
    if (addends.length > 0) setRows(nodes.count, cost, tasks.byteOffset, scales.byteOffset, addends.length)
  }
}
