// The degrees of freedom of an element, each as a weighted sum of point values.

import type { CellMap } from "@leray/mesh"
import { cellRule, facetRule, type Rule } from "../quadrature.ts"
import type { Basis } from "./element.ts"

/** Three Gauss points along each axis: far more accurate than any element whose degrees of freedom are means. */
const meanDegree = 5

/** A degree of freedom in one cell. */
export interface Functional {
  /** Three coordinates for each point. */
  readonly positions: Float64Array
  /** They add up to 1. */
  readonly weights: Float64Array
}

/** The points of each degree of freedom on the reference cell. The weights are not normalized. */
export function referenceFunctionals({ cell, nodes, means }: Basis): Rule[] {
  return nodes.map(({ dimension, entity, point }) => {
    if (!means) return { points: [point], weights: [1] }
    return dimension === cell.dimension ? cellRule(cell, meanDegree) : facetRule(cell, entity, meanDegree)
  })
}

/** |J⁻ᵀ N|, by which Nanson's formula stretches a facet beyond the determinant. */
function stretchOf(inverse: Float64Array, normal: readonly number[]): number {
  let square = 0
  for (let b = 0; b < normal.length; b++) {
    let sum = 0
    for (let a = 0; a < normal.length; a++) sum += normal[a] * inverse[a * normal.length + b]
    square += sum * sum
  }
  return Math.sqrt(square)
}

/** Gives the function that places a degree of freedom in the map's current cell. It reuses its results. */
export function functionals(map: CellMap, basis: Basis): (node: number) => Functional {
  const all = referenceFunctionals(basis).map((rule) => ({
    rule,
    table: map.tabulate(rule.points),
    positions: new Float64Array(3 * rule.weights.length),
    weights: new Float64Array(rule.weights.length),
  }))
  return (node) => {
    const { rule, table, positions, weights } = all[node]
    let sum = 0
    for (let q = 0; q < weights.length; q++) {
      map.place(table, q, positions, 3 * q)
      weights[q] = rule.weights[q]
      if (!map.affine) weights[q] *= Math.abs(map.differentiate(table, q))
      if (!map.affine && rule.normal) weights[q] *= stretchOf(map.inverse, rule.normal)
      sum += weights[q]
    }
    for (let q = 0; q < weights.length; q++) weights[q] /= sum
    return all[node]
  }
}
