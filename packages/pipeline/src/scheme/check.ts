// The checks of a composition at run time. `verdict.ts` makes the same checks as types.

import { CompositionError, type Flow, type Needs, type Rules, type StagePlugin } from "@leray/core"
import { fluidsObjection } from "./fluids.ts"
import { holdingObjection } from "./holding.ts"
import { compose, flatten, pluginsOf, roleOf } from "./parts.ts"
import { scalarObjection } from "./scalars.ts"
import type { Scheme } from "./scheme.ts"
import { noStep, noTime, type Objections, type Passing, type Placed } from "./verdict.ts"

/** The scheme if it is valid, and otherwise the sentence that says why not, which `tsc` then shows. */
export type Valid<Space extends Rules, Parts extends Placed> = [Objections<Space, Parts>] extends [never]
  ? Scheme<Space, Parts>
  : Objections<Space, Parts>

const passing: readonly string[] = ["stages:initial", "stages:startup"] satisfies Passing[]

function unmet(needs: Needs | undefined, capabilities: ReadonlySet<string>): string[] {
  return Object.entries(needs ?? {}).flatMap(([capability, message]) => (capabilities.has(capability) ? [] : message))
}

function met(needs: Needs | undefined, capabilities: ReadonlySet<string>): string[] {
  return Object.entries(needs ?? {}).flatMap(([capability, message]) => (capabilities.has(capability) ? message : []))
}

function outOfOrder(stages: readonly StagePlugin[]): string[] {
  const before = new Set<string>()
  return flatten(stages).flatMap((stage) => {
    const messages = unmet(stage.after, before)
    for (const capability of stage.provides ?? []) before.add(capability)
    return messages
  })
}

/** A space must say that it has these conditions, or it might take them for an outflow and for free slip. */
function unknownSides(flow: Flow, space: string, capabilities: ReadonlySet<string>): string[] {
  return Object.entries(flow.boundaries).flatMap(([side, it]) => {
    const needed = it.kind === "traction" ? "traction" : it.kind === "slip" && it.friction ? "friction" : undefined
    if (needed === undefined || capabilities.has(needed)) return []
    return `${space} cannot impose the ${needed} of side ${side}: it has no term for it. Use finite elements, such as Fem.p2p1().`
  })
}

/** Why a scheme is refused, in general or for one flow. It is empty if the scheme is valid. */
export function objections(scheme: Scheme, flow?: Flow): string[] {
  const { space, parts, time, stages } = compose(scheme.space, scheme.parts)
  const plugins = [space, ...parts.flatMap(pluginsOf)]
  const lasting = [space, ...parts.filter((part) => !passing.includes(roleOf(part))).flatMap(pluginsOf)]
  const capabilities = new Set(lasting.flatMap((plugin) => plugin.provides ?? []))
  // This comes first, so that no plugin is asked about a kind of flow that it does not know.
  const aboutScalars = flow && scalarObjection(flow, capabilities)
  if (aboutScalars) return [aboutScalars]
  const aboutFluids = flow && fluidsObjection(flow, capabilities)
  if (aboutFluids) return [aboutFluids]
  if (flow?.axisymmetric && !capabilities.has("axisymmetric")) {
    return [`${space.label} cannot compute axisymmetric flow. Use continuous finite elements, such as Fem.p2p1().`]
  }
  const aboutHolding = flow && holdingObjection(flow, space.label, capabilities)
  if (aboutHolding) return [aboutHolding]
  const aboutSides = flow ? unknownSides(flow, space.label, capabilities) : []
  if (aboutSides.length > 0) return aboutSides
  const unsafe = plugins.flatMap((plugin) => [
    ...unmet(plugin.safeWith, capabilities),
    ...met(plugin.unsafeWith, capabilities),
    ...[(flow && plugin.unsafeFor?.(flow)) ?? []].flat(),
  ])
  const groups = [
    time ? [] : [noTime],
    stages.step.length > 0 ? [] : [noStep],
    plugins.flatMap((plugin) => met(plugin.excludes, capabilities).slice(0, 1)),
    Object.values(stages).flatMap(outOfOrder),
    plugins.flatMap((plugin) => unmet(plugin.requires, capabilities)),
    plugins.flatMap((plugin) => (flow && plugin.refuses?.(flow)) ?? []),
    scheme.unchecked ? [] : unsafe.map((message) => `${message} To study it anyway, add Scheme.unchecked("why").`),
  ]
  return [...new Set(groups.find((group) => group.length > 0))]
}

/** What the parts of a valid scheme have to say against its results for a flow. */
export function warningsOf(scheme: Scheme, flow: Flow): string[] {
  const { space, parts } = compose(scheme.space, scheme.parts)
  return [...new Set([space, ...parts.flatMap(pluginsOf)].flatMap((plugin) => plugin.warns?.(flow) ?? []))]
}

/** Gives the scheme back if it is valid, for the flow if one is given. If not, `tsc` objects and this throws. */
export function check<Space extends Rules, Parts extends Placed>(
  scheme: Valid<Space, Parts>,
  flow?: Flow,
): Scheme<Space, Parts> {
  const given = scheme as Scheme<Space, Parts>
  const reasons = objections(given, flow)
  if (reasons.length === 0) return given
  const message = `Scheme "${given.id}" on ${given.space.label} is refused. ${reasons.join(" ")}`
  throw new CompositionError({ message })
}
