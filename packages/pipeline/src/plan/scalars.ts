import type { CarriedScalar, History, Term, TermContext } from "@leray/core"
import { makeBalance } from "./balance.ts"

/** Gives each scalar of the flow its history and its balance. `terms` holds the terms of all equations. */
export function carryScalars(context: TermContext, terms: readonly Term[], carrier: History): CarriedScalar[] {
  return context.problem.scalars.map((problem) => {
    const layout = context.space.scalars![problem.name]
    const field = context.state.history(`scalar ${problem.name}`, layout, 1)
    const own = terms.filter((term) => term.form.row === layout)
    return {
      problem,
      field,
      balance: makeBalance(context, { field, carrier, terms: own, force: problem.source }, false),
    }
  })
}

/** Sets each scalar to its initial data. */
export function startScalars(scalars: readonly CarriedScalar[]): void {
  for (const { problem, field } of scalars) {
    field.layout.interpolate(problem.initial, 0, field.next)
    field.layout.constrain(field.next, 0)
    field.restart(0)
  }
}
