import type { NodalBasis, ReferenceCell } from "@leray/mesh"

/**
 * A scalar finite element: on each reference cell, its nodes and the polynomials that it spans. The entity that owns
 * a node decides the continuity. Nodes at vertices give a continuous element, nodes on facets alone a non-conforming
 * one, and nodes owned by the cell a discontinuous one. Only the cell itself may own more than one node.
 */
export type Element = (cell: ReferenceCell) => NodalBasis

/** The elements of a space. Every component of the velocity has the same one. */
export interface ElementPair {
  readonly velocity: Element
  readonly pressure: Element
}
