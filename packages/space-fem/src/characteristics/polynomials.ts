// A velocity as monomials in each cell's reference coordinates, which are several times quicker to evaluate at a new
// point than the basis functions are.

import type { Vector } from "@leray/core"
import { cellCount, cellOffsets, invert } from "@leray/mesh"
import type { Basis } from "../elements/element.ts"
import { polynomialAt } from "../elements/tabulate.ts"
import type { FieldShape } from "../nodes.ts"

/** Evaluates one field at a time, at any point. Nothing here allocates after set-up. */
export interface Polynomials {
  expand(field: Vector): void
  /** Writes three components, for a cell that is counted through all blocks. */
  evaluate(cell: number, reference: Float64Array, out: Float64Array): void
}

/** For each piece of a basis: its nodes, and the share of monomial m in function i at m × count + i. */
function piecesOf({ nodes, span, pieces = [nodes.map((_, i) => i)] }: Basis) {
  return pieces.map((own) => {
    const shares = new Float64Array(own.length ** 2)
    const vandermonde = own.flatMap((i) => span.map((monomial) => polynomialAt(monomial, nodes[i].point)))
    invert(own.length, Float64Array.from(vandermonde), shares)
    return { own: Int32Array.from(own), shares }
  })
}

function blockPolynomials({ nodes, components }: FieldShape, block: number, offset: number): Polynomials {
  const basis = nodes.bases[block]
  const cells = cellCount(nodes.mesh.blocks[block])
  const ofCells = nodes.ofCells[block]
  const pieces = piecesOf(basis)
  const count = basis.span.length
  // Each monomial but the first is an earlier one times a coordinate.
  const powers = basis.span.map(([term]) => term.powers)
  const axes = Int32Array.from(powers, (own) => own.findIndex((power) => power > 0))
  const parents = Int32Array.from(powers, (own, m) =>
    powers.findIndex((other) => other.every((power, axis) => power === own[axis] - Number(axis === axes[m]))),
  )
  const monomials = new Float64Array(count).fill(1)
  const coefficients = new Float64Array(3 * count * pieces.length * cells)

  function expand(field: Vector): void {
    coefficients.fill(0)
    for (let cell = 0, start = 0; cell < cells; cell++) {
      for (let piece = 0; piece < pieces.length; piece++, start += 3 * count) {
        const { own, shares } = pieces[piece]
        for (let i = 0; i < count; i++) {
          const entry = ofCells[cell * basis.nodes.length + own[i]] * components
          for (let m = 0; m < count; m++) {
            const share = shares[m * count + i]
            if (share === 0) continue
            for (let c = 0; c < components; c++) coefficients[start + 3 * m + c] += share * field[entry + c]
          }
        }
      }
    }
  }

  /** The piece of a macro element in which the least barycentric coordinate is largest. */
  function currentPiece(): number {
    let best = 0
    let deepest = -Infinity
    for (let piece = 0; piece < pieces.length; piece++) {
      let depth = Infinity
      for (let i = 0; i < count; i++) {
        let value = 0
        for (let m = 0; m < count; m++) value += pieces[piece].shares[m * count + i] * monomials[m]
        depth = Math.min(depth, value)
      }
      if (depth > deepest) best = piece
      deepest = Math.max(depth, deepest)
    }
    return best
  }

  function evaluate(cell: number, reference: Float64Array, out: Float64Array): void {
    for (let m = 1; m < count; m++) monomials[m] = monomials[parents[m]] * reference[axes[m]]
    const piece = pieces.length === 1 ? cell - offset : (cell - offset) * pieces.length + currentPiece()
    let u = 0
    let v = 0
    let w = 0
    for (let m = 0, k = 3 * count * piece; m < count; m++, k += 3) {
      const monomial = monomials[m]
      u += monomial * coefficients[k]
      v += monomial * coefficients[k + 1]
      w += monomial * coefficients[k + 2]
    }
    out[0] = u
    out[1] = v
    out[2] = w
  }

  return { expand, evaluate }
}

/** For a continuous element whose span is a list of monomials. */
export function polynomialsOf(shape: FieldShape): Polynomials {
  const offsets = cellOffsets(shape.nodes.mesh)
  const blocks = shape.nodes.bases.map((_, block) => blockPolynomials(shape, block, offsets[block]))
  if (blocks.length === 1) return blocks[0]
  return {
    expand: (field) => blocks.forEach((block) => block.expand(field)),
    evaluate(cell, reference, out) {
      let block = 0
      while (offsets[block + 1] <= cell) block++
      blocks[block].evaluate(cell, reference, out)
    },
  }
}
