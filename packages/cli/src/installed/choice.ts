// Turns the names on a command line into a choice among what is built in and what is installed.

import { InputError, type Plugin } from "@leray/core"
import { catalogue, parts, spaces, type Additions, type Choice } from "@leray/schemes"
import type { Installed } from "./load.ts"

/** The schemes and spaces of all plugins together. */
export function additionsOf({ plugins }: Installed): Additions {
  return { schemes: plugins.flatMap((it) => it.schemes), spaces: plugins.flatMap((it) => it.spaces) }
}

/** Throws an `InputError` with the reasons, if any plugin is refused. */
export function expectNoneRefused({ refused }: Installed, problem: string): void {
  if (refused.length > 0) throw new InputError({ message: [problem, ...refused.map((it) => it.reason)].join("\n") })
}

/** The first of the names that is neither built in nor among the additions. */
function unknownIn({ scheme, space }: Choice, more?: Additions): string | undefined {
  const ids = [...catalogue, ...(more?.schemes ?? [])].map(({ id }) => id)
  const names = [...Object.keys(spaces), ...(more?.spaces ?? []).map(({ name }) => name)]
  if (scheme !== undefined && !ids.includes(scheme)) return `scheme "${scheme}"`
  return space !== undefined && !names.includes(space) ? `space "${space}"` : undefined
}

const loadInstalled = async (): Promise<Installed> => (await import("./load.ts")).loadInstalled()

/** The choice of `--scheme` and `--space`. Plugins are looked for only if a name is not built in. */
export async function choiceOf({ scheme, space }: Pick<Choice, "scheme" | "space">): Promise<Choice> {
  if (!unknownIn({ scheme, space })) return { scheme, space }
  const installed = await loadInstalled()
  const additions = additionsOf(installed)
  const unknown = unknownIn({ scheme, space }, additions)
  const remedy = 'Take one from "leray list", or update or mend the plugin for the reason below.'
  const problem = `There is no ${unknown} but perhaps in a plugin that cannot be used. ${remedy}`
  if (unknown) expectNoneRefused(installed, problem)
  return { scheme, space, additions }
}

/** What a name stands for, if not for a scheme: a part by its id, or everything in a package. */
export async function findNamed(name: string): Promise<{ parts: readonly Plugin[]; schemes: string[] } | undefined> {
  if (!unknownIn({ scheme: name })) return undefined
  const installed = await loadInstalled()
  const { plugins, refused } = installed
  const problem = `${name} cannot be used. Update or mend that plugin for the reason below.`
  expectNoneRefused({ plugins, refused: refused.filter((it) => it.package === name) }, problem)
  const whole = plugins.find((plugin) => plugin.name === name)
  if (whole) return { parts: whole.parts, schemes: whole.schemes.map(({ id }) => id) }
  const found = [...parts(), ...plugins.flatMap((plugin) => plugin.parts)].filter(({ id }) => id === name)
  const schemes = unknownIn({ scheme: name }, additionsOf(installed)) ? [] : [name]
  return found.length > 0 ? { parts: found, schemes } : undefined
}
