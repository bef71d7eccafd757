// Finds the packages that have the field "leray" in their package.json, where Node would find them.

import { existsSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"

/** A package that says it is a plugin. */
export interface Found {
  readonly name: string
  readonly folder: string
  /** The field "leray", unchecked. */
  readonly field: unknown
}

function read(folder: string): Found[] {
  try {
    const { name, leray: field } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))
    return field === undefined ? [] : [{ name: String(name ?? folder), folder, field }]
  } catch {
    // A folder without a readable manifest is no package.
    return []
  }
}

function packagesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith("."))
    return names.sort().flatMap((name) => (name.startsWith("@") ? packagesIn(join(folder, name)) : join(folder, name)))
  } catch {
    return []
  }
}

function upwardsFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwardsFrom(dirname(folder))]
}

/** The package that holds `start`, and those in each `node_modules` from there up. Of equal names the nearest counts. */
export function findPlugins(start: string): Found[] {
  const folders = upwardsFrom(resolve(start))
  const own = folders.filter((folder) => existsSync(join(folder, "package.json"))).slice(0, 1)
  const all = [...own, ...folders.flatMap((folder) => packagesIn(join(folder, "node_modules")))].flatMap(read)
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index)
}
