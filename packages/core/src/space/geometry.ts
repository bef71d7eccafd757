/** A tensor-product grid, with values at its cell centres or at its points. The x index runs fastest. */
export interface GridGeometry {
  readonly kind: "grid"
  /** The grid lines along each axis. */
  readonly coordinates: readonly Float64Array[]
  readonly location: "cells" | "points"
  /** If ranks share the grid, `coordinates` are this one's part. These are the whole's, and the part's first cell. */
  readonly whole?: { readonly coordinates: readonly Float64Array[]; readonly start: readonly number[] } | undefined
}

/** The shape of a cell. Its points are in VTK's order. */
export type CellShape =
  | "triangle"
  | "quadratic-triangle"
  | "quadrilateral"
  | "biquadratic-quadrilateral"
  | "tetrahedron"
  | "quadratic-tetrahedron"
  | "hexahedron"
  | "triquadratic-hexahedron"

/** An unstructured mesh, with values at its points. */
export interface MeshGeometry {
  readonly kind: "mesh"
  readonly dimension: number
  /** `dimension` coordinates for each point. */
  readonly points: Float64Array
  /** The cells by shape: the indices of their points, one cell after another. */
  readonly blocks: readonly { readonly shape: CellShape; readonly cells: Int32Array }[]
}

/** The places at which a space writes out its fields. */
export type Geometry = GridGeometry | MeshGeometry
