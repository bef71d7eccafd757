import * as Core from "@leray/core"
import { readGmsh } from "@leray/io"

/** The region that the fluid fills. */
export type Domain = Core.Domain

/** Makes domains: a box, a mesh from a Gmsh file or from code, or a finer copy of any of them. */
export const Domain: typeof Core.Domain & { readonly gmsh: typeof readGmsh } = { ...Core.Domain, gmsh: readGmsh }
