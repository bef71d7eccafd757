// Loads the catalogues of installed plugins. One that cannot be loaded does not stop the others.

import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { pathToFileURL } from "node:url"
import { checkContract, Input, InputError, type Plugin, type SpacePlugin } from "@leray/core"
import { Scheme } from "@leray/pipeline"
import { catalogue, spaces as builtInSpaces, type CatalogueEntry } from "@leray/schemes"
import { findPlugins, type Found } from "./find.ts"

/** What an installed package offers. */
export interface InstalledPlugin {
  readonly name: string
  readonly parts: readonly Plugin[]
  readonly schemes: readonly CatalogueEntry[]
  /** The spaces among its parts and under its schemes, but for the built-in ones. */
  readonly spaces: readonly SpacePlugin[]
}

/** Every plugin that is found, loaded or refused. */
export interface Installed {
  readonly plugins: readonly InstalledPlugin[]
  readonly refused: readonly { readonly package: string; readonly reason: string }[]
}

function refuse(message: string): never {
  throw new InputError({ message })
}

/** The entry of a scheme that is given on each of its spaces. */
function entryOf(versions: readonly Scheme[]): CatalogueEntry {
  const [first] = versions
  if (!first.named) refuse(`Its scheme "${first.id}" has no name of its own. End it with Scheme.named("…").`)
  return {
    id: first.id,
    spaces: [...new Set(versions.map(({ space }) => space.name))],
    source: first.source ?? "",
    make: (space) => versions.find((it) => it.space.name === space.name) ?? Scheme.space(space)(first),
  }
}

/** The file that the field names. No code of a package is run before its contract has been compared. */
function catalogueFile({ name, folder, field }: Found): string {
  const { contract, catalogue: path } = Object(field) as { contract: number; catalogue: string }
  Input.check('"leray.contract" in its package.json', Input.count, contract)
  checkContract(name, contract)
  Input.check('"leray.catalogue" in its package.json', Input.text, path)
  const file = resolve(folder, path)
  return existsSync(file) ? file : refuse(`There is no file ${file}. Build the package first.`)
}

async function load(found: Found): Promise<InstalledPlugin> {
  const exports: { parts?: Plugin[]; schemes?: Scheme[] } = await import(pathToFileURL(catalogueFile(found)).href)
  if (!exports.parts && !exports.schemes)
    refuse('Its catalogue exports neither "parts" nor "schemes". Export one of them.')
  const { parts = [], schemes = [] } = exports
  Input.check('Its export "parts"', Input.listOf("a list of plugins", Input.tagged("", "leray/Plugin")), parts)
  Input.check('Its export "schemes"', Input.listOf("a list of schemes", Input.tagged("", "leray/Scheme")), schemes)
  for (const scheme of schemes) Scheme.check(scheme)
  const ids = [...new Set(schemes.map(({ id }) => id))]
  const spaces = [...parts.filter((part) => part.kind === "space"), ...schemes.map(({ space }) => space)]
  return {
    name: found.name,
    parts,
    schemes: ids.map((id) => entryOf(schemes.filter((scheme) => scheme.id === id))),
    spaces: spaces.filter((space) => !Object.hasOwn(builtInSpaces, space.name) || !space.package.startsWith("@leray/")),
  }
}

/** A name on the command line must mean one thing. */
function checkNames({ schemes, spaces }: InstalledPlugin, earlier: readonly InstalledPlugin[]): void {
  for (const { id } of schemes) {
    const owner = [{ name: "Leray", schemes: catalogue }, ...earlier].find((it) => it.schemes.some((s) => s.id === id))
    if (owner) refuse(`${owner.name} already has a scheme "${id}". Give it another name.`)
  }
  for (const { name, package: own } of spaces) {
    const other = earlier.find((it) => it.spaces.some((space) => space.name === name && space.package !== own))
    const owner = Object.hasOwn(builtInSpaces, name) ? "Leray" : other?.name
    if (owner) refuse(`${owner} already has a space "${name}". Give it another name.`)
  }
}

/** Loads the plugins that can be imported from a folder. */
export async function loadInstalled(folder = process.cwd()): Promise<Installed> {
  const plugins: InstalledPlugin[] = []
  const refused: Installed["refused"][number][] = []
  for (const found of findPlugins(folder)) {
    try {
      const plugin = await load(found)
      checkNames(plugin, plugins)
      plugins.push(plugin)
    } catch (thrown) {
      const reason = `The plugin ${found.name} is refused. ${(Object(thrown) as Partial<Error>).message ?? thrown}`
      refused.push({ package: found.name, reason })
    }
  }
  return { plugins, refused }
}
