import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { basename, dirname, join, resolve } from "node:path"
import { Input, InputError } from "@leray/core"
import { catalogue, spaces } from "@leray/schemes"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { paragraphs } from "../text.ts"
import { kinds, pluginFiles, templatePath, type Kind } from "./new/plugin.ts"

/** The files to write, by their paths, and the commands to try then. */
interface Scaffold {
  readonly files: ReadonlyMap<string, string>
  readonly next: readonly string[]
}

function refuse(message: string): never {
  throw new InputError({ message })
}

const quoted = (path: string): string => (/^[\w@./\\:-]+$/.test(path) ? path : JSON.stringify(path))

function config(what: string, name: string): Scaffold {
  const file = /\.[cm]?[jt]s$/.test(name) ? name : `${name}.ts`
  if (existsSync(file)) refuse(`${file} is already there. Choose another name, or remove it first.`)
  const id = basename(file).replace(/\.\w+$/, "")
  const template = readFileSync(templatePath(`${what}.ts`), "utf8")
  const text = template.replace(/my-part\.ts|"my-part"/g, (it) => (it[0] === '"' ? JSON.stringify(id) : basename(file)))
  const commands = what === "scheme" ? ["run", "explain", "conform"] : ["run"]
  return { files: new Map([[file, text]]), next: commands.map((command) => `npx leray ${command} ${quoted(file)}`) }
}

function plugin(folder: string, kind: string | undefined, version: string): Scaffold {
  Input.check("--kind", Input.oneOf(...Object.keys(kinds)), kind)
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).some((it) => it !== ".git"))) {
    refuse(`${folder} is already there, and is not an empty folder. Choose another name, or remove it first.`)
  }
  const { names, files } = pluginFiles(folder.startsWith("@") ? folder : resolve(folder), kind as Kind, version)
  if (catalogue.some(({ id }) => id === names.id) || Object.hasOwn(spaces, names.id)) {
    refuse(`Leray already has a scheme or a space "${names.id}". Choose another name.`)
  }
  return {
    files: new Map([...files].map(([path, text]) => [join(folder, path), text])),
    next: [`cd ${quoted(folder)}`, "npm install", "npm test", "npm run build", `npx leray explain ${names.package}`],
  }
}

function write(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text, { flag: "wx" })
  } catch (error) {
    refuse(`${path} cannot be written (${(error as NodeJS.ErrnoException).code}). Choose another place.`)
  }
}

/** `leray new flow|scheme NAME` and `leray new plugin NAME --kind KIND`. Nothing is ever overwritten. */
export async function execute({ operands: [what, name], options, terminal, installation }: Call): Promise<ExitCode> {
  Input.check("The first argument of leray new", Input.oneOf("flow", "scheme", "plugin"), what)
  Input.check("NAME", Input.text, name)
  if (what !== "plugin" && options.kind !== undefined)
    refuse(`--kind is for "leray new plugin", not for a ${what}. Leave it out.`)
  const { files, next } = what === "plugin" ? plugin(name, options.kind, installation.version) : config(what, name)
  for (const [path, text] of files) write(path, text)
  const indented = (lines: Iterable<string>): string[] => [...lines].map((line) => `  ${line}`)
  const text = paragraphs(["Wrote", ...indented(files.keys())], ["Next", ...indented(next)])
  terminal.result({ files: [...files.keys()], next }, text)
  return exitCodes.done
}
