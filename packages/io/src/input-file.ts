// Files that a config names.

import { existsSync, readdirSync, readFileSync } from "node:fs"
import { basename, dirname, extname, isAbsolute, relative, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { Input, InputError } from "@leray/core"
import { causeOf } from "./files.ts"

type Reader = (...given: never[]) => unknown

/** A kind of file. */
export interface InputKind {
  /** The call that reads it, for messages, and that function itself. */
  readonly id: string
  readonly reader: Reader
  /** Such as "a mesh file" and ".msh". */
  readonly what: string
  readonly extension: string
  /** How to make a file that is missing, if that is known. */
  howToMake?(path: string): string | undefined
}

/** The folder of the source file that called a function; if there is none, as at a prompt, the working folder. */
function callerFolder(called: Reader): string {
  const { prepareStackTrace, stackTraceLimit } = Error
  const trace: { stack?: (string | null | undefined)[] } = {}
  try {
    Error.stackTraceLimit = 4
    Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName())
    Error.captureStackTrace(trace, called)
    // Built-in functions, such as an array's `map`, have no file.
    const name = trace.stack?.find(Boolean) ?? ""
    const file = name.startsWith("file:") ? fileURLToPath(name) : name
    return isAbsolute(file) ? dirname(file) : process.cwd()
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}

function whyUnreadable(kind: InputKind, path: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException
  if (code === "EISDIR") return `${path} is a folder; it must be ${kind.what}.`
  if (code !== "ENOENT") return `Cannot read ${path}: ${causeOf(error)}. Make it readable, or name a copy that is.`
  const others = existsSync(dirname(path)) ? readdirSync(dirname(path)) : []
  const alike = others.filter((name) => extname(name).toLowerCase() === kind.extension)
  const hint = kind.howToMake?.(path) ?? Input.suggest(basename(path), alike)
  return `There is no file ${path}.${hint} Give its path from the folder of the config, or an absolute one.`
}

/** The bytes of a file, and its name for messages. A relative path starts at the folder of the reader's caller. */
export function readInput(kind: InputKind, file: string | URL): { bytes: Uint8Array; name: string } {
  const given = file instanceof URL && file.protocol === "file:" ? fileURLToPath(file) : file
  Input.check(`The file of ${kind.id}`, Input.text, given)
  const path = resolve(callerFolder(kind.reader), given as string)
  const short = relative(process.cwd(), path)
  try {
    return { bytes: readFileSync(path), name: short.startsWith("..") ? path : short }
  } catch (error) {
    throw new InputError({ message: `${kind.id}: ${whyUnreadable(kind, path, error)}` })
  }
}
