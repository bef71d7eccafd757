import * as Core from "@leray/core"
import { readStl } from "@leray/io"

/** A signed distance: negative in the solid. */
export type Shape = Core.Shape

/** Makes the shapes of `obstacles`: ready ones, their combinations, and the inside of an STL file. */
export const Shape: typeof Core.Shape & { readonly stl: typeof readStl } = { ...Core.Shape, stl: readStl }
