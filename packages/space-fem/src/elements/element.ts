import type { NodalBasis, ReferenceCell } from "@leray/mesh"

/** The basis of an element on one reference cell. Without these options it is a mapped, nodal, polynomial basis. */
export interface Basis extends NodalBasis {
  /** Whether each degree of freedom is the mean over the facet or cell that owns its node, and not a point value. */
  readonly means?: boolean
  /**
   * Whether the span is polynomial in the cell itself, and not on the reference cell. Its coordinates are then those
   * of the affine map that is tangent to the cell's own at the centre. The two agree on affine cells.
   */
  readonly unmapped?: boolean
  /** For a macro element: the simplices on which it is linear, each by its nodes. `span` is that of one of them. */
  readonly pieces?: readonly (readonly number[])[]
}

/**
 * A scalar finite element: on each reference cell, its nodes and the polynomials that it spans. The entity that owns
 * a node decides the continuity. Nodes at vertices give a continuous element, nodes on facets alone a non-conforming
 * one, and nodes owned by the cell a discontinuous one. Only the cell itself may own more than one node.
 */
export type Element = (cell: ReferenceCell) => Basis

/** The elements of a space. Every component of the velocity has the same one. */
export interface ElementPair {
  readonly velocity: Element
  readonly pressure: Element
  /** The velocity's mass matrix. The default is the consistent one. */
  readonly mass?: "consistent" | "lumped" | undefined
  /** Whether pressures other than the constant may have no gradient. They are then found, and left out. */
  readonly spuriousModes?: boolean
}

/** Whether the element's functions are continuous across facets. */
export function isContinuous({ nodes }: Basis): boolean {
  return nodes[0].dimension === 0
}

/** The intervals between nodes that one cell spans. */
export function intervalsOf({ degree, means, pieces }: Basis): number {
  return means || pieces ? 2 : degree
}
