// Fast diagonalization (Lynch, Rice and Thomas 1964): in the modes of each axis, R V = M V Λ, a sum of tensor products
// of M and R is diagonal. A solve is four dense products, so it costs O(n³) on n × n cells.

import type { TensorAxis, VectorOps } from "@leray/core"
import { modesOf } from "../line/modes.ts"
import { transposed } from "../line/rows.ts"
import type { Sweeps } from "./sweeps.ts"

/** The weights of M⊗M, of R⊗M + M⊗R, and of R⊗R. */
export interface TensorWeights {
  readonly mass: number
  readonly diffusion: number
  readonly cross: number
}

/** Solves an equation on one array. */
export interface TensorSolver {
  /** Call it before the first solve, and whenever the weights change. */
  factor(weights: TensorWeights): void
  /** Turns the load at a byte address into the solution. */
  solve(array: number): void
}

/** Plans the solve. Where the matrix is singular, it gives the solution of zero mean. */
export function makeDiagonalization(sweeps: Sweeps, vectors: VectorOps, axes: readonly TensorAxis[]): TensorSolver {
  const { arena, size, stride } = sweeps
  const [x, y] = axes.map(({ mass, stiffness }) => modesOf(mass, stiffness))
  const toModes = sweeps.product(transposed(x.vectors), transposed(y.vectors))
  const fromModes = sweeps.product(x.vectors, y.vectors)
  const amplitudes = arena.vector(size)
  const inverses = arena.vector(size)
  return {
    factor({ mass, diffusion, cross }) {
      for (let j = 0; j < y.values.length; j++) {
        for (let i = 0; i < x.values.length; i++) {
          const value = mass + diffusion * (x.values[i] + y.values[j]) + cross * x.values[i] * y.values[j]
          inverses[i + stride * j] = value ? 1 / value : 0
        }
      }
    },
    solve(array) {
      toModes(array, 1, false, amplitudes.byteOffset)
      vectors.multiply(amplitudes, amplitudes, inverses)
      fromModes(amplitudes.byteOffset, 1, false, array)
    },
  }
}
