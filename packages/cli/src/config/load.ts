import { existsSync, readdirSync, realpathSync, statSync } from "node:fs"
import { createRequire } from "node:module"
import { basename, dirname, extname, isAbsolute, relative, resolve } from "node:path"
import { Input, InputError, tagOf } from "@leray/core"
import type * as Jiti from "jiti"
import type { Installation } from "../command.ts"
import { missingName, notesModule, withNotes, type ImportNote } from "./imports.ts"
import { compilePlain } from "./plain.ts"
import { readSource } from "./source.ts"

// An import would first search all of it for its exports.
const { createJiti } = createRequire(import.meta.url)("jiti") as typeof Jiti

/** The endings of a config's name. */
export const configEnding = /\.[cm]?[jt]s$/i

/** What a config's default export may be: the tag of each kind, with the words that describe it. */
export type Accepted = Readonly<Record<string, string>>

function refuse(message: string): never {
  throw new InputError({ message })
}

function checkFile(file: string): void {
  if (!existsSync(file)) {
    const folder = dirname(file)
    const neighbours = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : []
    const configs = neighbours.filter((name) => configEnding.test(name))
    const hint = Input.suggest(basename(file), configs)
    refuse(`There is no file ${file}.${hint} Give the path of a config, or make one with "leray new flow NAME".`)
  }
  if (statSync(file).isDirectory()) refuse(`${file} is a folder. Give the path of the .ts or .js config in it.`)
  if (!configEnding.test(file)) refuse(`${file} is not a config; its name must end in .ts or .js.`)
}

/** The modules that a config gets from the running copy, ready loaded, wherever it lies. */
function runningCopy(installation: Installation, notes: ImportNote[]): Record<string, unknown> {
  const noting = { note: (...more: ImportNote[]) => notes.push(...more.filter(({ exports }) => exports)) }
  const require = (id: string): unknown => (id === notesModule ? noting : installation.require(id))
  function has(id: string): boolean {
    if (id === notesModule) return true
    if (!/^(leray|effect|@leray\/[^/]+)(\/|$)/.test(id)) return false
    try {
      return require(id) !== undefined
    } catch (error) {
      // What this copy lacks may be installed beside the config.
      if (/NOT_FOUND|NOT_EXPORTED/.test(String((error as NodeJS.ErrnoException).code))) return false
      throw error
    }
  }
  return new Proxy({}, { has: (_, id) => has(String(id)), get: (_, id) => require(String(id)) })
}

/** A path as short as it can be from the working folder. */
function shortPath(path: string): string {
  const short = relative(process.cwd(), path)
  return short.startsWith("..") || isAbsolute(short) ? path : short
}

/** A problem with its file, its line's number and that line. */
function located(path: string, source: string, line: number, problem: string): string {
  const quoted = source.split("\n")[line - 1]?.trimEnd().slice(0, 160)
  return `${shortPath(path)}:${line}: ${problem}${quoted ? `\n\n  ${line} | ${quoted}` : ""}`
}

/** Puts an error at the innermost of the user's lines that its stack passes through. */
function blame(thrown: unknown, file: string, sources: ReadonlyMap<string, string>): string {
  const { message = Input.show(thrown), stack = "" } = Object(thrown) as Partial<Error>
  // The compiler turns the imported `Flow` into `_leray.Flow`, and a missing module comes with a list of our files.
  const plain = String(message).replace(/\nRequire stack:[^]*/, "")
  const cause = plain.replace(/\(0 ?, _\w+\.(\w+)\)|\b_\w+\.(?=\w)/g, "$1").replace(/\.$/, "")
  const remedy = cause.startsWith("Cannot find module")
    ? "Correct the path of that import, or install its package beside the config."
    : "The config throws this as it loads. Correct the code there; tsc or an editor shows names that do not exist."
  const problem = tagOf(thrown) ? String((thrown as Error).message) : `${cause}. ${remedy}`
  for (const frame of stack.split("\n").filter((line) => /^\s+at /.test(line))) {
    for (const [path, source] of sources) {
      const line = parseInt(frame.replaceAll("\\", "/").split(`${path.replaceAll("\\", "/")}:`)[1])
      if (line > 0) return located(path, source, line, problem)
    }
  }
  return `${file}: ${problem}`
}

/** Refuses an imported name that does not exist, at the first line that has it. */
function checkImports(notes: readonly ImportNote[], sources: ReadonlyMap<string, string>): void {
  for (const note of notes) {
    const name = missingName(note)
    if (name === undefined) continue
    const source = sources.get(note.file)!
    const line = source.split("\n").findIndex((words) => words.split(/[^\p{ID_Continue}$]/u).includes(name)) + 1
    const hint = Input.suggest(name, Object.keys(note.exports))
    refuse(located(note.file, source, line, `"${note.id}" has no export "${name}".${hint} Correct it, or export it.`))
  }
}

/** Runs a config and gives its exports. The compiler keeps every statement on its line, so stacks tell the truth. */
async function evaluate(
  file: string,
  installation: Installation,
  sources: Map<string, string>,
): Promise<Record<string, unknown>> {
  const path = realpathSync(resolve(file))
  const settings = { fsCache: false, moduleCache: false, tryNative: false }
  const compiler = createJiti(path, settings)
  const notes: ImportNote[] = []
  let unreadable: unknown

  function compile(options: Jiti.TransformOptions): string {
    const filename = options.filename!
    const source = readSource(filename)
    if (!/[\\/]node_modules[\\/]/.test(filename)) sources.set(filename, source)
    const code = compilePlain(source, options.async ?? false) ?? compiler.transform({ ...options, source })
    const failure = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)
    if (!failure) return sources.has(filename) ? withNotes(filename, source, code) : code
    const { line, message } = JSON.parse(failure[1]) as { line: number; message: string }
    const problem = message.split("\n")[0].replace(/^.*?: (?=[A-Z'"`])|\s*(\(\d+:\d+\):?)?\s*$/g, "")
    const remedy = "Correct this line, or close a bracket or a quote that is open above it."
    return refuse(located(filename, source, line, `Syntax error: ${problem.replace(/\.$/, "")}. ${remedy}`))
  }

  function transform(options: Jiti.TransformOptions): { code: string } {
    try {
      return { code: compile(options) }
    } catch (error) {
      if (tagOf(error)) unreadable = error
      throw error
    }
  }

  const jiti = createJiti(path, { ...settings, transform, virtualModules: runningCopy(installation, notes) })
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 100
  let exports: Record<string, unknown>
  try {
    const options = { filename: path, ext: extname(path).toLowerCase(), async: true, forceTranspile: true }
    exports = Object(await jiti.evalModule("", options))
  } catch (thrown) {
    throw unreadable ?? new InputError({ message: blame(thrown, file, sources) })
  } finally {
    Error.stackTraceLimit = stackTraceLimit
  }
  checkImports(notes, sources)
  return exports
}

/**
 * Runs a config, and gives its default export. Whatever is wrong with it is an `InputError` that names the place.
 * `texts` gets the user's files that it consists of.
 */
export async function loadConfig<A>(
  file: string,
  accepted: Accepted,
  installation: Installation,
  texts?: Map<string, string>,
): Promise<A> {
  checkFile(file)
  const sources = new Map<string, string>()
  const exports = await evaluate(file, installation, sources)
  for (const [path, source] of sources) texts?.set(relative(process.cwd(), path), source)
  // A CommonJS config assigns its value to `module.exports`.
  const value = "default" in exports ? exports.default : exports
  if (Object.hasOwn(accepted, String(tagOf(value)))) return value as A
  const wanted = Object.values(accepted).join(", or ")
  if (!("default" in exports)) refuse(`${file} has no default export. It must "export default" ${wanted}.`)
  const source = readSource(file)
  const line = source.split("\n").findIndex((words) => /\bexport\s+default\b/.test(words)) + 1
  const problem = `The default export is ${Input.show(value)}; it must be ${wanted}.`
  return refuse(line > 0 ? located(resolve(file), source, line, problem) : `${file}: ${problem}`)
}

/** Accepts a simulation as a default export. */
export const simulations: Accepted = { "leray/Simulation": "a simulation from Simulation.make({ … })" }

/** Accepts a scheme as a default export. */
export const schemes: Accepted = { "leray/Scheme": "a scheme from Scheme.on(space).pipe(…)" }
