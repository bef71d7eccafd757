// What stabilizers add besides the diagonal blocks: D u + B u + C p = g in continuity, and E p in momentum.

import { levelWeights, type History, type StageContext, type Term, type Vector } from "@leray/core"

/** The weight with which a coupling term acts on the new level. */
export function couplingWeight({ clock, space }: StageContext, term: Term): number {
  return term.form.column === space.velocity ? term.weight * levelWeights(term, clock.weights)[0] : term.weight
}

/** Whether a term acts on a difference in time, as the inertia in a stabilizer's residual does. */
export function isRate({ clock }: StageContext, term: Term): boolean {
  const weights = levelWeights(term, clock.weights)
  return Math.abs(weights.reduce((sum, weight) => sum + weight, 0)) <= 1e-9 * Math.abs(weights[0])
}

/** The velocity's part of the stabilized continuity equation. */
export interface ContinuityCoupling {
  /** g, less the past levels of B u. It is kept until the next call of `update`. */
  known(): Vector
  update(): void
  /** load += scale B u, for the new level. */
  addNew(scale: number, load: Vector): void
}

/**
 * Plans it for the velocity of a history. There is none unless a stabilizer has such terms. With `lagged`, B acts on
 * that field, and only its rates of change act on the history.
 */
export function continuityCoupling(
  context: StageContext,
  velocity: History,
  lagged?: () => Vector,
): ContinuityCoupling | undefined {
  const { clock, continuity, coupling, space, state } = context
  const terms = coupling.filter((term) => term.form.row === space.pressure)
  const sources = [...continuity, ...terms].filter((term) => term.known)
  if (terms.length + sources.length === 0) return undefined
  const known = state.scratch("stabilizers' right side", space.pressure)
  const past = state.scratch("past", space.velocity)
  const isLagged = (term: Term): boolean => lagged !== undefined && !isRate(context, term)
  return {
    known,
    update() {
      known().fill(0)
      for (const term of sources) term.known!(term.weight, known())
      for (const term of terms) {
        const levels = levelWeights(term, clock.weights).with(0, 0)
        if (isLagged(term) || levels.every((weight) => weight === 0)) continue
        velocity.combine(levels, past())
        term.form.add(past(), -term.weight, known())
      }
    },
    addNew(scale, load) {
      for (const term of terms) {
        if (isLagged(term)) term.form.add(lagged!(), scale * term.weight, load)
        else term.form.add(velocity.next, scale * couplingWeight(context, term), load)
      }
    },
  }
}
