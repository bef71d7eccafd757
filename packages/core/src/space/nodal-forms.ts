import type { PointForms } from "./point-forms.ts"
import type { Toolkit } from "./toolkit.ts"

/** The options of nodal assembly. */
export interface NodalOptions {
  /**
   * The weight of a stabilizer in the continuity equation. The `"least"` of all nodes, which is the default, keeps the
   * pressure's matrix symmetric and conserves mass. The `"nodal"` weight of each row does neither, but follows the mesh.
   */
  readonly continuityWeight?: "least" | "nodal" | undefined
}

/** Forms that are made row by row, from integrals stored for each pair of neighbouring nodes. */
export interface NodalForms {
  readonly convection: Toolkit["convection"]
  /** The load of the data's interpolant. */
  readonly load: NonNullable<Toolkit["load"]>
  /** New integrals for a stabilizer. Their groups are the nodes. */
  products(): PointForms
}
