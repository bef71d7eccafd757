import { Input, InputError, type Shape } from "@leray/core"
import { signedDistance, weld } from "@leray/mesh"
import { readInput } from "../input-file.ts"
import { parseStl } from "./parse.ts"

/** Where the body of an STL file goes. A point p of the file becomes `scale` p + `offset`. */
export interface StlOptions {
  /** The default is 1. For a file in millimetres and a flow in metres it is 0.001. */
  readonly scale?: number | undefined
  readonly offset?: readonly number[] | undefined
}

/**
 * The inside of the closed surface in an STL file, text or binary. A relative path starts at the folder of the file
 * that makes the call. A 2D flow takes its section at z = 0. Throws an `InputError` if the surface is not closed.
 */
export function readStl(file: string | URL, options: StlOptions = {}): Shape {
  const point = Input.listOf("an array of 3 finite numbers", Input.finite, [3])
  Input.checkOptions("Shape.stl", { scale: Input.optional(Input.positive), offset: Input.optional(point) }, options)
  const { scale = 1, offset = [0, 0, 0] } = options
  const { bytes, name } = readInput({ id: "Shape.stl", reader: readStl, what: "an STL file", extension: ".stl" }, file)
  const surface = weld(parseStl(bytes, name))
  const [first] = surface.openEdges
  if (first) {
    const [from, to] = first.map((end) => `(${end.map((value) => Number(value.toPrecision(6))).join(", ")})`)
    const cause = `${surface.openEdges.length} edges lack a second triangle, such as that from ${from} to ${to}`
    const remedy = "Fill its holes in a mesh editor, or export it again as a solid."
    throw new InputError({ message: `Shape.stl: ${name} is not closed, so it has no inside: ${cause}. ${remedy}` })
  }
  if (surface.corners.length === 0) {
    throw new InputError({
      message: `Shape.stl: ${name} has only triangles without an area. Export it with more digits.`,
    })
  }
  const distance = signedDistance(surface)
  const shape: Shape = ({ x, y, z }) =>
    scale * distance((x - offset[0]) / scale, (y - offset[1]) / scale, (z - offset[2]) / scale)
  return Object.assign(shape, { isDistance: true })
}
