// Subscales with a history of their own (Codina 2002, §3). With F R what a term keeps of its operator, they obey
// ∂ũ/∂t + ũ/τ = −F R at each quadrature point. The time formula, with the weights a (derivative) and b (implicit),
// gives their value s = Σ bⱼ ũⱼ where the equations hold:
//
//     s = τₜ (m − F R),    1/τₜ = σ + 1/τ,    σ = a₀/b₀,    m = Σ (σ bⱼ − aⱼ) ũⱼ,  j ≥ 1.
//
// Explicit subscales decay at level n, so 1/τₜ = σ, and m loses ũⁿ/τ. The equations get −(s, the test operator).

import { CompositionError, type Clock, type PointOperand, type ValuesAtPoints, type Source } from "@leray/core"
import type { Vector } from "@leray/core"
import type { Pairing } from "./operands.ts"
import type { Projection } from "./projection.ts"
import type { SubjectContext } from "./subject.ts"
import { isResidual, type CellScales, type StabilizerTerm, type StabilizerWeight } from "./term.ts"
import type { Weighted } from "./weights.ts"

/** The subscale of one term. */
export interface Subscale {
  /** What its past puts on the right side of a test operand's equation: (τₜ m, test). */
  known(test: PointOperand): Source
  /** The same for (∂ũ/∂t, v), which is (m − σ τₜ m, v). */
  readonly knownOfRate: Source
  /** values += s for the newest fields or, before there are any, ũⁿ. */
  addNewest(values: Vector): void
  /** Makes ũⁿ⁺¹ the newest past level. */
  finish(): void
}

/** What a subscale is made of. */
export interface SubscaleParts {
  /** The name of its state. */
  readonly name: string
  readonly term: StabilizerTerm
  /** τₜ */
  readonly weight: StabilizerWeight
  readonly weighted: Weighted
  readonly pairing: Pairing
  readonly projection: Projection | undefined
}

/** Whether a term's subscale has a time derivative. A steady formula drops it. */
export const remembers = ({ subscales = "quasi-static" }: StabilizerTerm, { formula }: Clock): boolean =>
  subscales !== "quasi-static" && !formula.steady

/** σ */
export const rateOf = ({ weights }: Clock): number => weights.derivative[0] / weights.implicit[0]

/** The value of a weight in a cell. */
export const weightIn = (weight: StabilizerWeight, cell: CellScales): number =>
  typeof weight === "number" ? weight : weight(cell)

/** τₜ, the weight that a term has in the system of a step (eq. 57). */
export function stepWeight(owner: string, term: StabilizerTerm, clock: Clock): StabilizerWeight {
  if (!remembers(term, clock)) return term.weight
  if (clock.weights.implicit[0] === 0) {
    const cause = `${owner}: ${term.subscales} subscales need a time formula whose every step is implicit.`
    throw new CompositionError({ message: `${cause} Use Time.bdf(2) or Time.theta(), or "quasi-static" subscales.` })
  }
  return (cell) => {
    const tau = weightIn(term.weight, cell)
    // A weight that is not valid is passed on, to be reported.
    if (!(tau > 0 && tau < Infinity)) return tau
    return 1 / (rateOf(clock) + (term.subscales === "explicit" ? 0 : 1 / tau))
  }
}

/** The values at the quadrature points of these forms. */
export function valuesOf({ forms }: Pick<Weighted, "forms">): ValuesAtPoints {
  if (forms.values) return forms.values
  const cause = "Subscales that are tracked, or that carry the flow, are kept at quadrature points."
  throw new CompositionError({ message: `${cause} This assembly has none. Use "quasi-static" subscales.` })
}

/** Plans a subscale. It starts from zero. */
export function makeSubscale(context: SubjectContext, parts: SubscaleParts): Subscale {
  const { arena, clock, problem, space, state, vectors } = context
  const { name, term, weighted, pairing, projection } = parts
  const { field, fieldForce } = context.subject
  const { layout } = field
  const points = valuesOf(weighted)
  const size = points.count * layout.reader.components
  const hasMemory = remembers(term, clock)
  const depth = hasMemory ? clock.formula.levels : 1
  const stored = state.values(name, depth * size)
  const levels = Array.from({ length: depth }, (_, j) => stored.subarray(j * size, (j + 1) * size))
  const [value, work] = [arena.vector(size), arena.vector(size)]
  const tau = weighted.weights(parts.weight)
  const pressure = state.history("pressure", space.pressure, 1)
  const combined = state.scratch("subscale's field", layout)
  const ofValue: PointOperand = { layout, take: "value" }
  const inverse = (cell: CellScales): number => (weightIn(term.weight, cell) > 0 ? 1 / weightIn(term.weight, cell) : 0)
  const decay = hasMemory && term.subscales === "explicit" ? weighted.weights(inverse) : undefined

  /** value = m. A weighted projection takes its part out of m too, which keeps s orthogonal however τ varies. */
  function setMemory(): void {
    value.fill(0)
    if (!hasMemory) return
    const { derivative, implicit } = clock.weights
    levels.forEach((level, j) => {
      vectors.add(value, rateOf(clock) * (implicit[j + 1] ?? 0) - (derivative[j + 1] ?? 0), level)
    })
    if (decay) {
      work.set(levels[0])
      points.weigh(decay, work)
      vectors.add(value, -1, work)
    }
    if (!projection?.isOrthogonal) return
    work.set(value)
    points.weigh(tau, work)
    const part = projection.solve((load) => points.addLoad(projection.value, work, 1, load))
    points.add(projection.value, part, -1, value)
  }

  /** value = s */
  function setNewest(): void {
    setMemory()
    field.combine(clock.weights.implicit, combined())
    const newest = pressure.published ? pressure.next : pressure.past(1)
    for (const trial of pairing.trials) points.add(trial, trial.layout === layout ? combined() : newest, -1, value)
    if (projection) points.add(projection.value, projection.field(), 1, value)
    if (isResidual(term.operator)) {
      field.combine(clock.weights.derivative, combined())
      points.add(ofValue, combined(), -1, value)
      if (problem.force) points.addData(problem.force, clock.time, 1, value)
      if (fieldForce) points.add(ofValue, fieldForce(clock.time), 1, value)
    }
    points.weigh(tau, value)
  }

  return {
    known: (test) => (scale, load) => {
      setMemory()
      points.weigh(tau, value)
      points.addLoad(test, value, scale, load)
    },
    knownOfRate(scale, load) {
      setMemory()
      work.set(value)
      points.weigh(tau, work)
      vectors.add(value, -rateOf(clock), work)
      points.addLoad(ofValue, value, scale, load)
    },
    addNewest(values) {
      if (field.published) setNewest()
      vectors.add(values, 1, field.published ? value : levels[0])
    },
    finish() {
      if (!field.published) return
      setNewest()
      const [share, ...past] = hasMemory ? clock.weights.implicit : [1]
      past.forEach((weight, j) => vectors.add(value, -weight, levels[j]))
      stored.copyWithin(size, 0, stored.length - size)
      vectors.scale(levels[0], 1 / share, value)
    },
  }
}
