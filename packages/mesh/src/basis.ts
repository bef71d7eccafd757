// Nodal polynomial bases on reference cells. They map cells, and finite elements are made of them.

import { invert } from "./dense.ts"
import { centreOf, type ReferenceCell } from "./reference.ts"

/** A point at which a function is given by its value. Cells that share the entity share the node. */
export interface BasisNode {
  /** The dimension of the entity that owns it: 0 for a vertex, 1 for an edge, and so on. */
  readonly dimension: number
  /** Which of the reference cell's entities of that dimension. */
  readonly entity: number
  readonly point: readonly number[]
}

/** A sum of terms, each a factor times x^powers[0] y^powers[1] … */
export type Polynomial = readonly { readonly factor: number; readonly powers: readonly number[] }[]

/** Function i of the basis is the polynomial of the span that is 1 at node i and 0 at the others. */
export interface NodalBasis {
  readonly cell: ReferenceCell
  /** The highest total degree on a simplex, and the highest degree in one coordinate on a cube. */
  readonly degree: number
  readonly nodes: readonly BasisNode[]
  readonly span: readonly Polynomial[]
}

/** A basis at some points. */
export interface BasisTable {
  /** By point, then function. */
  readonly values: Float64Array
  /** By point, then function, then reference axis. */
  readonly gradients: Float64Array
}

/** One node at the centre of every entity of these dimensions. */
export function nodesAtCentres(cell: ReferenceCell, dimensions: readonly number[]): BasisNode[] {
  return dimensions.flatMap((dimension) =>
    cell.entities[dimension].map((vertices, entity) => ({ dimension, entity, point: centreOf(cell, vertices) })),
  )
}

/** The monomials of Pₖ (total degree k at most) or of Qₖ (degree k at most in each coordinate). */
export function monomials(family: "P" | "Q", degree: number, dimension: number): Polynomial[] {
  const base = degree + 1
  return Array.from({ length: base ** dimension }, (_, code) => code)
    .map((code) => Array.from({ length: dimension }, (_, axis) => Math.floor(code / base ** axis) % base))
    .filter((powers) => family === "Q" || powers.reduce((sum, power) => sum + power) <= degree)
    .map((powers) => [{ factor: 1, powers }])
}

/** The Lagrange basis: Pₖ on a simplex and Qₖ on a cube. Its nodes are in VTK's order. */
export function lagrange(cell: ReferenceCell, degree: 1 | 2): NodalBasis {
  const highest = degree === 1 ? 0 : cell.simplex ? 1 : cell.dimension
  const nodes = nodesAtCentres(cell, [0, 1, 2, 3].slice(0, highest + 1))
  return { cell, degree, nodes, span: monomials(cell.simplex ? "P" : "Q", degree, cell.dimension) }
}

/** A polynomial at a point or, if `along` is an axis, its derivative along that axis. */
function evaluate(polynomial: Polynomial, point: readonly number[], along: number): number {
  let sum = 0
  for (const { factor, powers } of polynomial) {
    let term = factor
    for (let axis = 0; axis < powers.length; axis++) {
      if (axis === along) term *= powers[axis]
      for (let power = axis === along ? 1 : 0; power < powers[axis]; power++) term *= point[axis]
    }
    sum += term
  }
  return sum
}

/** The share of polynomial m of the span in function i, at m × size + i. */
function coefficientsOf({ nodes, span }: NodalBasis): Float64Array {
  const size = nodes.length
  const vandermonde = Float64Array.from(nodes.flatMap((node) => span.map((it) => evaluate(it, node.point, -1))))
  const coefficients = new Float64Array(size * size)
  invert(size, vandermonde, coefficients)
  return coefficients
}

/** A basis at one point at a time. */
export interface Evaluator extends BasisTable {
  /** Sets the values and the gradients to those at a reference point. It allocates nothing. */
  moveTo(point: ArrayLike<number>): void
}

/** Makes an evaluator, for points that are not known beforehand. */
export function evaluator(basis: NodalBasis): Evaluator {
  const { dimension } = basis.cell
  const size = basis.nodes.length
  const coefficients = coefficientsOf(basis)
  const results = new Float64Array(size * (1 + dimension))
  // Each term adds factor × x^a y^b z^c to one of the results.
  const terms = basis.span.flatMap((polynomial, m) =>
    polynomial.flatMap(({ factor, powers }) =>
      basis.nodes.flatMap((_, i) => {
        const share = factor * coefficients[m * size + i]
        const slopes = powers.map((power, axis) => {
          return { at: size + i * dimension + axis, factor: share * power, powers: powers.with(axis, power - 1) }
        })
        return [{ at: i, factor: share, powers }, ...slopes].filter((term) => term.factor !== 0)
      }),
    ),
  )
  const base = 1 + Math.max(...terms.flatMap((term) => term.powers))
  const targets = Int32Array.from(terms, (term) => term.at)
  const factors = Float64Array.from(terms, (term) => term.factor)
  const codes = Int32Array.from(terms, (term) => term.powers.reduceRight((code, power) => code * base + power))
  const products = new Float64Array(base ** dimension).fill(1)
  return {
    values: results.subarray(0, size),
    gradients: results.subarray(size),
    moveTo(point) {
      for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= base) {
        for (let code = stride; code < stride * base; code++) products[code] = products[code - stride] * point[axis]
      }
      for (let k = 0; k < results.length; k++) results[k] = 0
      for (let k = 0; k < codes.length; k++) results[targets[k]] += factors[k] * products[codes[k]]
    },
  }
}

/** Solves for the basis functions once, and gives the function that tabulates them at reference points. */
export function tabulator(basis: NodalBasis): (points: readonly (readonly number[])[]) => BasisTable {
  const { nodes, span } = basis
  const { dimension } = basis.cell
  const size = nodes.length
  const coefficients = coefficientsOf(basis)

  return (points) => {
    const values = new Float64Array(points.length * size)
    const gradients = new Float64Array(points.length * size * dimension)
    points.forEach((point, q) => {
      for (let m = 0; m < size; m++) {
        const value = evaluate(span[m], point, -1)
        for (let i = 0; i < size; i++) values[q * size + i] += value * coefficients[m * size + i]
        for (let axis = 0; axis < dimension; axis++) {
          const slope = evaluate(span[m], point, axis)
          for (let i = 0; i < size; i++)
            gradients[(q * size + i) * dimension + axis] += slope * coefficients[m * size + i]
        }
      }
    })
    return { values, gradients }
  }
}
