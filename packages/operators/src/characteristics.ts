// The method of characteristics. Let ũ(s) be the level of time t − s, carried for the time s by ∂ₛw + (w·∇)w = 0. Then
// −dũ/ds = ∂u/∂t + (u·∇)u at s = 0, so a backward difference of the carried levels is the material derivative, to the
// formula's order and for any steps (Maday, Patera and Rønquist 1990; Minev 2001, (5)).

import {
  CompositionError,
  type History,
  type Paths,
  type TermContext,
  type TimeRule,
  type TimeFormula,
  type Vector,
} from "@leray/core"

type Search = Pick<Paths, "iterations" | "contraction">

/** Whether the equation holds at the new level alone. */
function isBackward(formula: TimeFormula): boolean {
  const { implicit, position } = formula.weights([1, 1, 1].slice(0, Math.max(formula.levels, 1)), 0)
  return !formula.steady && !formula.explicitForce && position === 1 && implicit.slice(1).every((it) => it === 0)
}

/** The levels of a substep are carried once, however often they are asked for. */
function carriedLevels(context: TermContext, history: History, search: Search): () => Vector {
  const { arena, clock, problem, space, state } = context
  const { iterations, contraction } = search
  const points = space.toolkit.quadratureValues!()
  const values = state.values(`carried ${history.name}`, points.size)
  // The new time and the leading weight of the substep that the values belong to.
  const last = state.values(`carried ${history.name}: time and weight`, 2)
  const accelerations = arena.vector(points.size)
  let madeAt = -1

  /** The material derivative of the substep before this one, if there was one. */
  function lastAcceleration(): Vector | undefined {
    if (last[1] === 0 || last[0] !== history.timeOf(1)) return undefined
    accelerations.set(values)
    const paths = {
      end: last[0],
      duration: 0,
      iterations: 0,
      contraction: 0,
      carrier: undefined,
      acceleration: undefined,
    }
    points.addCarried(history.past(1), paths, last[1], accelerations)
    return accelerations
  }

  return () => {
    if (madeAt === clock.tick) return values
    madeAt = clock.tick
    const { end, weights } = clock
    const acceleration = lastAcceleration()
    values.fill(0)
    weights.derivative.forEach((weight, level) => {
      if (level === 0 || weight === 0) return
      const duration = end - history.timeOf(level)
      const paths = { end, duration, iterations, contraction, carrier: problem.advection, acceleration }
      points.addCarried(history.past(level), paths, weight, values)
    })
    last[0] = end
    last[1] = weights.derivative[0]
    return values
  }
}

/** The time rule of convection along characteristics. All that ask for one history share its values. */
export function characteristicsRule(context: TermContext, search: Search): TimeRule {
  if (!isBackward(context.clock.formula)) {
    const cause = "Convection.characteristics() carries the past levels of a backward difference formula."
    throw new CompositionError({ message: `${cause} Use Time.bdf(2) or Time.euler(), or else Convection.skew().` })
  }
  const planned = new Map<History, () => Vector>()
  function past(history: History): () => Vector {
    if (!planned.has(history)) planned.set(history, carriedLevels(context, history, search))
    return planned.get(history)!
  }
  return { kind: "characteristics", past }
}
