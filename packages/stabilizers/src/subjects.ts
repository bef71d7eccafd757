// Builds a stabilizer for every equation of a flow.

import { makeBuoyancy, makeReaction, scalarHistory, type ScalarProblem, type Term, type TermContext } from "@leray/core"
import { buildTerms } from "./build.ts"
import type { SubjectContext } from "./subject.ts"
import { isTracked, type CellScales, type StabilizerTerm } from "./term.ts"

function ofScalar(context: TermContext, scalar: ScalarProblem): SubjectContext {
  const { problem } = context
  const field = scalarHistory(context, scalar)
  // Stokes flow carries its scalars, though not itself.
  const equations = problem.advection ? "oseen" : "navier-stokes"
  return {
    ...context,
    problem: { ...problem, equations, viscosity: scalar.diffusivity, force: scalar.source },
    subject: { field, isScalar: true, fieldForce: makeReaction(context, scalar), prefix: `${field.name} ` },
  }
}

/** One context for the velocity, if that is solved for, and one for each scalar. */
export function subjectsOf(context: TermContext): SubjectContext[] {
  const { problem, space, state } = context
  const scalars = problem.scalars.map((scalar) => ofScalar(context, scalar))
  if (problem.equations === "transport") return scalars
  const field = state.history("velocity", space.velocity, 1)
  return [
    { ...context, subject: { field, isScalar: false, fieldForce: makeBuoyancy(context), prefix: "" } },
    ...scalars,
  ]
}

/** Where a scalar neither diffuses nor moves, τ would be infinite. It multiplies w = 0 there, so any value will do. */
function finiteAtRest(term: StabilizerTerm): StabilizerTerm {
  const { operator, weight } = term
  if (typeof weight === "number" || operator === "velocity-gradient") return term
  const moving = (cell: CellScales, speed: number): CellScales => ({ ...cell, speed, meanSpeed: speed })
  return { ...term, weight: (cell) => weight(cell.speed === 0 ? moving(cell, cell.topSpeed || 1) : cell) }
}

/** A fluid's loop does not iterate its scalars, so a projection that waits for it would lag, and be of first order. */
function withoutLoop(term: StabilizerTerm): StabilizerTerm {
  const { fluctuation } = term
  if (typeof fluctuation === "string" || fluctuation.timing === "lagged" || isTracked(term)) return term
  return { ...term, fluctuation: { ...fluctuation, timing: "implicit" } }
}

/** The terms of the stabilizer `owner`, in the equations of the velocity and of each scalar. */
export function buildForAll(context: TermContext, owner: string, terms: readonly StabilizerTerm[]): Term[] {
  const wouldLoseOrder = context.problem.equations !== "transport" && context.clock.formula.order > 1
  const ofScalars = wouldLoseOrder ? terms.map(withoutLoop) : terms
  return subjectsOf(context).flatMap((it) => {
    if (!it.subject.isScalar) return buildTerms(it, owner, terms)
    return buildTerms(it, owner, it.problem.viscosity === 0 ? ofScalars.map(finiteAtRest) : ofScalars)
  })
}
