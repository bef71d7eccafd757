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

/** So many rows get all their addends together, while they are in the cache. */
const batch = 128

/** Plans matrix = Σ addends. The matrix has the graph's pattern, widened or not. */
export function planRows(
  arena: Arena,
  { nodes, coupling: { pattern }, step }: NodeGraph,
  matrix: SparseMatrix,
  addends: readonly Addend[],
): (w: Vector) => void {
  const { addRows } = arena.kernels(nodalModule)
  const { dimension } = nodes.mesh
  const [rowWidth, columnWidth] = [matrix.rows / nodes.count, matrix.columns / nodes.count]
  const bytes = Float64Array.BYTES_PER_ELEMENT
  const tasks = addends.map(() => arena.indices(13))

  return (w) => {
    addends.forEach(({ integrals, rowGap, weights, row, column }, k) => {
      const places = [matrix.values, pattern.rowStart, pattern.column, integrals].map((array) => array.byteOffset)
      const factors = [weights.byteOffset, weights.length > 1 ? bytes : 0, w.byteOffset]
      tasks[k].set([...places, step * bytes, ...factors, rowWidth, row, columnWidth, column, rowGap * step * bytes])
    })
    for (let first = 0; first < nodes.count; first += batch) {
      const last = Math.min(first + batch, nodes.count)
      matrix.values.fill(0, matrix.rowStart[first * rowWidth], matrix.rowStart[last * rowWidth])
      for (let k = 0; k < addends.length; k++) {
        const { byRow, byColumn, scale } = addends[k]
        addRows(tasks[k].byteOffset, byRow ? dimension : 0, byColumn ? dimension : 0, first, last, scale())
      }
    }
  }
}
