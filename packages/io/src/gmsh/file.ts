import { existsSync } from "node:fs"
import type { MeshDomain } from "@leray/core"
import { readInput } from "../input-file.ts"
import { parseGmsh, type GmshOptions } from "./parse.ts"

function howToMake(path: string): string | undefined {
  const geometry = path.replace(/\.msh$/i, ".geo")
  const advice = ` Make it with gmsh -2 ${geometry}, or -3 in 3D.`
  return existsSync(geometry) ? advice : undefined
}

/**
 * The domain of a Gmsh mesh: MSH 2.2, 4.0 or 4.1, text or binary. A relative path starts at the folder of the file that
 * makes the call. The sides are the physical groups; the rest of the boundary is the side `boundary`.
 */
export function readGmsh(file: string | URL, options?: GmshOptions): MeshDomain {
  const kind = { id: "Domain.gmsh", reader: readGmsh, what: "a mesh file", extension: ".msh", howToMake }
  const { bytes, name } = readInput(kind, file)
  return parseGmsh(bytes, name, options)
}
