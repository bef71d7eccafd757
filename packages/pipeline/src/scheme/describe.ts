import type { Phase, Plugin, StagePlugin } from "@leray/core"
import { checkClaims, mergeClaims, type Claims } from "./claims.ts"
import { compose, roleOf } from "./parts.ts"
import type { Scheme } from "./scheme.ts"

/** A plugin, as plain data. */
export interface PluginDescription {
  readonly id: string
  readonly kind: Plugin["kind"]
  /** The call that made it. */
  readonly label: string
  readonly package: string
  readonly summary: string
  readonly equations: readonly string[]
  readonly source?: string | undefined
}

/** A stage, with the stages inside it if it is a loop. */
export interface StageDescription extends PluginDescription {
  readonly children: readonly StageDescription[]
}

/** A part other than a stage. */
export interface PartDescription extends PluginDescription {
  /** `"space"`, `"time"`, `"convection"`, `"poisson solver"` and so on. */
  readonly role: string
  /** Whether it was filled in, and not given. */
  readonly default: boolean
}

/** A scheme as plain data, with its defaults filled in. */
export interface SchemeDescription {
  readonly id: string
  readonly source?: string | undefined
  readonly space: string
  readonly parts: readonly PartDescription[]
  readonly stages: Readonly<Record<Phase, readonly StageDescription[]>>
  /** How many steps the startup stages take. */
  readonly startupSteps: number
  readonly claims: Claims
  readonly unchecked?: string | undefined
}

function describePlugin(plugin: Plugin): PluginDescription {
  const { id, kind, label, summary, equations = [], source } = plugin
  return { id, kind, label, package: plugin.package, summary, equations, source }
}

function describeStage(stage: StagePlugin): StageDescription {
  return { ...describePlugin(stage), children: (stage.children ?? []).map(describeStage) }
}

/** What a scheme claims on its space. A later claim overrides an earlier one. */
export function claimsOf(scheme: Scheme): Claims {
  const all = scheme.claims.map((claims) => (typeof claims === "function" ? claims(scheme.space) : claims))
  all.forEach(checkClaims)
  return mergeClaims(all)
}

/** Describes a scheme: its parts, its stages in order with their equations, its claims and its source. */
export function describe(scheme: Scheme): SchemeDescription {
  const { space, assembly, time, terms, solvers, stages, startupSteps } = compose(scheme.space, scheme.parts)
  const given = ["space", ...scheme.parts.map(roleOf)]
  const part = (role: string, key: string, plugin: Plugin): PartDescription => ({
    role,
    ...describePlugin(plugin),
    default: !given.includes(key),
  })
  return {
    id: scheme.id,
    source: scheme.source,
    space: space.name,
    parts: [
      part("space", "space", space),
      ...(assembly ? [part("assembly", "assembly", assembly)] : []),
      ...(time ? [part("time", "time", time)] : []),
      ...terms.map((plugin) => part(plugin.role, `terms:${plugin.role}`, plugin)),
      ...Object.entries(solvers).map(([slot, plugin]) => part(`${slot} solver`, `solver:${slot}`, plugin)),
    ],
    stages: {
      initial: stages.initial.map(describeStage),
      startup: stages.startup.map(describeStage),
      step: stages.step.map(describeStage),
      output: stages.output.map(describeStage),
    },
    startupSteps,
    claims: claimsOf(scheme),
    unchecked: scheme.unchecked,
  }
}
