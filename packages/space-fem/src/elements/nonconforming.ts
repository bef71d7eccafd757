import { monomials, nodesAtCentres, type Polynomial } from "@leray/mesh"
import type { Element } from "./element.ts"

/** The square of one coordinate less that of the next. */
function saddle(axis: number, dimension: number): Polynomial {
  const square = (along: number): number[] => Array.from({ length: dimension }, (_, a) => (a === along ? 2 : 0))
  return [
    { factor: 1, powers: square(axis) },
    { factor: -1, powers: square(axis + 1) },
  ]
}

/**
 * One degree of freedom on each facet, its mean. On simplices the span is P1 (Crouzeix and Raviart 1973). On cubes it
 * also has ξ² − η², and η² − ζ² in 3D (Rannacher and Turek 1992). The two kinds of cell may share a facet.
 */
export const facetMeans: Element = (cell) => {
  const { dimension, simplex } = cell
  const saddles = Array.from({ length: simplex ? 0 : dimension - 1 }, (_, axis) => saddle(axis, dimension))
  return {
    cell,
    degree: simplex ? 1 : 2,
    nodes: nodesAtCentres(cell, [dimension - 1]),
    span: [...monomials("P", 1, dimension), ...saddles],
    means: true,
    unmapped: true,
  }
}
