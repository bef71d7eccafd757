import { isBuiltin } from "node:module"
import { dirname, join, sep } from "node:path"
import type { Manifest, Package, Workspace } from "./workspace.ts"

/** From the bottom up. A package names its layer by the nx tag `layer:NAME`. */
const layers = ["numerics", "contracts", "language", "plugins", "catalogue", "front", "entry"]

/** Below the front layer everything runs in a browser too, but for these. */
const mayUseNode = ["@leray/conformance", "@leray/mpi"]

const levelOf = ({ tags }: Package): number => layers.findIndex((layer) => tags.includes(`layer:${layer}`))

function declared(manifest: Manifest): string[] {
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies, ...manifest.optionalDependencies })
}

function* checkImports(own: Package): Generator<string> {
  for (const { file, specifier } of own.imports) {
    if (specifier.startsWith(".")) {
      const staysInside = join(dirname(file), specifier).startsWith(own.folder + sep)
      if (!staysInside) yield `${file} imports ${specifier}, outside its package. Import a package by its name.`
    } else if (isBuiltin(specifier)) {
      if (levelOf(own) >= layers.indexOf("front") || mayUseNode.includes(own.manifest.name)) continue
      yield `${file} imports ${specifier}, but packages below the front layer must run in a browser.`
    } else {
      const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)![0]
      if (name === own.manifest.name || declared(own.manifest).includes(name)) continue
      yield `${file} imports ${name}, which is not a dependency of ${own.manifest.name}.`
    }
  }
}

function* checkDirections(packages: readonly Package[]): Generator<string> {
  const below = (own: Package): Package[] => {
    return packages.filter((other) => declared(own.manifest).includes(other.manifest.name))
  }
  const label = (own: Package): string => `${own.manifest.name} (${layers[levelOf(own)]})`
  const visited = new Set<Package>()

  function* visit(own: Package, path: readonly Package[]): Generator<string> {
    if (path.includes(own)) {
      const cycle = [...path.slice(path.indexOf(own)), own].map(({ manifest }) => manifest.name)
      yield `These packages form a cycle: ${cycle.join(" → ")}.`
    }
    if (visited.has(own)) return
    visited.add(own)
    for (const other of below(own)) {
      if (levelOf(other) > levelOf(own)) yield `${label(own)} depends on ${label(other)}, which is in a higher layer.`
      yield* visit(other, [...path, own])
    }
  }
  for (const own of packages) yield* visit(own, [])
}

/** The root package carries all the others, so that it installs from a tarball or a git URL. */
function* checkRoot({ root, packages }: Workspace): Generator<string> {
  for (const { manifest } of packages.filter((own) => own.manifest !== root)) {
    const missing = `${manifest.name} is missing from the root package's`
    if (!root.dependencies?.[manifest.name]) yield `${missing} dependencies.`
    if (!root.bundleDependencies?.includes(manifest.name)) yield `${missing} bundleDependencies.`
  }
}

/** Each way in which a workspace breaks the layer rule, as a sentence. */
export function violations(workspace: Workspace): string[] {
  const { packages } = workspace
  const untagged = packages.filter((own) => levelOf(own) < 0)
  if (untagged.length > 0) {
    return untagged.map(({ folder }) => `${folder} needs an nx tag layer:NAME, with one of ${layers.join(", ")}.`)
  }
  return [...packages.flatMap((own) => [...checkImports(own)]), ...checkDirections(packages), ...checkRoot(workspace)]
}
