// The forms with constant coefficients. Each is a sum of tensor products of matrices of one axis.

import type { Form, Layout, LineMatrix, Vector } from "@leray/core"
import { times, transposed } from "../line/rows.ts"
import type { Splines } from "../line/splines.ts"
import type { Block, Grid } from "./grid.ts"

/** to += sign X from Yᵀ, between two blocks. */
export interface TensorTerm {
  readonly from: Block
  readonly to: Block
  readonly matrices: readonly LineMatrix[]
  readonly sign?: number
}

/** A linear map between vectors: out = scale A in, or out += that. */
export type Apply = (from: Vector, scale: number, adding: boolean, to: Vector) => void

/** The sum of some terms. */
export function sumOf({ sweeps }: Grid, terms: readonly TensorTerm[]): Apply {
  const steps = terms.map(({ from, to, matrices, sign = 1 }, k) => ({
    source: 8 * from.offset,
    target: 8 * to.offset,
    sign,
    first: terms.findIndex((other) => other.to.offset === to.offset) === k,
    product: sweeps.product(matrices[0], matrices[1]),
  }))
  return (from, scale, adding, to) => {
    for (const { source, target, sign, first, product } of steps) {
      product(from.byteOffset + source, sign * scale, adding || !first, to.byteOffset + target)
    }
  }
}

/** The matrices of one axis, by the order of the derivatives in them. */
const byOrder: readonly ((splines: Splines) => LineMatrix)[] = [
  (splines) => splines.mass(),
  (splines) => splines.stiffness(),
  (splines) => splines.bending(),
]

/** On each block, (∂ₓᵃ ∂ᵧᵇ u, ∂ₓᵃ ∂ᵧᵇ v). */
export function derivativeTerms(blocks: readonly Block[], a: number, b: number): TensorTerm[] {
  return blocks.map((block) => {
    const [x, y] = block.factors
    return { from: block, to: block, matrices: [byOrder[a](x.splines), byOrder[b](y.splines)] }
  })
}

/** On each block, (∇u, ∇v). */
export function diffusionTerms(blocks: readonly Block[]): TensorTerm[] {
  return [...derivativeTerms(blocks, 1, 0), ...derivativeTerms(blocks, 0, 1)]
}

/** (∇·u, q) */
export function divergenceTerms({ velocity, pressure }: Grid): TensorTerm[] {
  return velocity.map((block, component) => ({
    from: block,
    to: pressure,
    matrices: pressure.factors.map(({ splines }, axis) =>
      axis === component ? times(splines.mass(), block.factors[axis].splines.derivative()) : splines.mass(),
    ),
  }))
}

/** The terms of `sign` times the transpose. */
export function transposedTerms(terms: readonly TensorTerm[], sign = 1): TensorTerm[] {
  return terms.map((term) => ({
    from: term.to,
    to: term.from,
    sign: sign * (term.sign ?? 1),
    matrices: term.matrices.map((matrix, axis) => transposed(matrix, term.from.factors[axis].splines.count)),
  }))
}

/** A form that maps constants to zero. */
export function formOf(row: Layout, column: Layout, apply: Apply): Form {
  return {
    row,
    column,
    symmetric: row === column,
    ignoresConstants: true,
    revision: 0,
    add: (field, scale, load) => apply(field, scale, true, load),
    set: (field, scale, load) => apply(field, scale, false, load),
  }
}
