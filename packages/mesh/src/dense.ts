/**
 * Inverts a small matrix, stored by rows, by Gauss–Jordan elimination with row pivoting, and gives its determinant.
 * It overwrites `matrix` and allocates nothing, because it runs once for each cell of a mesh.
 */
export function invert(size: number, matrix: Float64Array, inverse: Float64Array): number {
  eliminate(size, matrix, inverse)
  return matrix[0]
}

/** Leaves the determinant in `matrix[0]`. A number returned by a function too long to inline would go on the heap. */
function eliminate(size: number, matrix: Float64Array, inverse: Float64Array): void {
  for (let k = 0; k < size * size; k++) inverse[k] = k % (size + 1) === 0 ? 1 : 0
  let determinant = 1
  for (let k = 0; k < size; k++) {
    let best = k
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k])) best = i
    }
    const pivot = matrix[best * size + k]
    determinant *= best === k ? pivot : -pivot
    raiseRow(size, matrix, best, k, pivot)
    raiseRow(size, inverse, best, k, pivot)
    for (let i = 0; i < size; i++) {
      const factor = matrix[i * size + k]
      if (i === k || factor === 0) continue
      for (let j = 0; j < size; j++) {
        matrix[i * size + j] -= factor * matrix[k * size + j]
        inverse[i * size + j] -= factor * inverse[k * size + j]
      }
    }
  }
  matrix[0] = determinant
}

/** Swaps two rows, and divides the one that ends at `to` by the pivot. */
function raiseRow(size: number, matrix: Float64Array, from: number, to: number, pivot: number): void {
  for (let j = 0; j < size; j++) {
    const entry = matrix[from * size + j]
    matrix[from * size + j] = matrix[to * size + j]
    matrix[to * size + j] = entry / pivot
  }
}
