import type { OperatorPlugin, Part, Phase, Plugin, SolverPlugin, SolverSlot } from "@leray/core"
import type { AssemblyPlugin, SpacePlugin, StabilizerPlugin, StagePlugin, TimePlugin } from "@leray/core"

/** A part replaces the one with the same role. */
export function roleOf(part: Part): string {
  if ("assembly" in part) return "assembly"
  if ("time" in part) return "time"
  if ("terms" in part) return `terms:${part.terms.role}`
  return "slot" in part ? `solver:${part.slot}` : `stages:${part.phase}`
}

/** The stages of a list and of its loops, each loop after what it holds. */
export function flatten(stages: readonly StagePlugin[]): StagePlugin[] {
  return stages.flatMap((stage) => [...flatten(stage.children ?? []), stage])
}

/** The plugins of a part. */
export function pluginsOf(part: Part): readonly Plugin[] {
  if ("assembly" in part) return [part.assembly]
  if ("time" in part) return [part.time]
  if ("terms" in part) return [part.terms]
  return "slot" in part ? [part.solver] : flatten(part.stages)
}

/** A scheme's parts with the defaults filled in, sorted by what they are. */
export interface Composition {
  readonly space: SpacePlugin
  readonly parts: readonly Part[]
  readonly assembly: AssemblyPlugin | undefined
  readonly time: TimePlugin | undefined
  readonly terms: readonly (OperatorPlugin | StabilizerPlugin)[]
  readonly solvers: Partial<Record<SolverSlot, SolverPlugin>>
  readonly stages: Readonly<Record<Phase, readonly StagePlugin[]>>
  /** How many steps the startup stages take. */
  readonly startupSteps: number
}

/** Fills in the defaults. Those of the given parts win over those of the space. */
export function compose(space: SpacePlugin, given: readonly Part[]): Composition {
  const byRole = new Map(given.map((part) => [roleOf(part), part]))
  for (const plugin of [...given.flatMap(pluginsOf), space]) {
    for (const part of plugin.defaults ?? []) if (!byRole.has(roleOf(part))) byRole.set(roleOf(part), part)
  }
  // Terms are summed in the order of their roles, so the order of the lines cannot change a result's last bits.
  const parts = [...byRole.keys()].sort().map((role) => byRole.get(role)!)
  const lists = parts.filter((part) => "phase" in part)
  const stagesOf = (phase: Phase): readonly StagePlugin[] => lists.find((list) => list.phase === phase)?.stages ?? []
  return {
    space,
    parts,
    assembly: parts.find((part) => "assembly" in part)?.assembly,
    time: parts.find((part) => "time" in part)?.time,
    terms: parts.filter((part) => "terms" in part).map((part) => part.terms),
    solvers: Object.fromEntries(parts.filter((part) => "slot" in part).map((part) => [part.slot, part.solver])),
    stages: {
      initial: stagesOf("initial"),
      startup: stagesOf("startup"),
      step: stagesOf("step"),
      output: stagesOf("output"),
    },
    startupSteps: lists.find((list) => list.phase === "startup")?.steps ?? 0,
  }
}
