import { makeReaction, scalarHistory } from "@leray/core"
import type { CarriedScalar, History, ScalarLayout, StagePlugin, Term, TermContext } from "@leray/core"
import { flatten } from "../scheme/parts.ts"
import { makeBalance } from "./balance.ts"

/** Gives each scalar of the flow its history and its balance. `terms` holds the terms of all equations. */
export function carryScalars(
  context: TermContext,
  terms: readonly Term[],
  carrier: History,
  mayFuse: boolean,
): CarriedScalar[] {
  const system: TermContext["system"] = (slot, ...rest) =>
    context.system(slot === "momentum" ? "scalar" : slot, ...rest)
  return context.problem.scalars.map((problem) => {
    const field = scalarHistory(context, problem)
    const own = terms.filter((term) => term.form.row === field.layout)
    const equation = { field, carrier, terms: own, force: problem.source, fieldForce: makeReaction(context, problem) }
    const fuse: ScalarLayout["fuse"] = (known) => context.space.scalars![problem.name].fuse?.(known)
    return { problem, field, balance: makeBalance({ ...context, system }, { ...equation, fuse }, mayFuse) }
  })
}

/** Plans what ends a step of these stages: the advance of the scalars, by the new velocity, unless a stage does it. */
export function closingAdvance(scalars: readonly CarriedScalar[], stages: readonly StagePlugin[]): (() => void)[] {
  if (stages.length === 0 || flatten(stages).some(({ provides }) => provides?.includes("scalar-advance"))) return []
  return scalars.map(({ balance, field }) => balance.on(field).advance)
}

/** Sets each scalar to its initial data. */
export function startScalars(scalars: readonly CarriedScalar[]): void {
  for (const { problem, field } of scalars) {
    field.layout.interpolate(problem.initial, 0, field.next)
    field.layout.constrain(field.next, 0)
    field.restart(0)
  }
}
