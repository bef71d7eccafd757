import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"

/** The parts of a package.json that the rules read. */
export interface Manifest {
  readonly name: string
  readonly dependencies?: Readonly<Record<string, string>>
  readonly peerDependencies?: Readonly<Record<string, string>>
  readonly optionalDependencies?: Readonly<Record<string, string>>
  readonly bundleDependencies?: readonly string[]
  readonly nx?: { readonly tags?: readonly string[] }
}

/** A folder under `packages`. Paths are relative to the workspace. */
export interface Package {
  readonly folder: string
  readonly manifest: Manifest
  readonly tags: readonly string[]
  readonly imports: readonly { readonly file: string; readonly specifier: string }[]
}

/** The root package's manifest, and every package. */
export interface Workspace {
  readonly root: Manifest
  readonly packages: readonly Package[]
}

/** Reads a workspace. A folder with a project.json in place of a package.json holds the source of the root package. */
export function readWorkspace(directory: string): Workspace {
  const has = (path: string): boolean => existsSync(join(directory, path))
  const read = (path: string): string => readFileSync(join(directory, path), "utf8")
  const root: Manifest = JSON.parse(read("package.json"))

  function importsUnder(folder: string): Package["imports"] {
    const names = has(folder) ? readdirSync(join(directory, folder), { recursive: true, encoding: "utf8" }) : []
    const files = names.filter((name) => /\.[cm]?[jt]s$/.test(name)).map((name) => join(folder, name))
    return files.flatMap((file) => {
      const { importedFiles } = ts.preProcessFile(read(file), true, true)
      return importedFiles.map(({ fileName }) => ({ file, specifier: fileName }))
    })
  }

  const folders = readdirSync(join(directory, "packages")).map((name) => join("packages", name))
  const packages = folders.flatMap((folder): Package[] => {
    const imports = [...importsUnder(join(folder, "src")), ...importsUnder(join(folder, "bin"))]
    if (has(join(folder, "package.json"))) {
      const manifest: Manifest = JSON.parse(read(join(folder, "package.json")))
      return [{ folder, manifest, tags: manifest.nx?.tags ?? [], imports }]
    }
    if (!has(join(folder, "project.json"))) return []
    return [{ folder, manifest: root, tags: JSON.parse(read(join(folder, "project.json"))).tags ?? [], imports }]
  })
  return { root, packages }
}
