import { existsSync, readdirSync, readFileSync } from "node:fs"
import { basename, dirname, isAbsolute, relative, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { Input, InputError, type MeshDomain } from "@leray/core"
import { causeOf } from "../files.ts"
import { parseGmsh, type GmshOptions } from "./parse.ts"

/** The folder of the source file that called `readGmsh`; if there is none, as at a prompt, the working folder. */
function callerFolder(): string {
  const { prepareStackTrace, stackTraceLimit } = Error
  const trace: { stack?: (string | null | undefined)[] } = {}
  try {
    Error.stackTraceLimit = 4
    Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName())
    Error.captureStackTrace(trace, readGmsh)
    // Built-in functions, such as an array's `map`, have no file.
    const name = trace.stack?.find(Boolean) ?? ""
    const file = name.startsWith("file:") ? fileURLToPath(name) : name
    return isAbsolute(file) ? dirname(file) : process.cwd()
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}

function whyUnreadable(path: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException
  if (code === "EISDIR") return `${path} is a folder; it must be a mesh file.`
  if (code !== "ENOENT") return `Cannot read ${path}: ${causeOf(error)}.`
  const geometry = path.replace(/\.msh$/i, ".geo")
  if (existsSync(geometry)) return `There is no file ${path}. Make it with gmsh -2 ${geometry}, or -3 in 3D.`
  const meshes = existsSync(dirname(path)) ? readdirSync(dirname(path)).filter((name) => /\.msh$/i.test(name)) : []
  const hint = Input.suggest(basename(path), meshes) || " A relative path starts at the folder of the config."
  return `There is no file ${path}.${hint}`
}

/**
 * The domain of a Gmsh mesh: MSH 2.2, 4.0 or 4.1, text or binary. A relative path starts at the folder of the file that
 * makes the call. The sides are the physical groups; the rest of the boundary is the side `boundary`.
 */
export function readGmsh(file: string | URL, options?: GmshOptions): MeshDomain {
  const given = file instanceof URL && file.protocol === "file:" ? fileURLToPath(file) : file
  Input.check("The file of Domain.gmsh", Input.text, given)
  const path = resolve(callerFolder(), given as string)
  let bytes: Uint8Array
  try {
    bytes = readFileSync(path)
  } catch (error) {
    throw new InputError({ message: `Domain.gmsh: ${whyUnreadable(path, error)}` })
  }
  const short = relative(process.cwd(), path)
  return parseGmsh(bytes, short.startsWith("..") ? path : short, options)
}
