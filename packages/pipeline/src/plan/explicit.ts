// The part of a balance that is known before a substep: the force and the explicit terms.

import { onNewTime } from "@leray/core"
import type { FieldForce, History, Sampler, ScalarLayout, Term, TermContext, Vector } from "@leray/core"

/** M du/dt + Σ terms = force, for the field of a history. */
export interface Equation {
  readonly field: History
  readonly terms: readonly Term[]
  readonly force: Sampler | undefined
  /** A further force that depends on the scalars: buoyancy, or a reaction. */
  readonly fieldForce?: FieldForce | undefined
  /** For a scalar: where its fused kernel comes from. */
  readonly fuse?: ScalarLayout["fuse"]
  /** The velocity that carries the terms. */
  readonly carrier: History
  /** The flow's terms that have the pressure as their row or their column. They are carried along with `terms`. */
  readonly others?: readonly Term[] | undefined
}

/** What is known of a balance. */
export interface ExplicitPart {
  /** load += scale (f, v) and what the sides give, at a time. */
  addForce(time: number, scale: number, load: Vector): void
  /** load = the force less the explicit terms, as the formula weights them in this substep. */
  setLoad(load: Vector): void
}

/** load += scale Σ terms, for one field and its carrier. */
export function addTerms(
  terms: readonly Term[],
  at: { readonly field: Vector; readonly carrier: Vector; readonly time: number },
  scale: number,
  load: Vector,
): void {
  for (const term of terms) {
    term.carry?.(at.carrier, at.time)
    term.form.add(at.field, scale * term.weight, load)
    term.known?.(-scale * term.weight, load)
  }
}

/** Whether a term is taken at level n alone, because the formula has no rule for it. */
export function isLagged(term: Term, { clock }: TermContext): boolean {
  return term.treatment === "explicit" && !clock.formula.explicitRule
}

const gaussPoints = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)]

/** Plans the known part of an equation. */
export function makeExplicitPart(context: TermContext, equation: Equation): ExplicitPart {
  const { field, terms, force, fieldForce, carrier } = equation
  const { clock, state, vectors } = context
  const { layout } = field
  const { averaged, explicitForce, extrapolationLevels, meanForce } = clock.formula
  const lagged = terms.filter((term) => isLagged(term, context))
  const extrapolated = terms.filter((term) => term.treatment !== "implicit" && !lagged.includes(term))
  const hasRates = extrapolated.length > 0 || (explicitForce && (force || fieldForce || layout.addSideLoad))
  const rates = hasRates ? state.history(`${field.name} rate`, layout, extrapolationLevels - 1) : undefined

  const forceLoad = state.scratch("force", layout)
  const { load: loadOf = (it, ...rest) => it.load(...rest) } = context.space.toolkit
  const loadForce = force && onNewTime([force], (time) => loadOf(layout, force, time, forceLoad()))

  function addForce(time: number, scale: number, load: Vector): void {
    layout.addSideLoad?.(time, scale, load)
    if (fieldForce?.addTo && layout.mass.identity) fieldForce.addTo(time, scale, load)
    else if (fieldForce) layout.mass.add(fieldForce(time), scale, load)
    if (!loadForce) return
    loadForce(time)
    vectors.add(load, scale, forceLoad())
  }

  const mean = state.scratch("mean force", layout)
  let meanAt = NaN

  /** By Gauss's two points, and once for all the passes of a loop if it is only data. */
  function addMeanForce(load: Vector): void {
    if (meanAt !== clock.tick || fieldForce) {
      mean().fill(0)
      for (const position of gaussPoints) addForce(clock.start + position * clock.size, 0.5, mean())
    }
    meanAt = clock.tick
    vectors.add(load, 1, mean())
  }

  function setLoad(load: Vector): void {
    const levelN = { field: field.past(1), carrier: carrier.past(1), time: clock.start }
    if (rates && !rates.published) {
      rates.next.fill(0)
      addTerms(extrapolated, levelN, -1, rates.next)
      if (explicitForce) addForce(clock.start, 1, rates.next)
      rates.publish(clock.start)
    }
    // The newest rate belongs to level n, so its weights start one further on.
    if (rates) rates.combine(clock.weights.extrapolation.slice(1), load)
    else load.fill(0)
    addTerms(lagged, levelN, -1, load)
    if (averaged) {
      const [newest, last] = clock.weights.implicit
      if (last !== 0) addForce(clock.start, last, load)
      addForce(clock.end, newest, load)
    } else if (meanForce) addMeanForce(load)
    else if (!explicitForce) addForce(clock.time, 1, load)
  }

  return { addForce, setLoad }
}
