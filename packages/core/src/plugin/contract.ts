import { CompositionError } from "../errors.ts"

/** The version of the plugin interfaces. It grows only with a change that can break a plugin. */
export const contractVersion = 1

/** Throws a `CompositionError` that names both versions, unless `builtFor` is the contract of this copy of Leray. */
export function checkContract(plugin: string, builtFor: number): void {
  if (builtFor === contractVersion) return
  const remedy = builtFor > contractVersion ? "Update Leray" : "Update the plugin, or use an older Leray"
  const versions = `version ${builtFor} of the plugin contract, but this copy of Leray has version ${contractVersion}`
  throw new CompositionError({ message: `${plugin} is built for ${versions}. ${remedy}.` })
}
