import { lagrange, tabulator, type BasisTable } from "./basis.ts"
import { invert } from "./dense.ts"
import { cellCount, type CellBlock, type Mesh } from "./mesh.ts"
import { referenceCells } from "./reference.ts"

/** The map x(ξ) from the reference cell to one cell of a block at a time. Its arrays are reused by every call. */
export interface CellMap {
  /** Whether the Jacobian is constant within each cell of the block. */
  readonly affine: boolean
  /** The coordinates of the nodes that define the current cell. Its vertices come first. */
  readonly nodes: Float64Array
  /** ∂ξₐ/∂x_b at `a * dimension + b`, as `differentiate` last left it. */
  readonly inverse: Float64Array
  /** Prepares reference points for `place` and `differentiate`. */
  tabulate(points: readonly (readonly number[])[]): BasisTable
  moveTo(cell: number): void
  /** Writes the image of point `q` of the table into `out`, from `offset` on. */
  place(table: BasisTable, q: number, out: Float64Array, offset: number): void
  /** Sets `inverse` for point `q` of the table, and gives the Jacobian's determinant. */
  differentiate(table: BasisTable, q: number): number
}

/** Whether every cell is the affine image of the reference cell, up to the round-off of its coordinates. */
function isAffine({ dimension, points }: Mesh, block: CellBlock): boolean {
  const { simplex, vertices } = referenceCells[block.shape]
  if (block.curved) return false
  if (simplex) return true
  const neighbours = [1, 3, 4].slice(0, dimension)
  for (let cell = 0; cell < cellCount(block); cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      const at = vertices.map((_, k) => points[block.vertices[cell * vertices.length + k] * dimension + axis])
      const tolerance = 16 * Number.EPSILON * Math.max(...at.map(Math.abs))
      const affine = (xi: readonly number[]): number =>
        neighbours.reduce((x, k, a) => x + xi[a] * (at[k] - at[0]), at[0])
      if (vertices.some((xi, k) => Math.abs(affine(xi) - at[k]) > tolerance)) return false
    }
  }
  return true
}

const verdicts = new WeakMap<CellBlock, { readonly points: Float64Array; readonly affine: boolean }>()

/** The same, worked out once for each block. */
function knownAffine(mesh: Mesh, block: CellBlock): boolean {
  const { points } = mesh
  if (verdicts.get(block)?.points !== points) verdicts.set(block, { points, affine: isAffine(mesh, block) })
  return verdicts.get(block)!.affine
}

/** The map of a block's cells: linear or multilinear through the vertices, or of second order if they are curved. */
export function cellMap(mesh: Mesh, block: CellBlock): CellMap {
  const { dimension, points } = mesh
  const basis = lagrange(referenceCells[block.shape], block.curved ? 2 : 1)
  const count = basis.nodes.length
  const nodes = new Float64Array(count * dimension)
  const jacobian = new Float64Array(dimension * dimension)
  const inverse = new Float64Array(dimension * dimension)

  return {
    affine: knownAffine(mesh, block),
    nodes,
    inverse,
    tabulate: tabulator(basis),
    moveTo(cell) {
      const { curved } = block
      if (curved) {
        for (let k = 0; k < nodes.length; k++) nodes[k] = curved[cell * nodes.length + k]
        return
      }
      for (let k = 0; k < count; k++) {
        const vertex = block.vertices[cell * count + k]
        for (let b = 0; b < dimension; b++) nodes[k * dimension + b] = points[vertex * dimension + b]
      }
    },
    // Both sums run over offsets from the first node, so that a mesh far from the origin loses no digits.
    place({ values }, q, out, offset) {
      for (let b = 0; b < dimension; b++) {
        let sum = 0
        for (let k = 1; k < count; k++) sum += values[q * count + k] * (nodes[k * dimension + b] - nodes[b])
        out[offset + b] = nodes[b] + sum
      }
    },
    differentiate({ gradients }, q) {
      for (let b = 0; b < dimension; b++) {
        for (let a = 0; a < dimension; a++) {
          let sum = 0
          for (let k = 1; k < count; k++) {
            sum += gradients[(q * count + k) * dimension + a] * (nodes[k * dimension + b] - nodes[b])
          }
          jacobian[b * dimension + a] = sum
        }
      }
      return invert(dimension, jacobian, inverse)
    },
  }
}
