import type { Vector } from "@leray/kernels"

/** A pivot that was zero to round-off, not finite, or not positive where it had to be. */
export interface BadPivot {
  /** Its row in the matrix. */
  readonly row: number
}

/** The exact or approximate inverse of the matrices with one pattern. Its memory is taken once, when it is made. */
export interface Inverse {
  /** Factors the matrix with these values. After a bad pivot, `solve` throws until a factorization succeeds. */
  factor(values: Vector): BadPivot | undefined
  /** out = A⁻¹ load, for 1 (the default), 2 or 3 interleaved columns. They may be the same vector. */
  solve(load: Vector, out: Vector, width?: number): void
}

/** Throws unless there is a factorization to solve with. */
export function checkFactored(factored: boolean): void {
  if (!factored) throw new Error("There is no factor to solve with. Call factor first, and heed a bad pivot.")
}
