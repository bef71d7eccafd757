import type { DiscreteBalance, TermContext } from "@leray/core"
import { isLagged, type Equation, type ExplicitPart } from "./explicit.ts"

/**
 * The whole explicit update u ← u + δt (c₁ rⁿ + c₂ rⁿ⁻¹) in one pass of the space's fused kernel, if the equation
 * has that shape and the space has such a kernel. It must run just once in a substep, for it overwrites rⁿ⁻¹.
 */
export function fuseAdvance(
  context: TermContext,
  { field, terms, force, fieldForce, carrier, fuse }: Equation,
  explicit: ExplicitPart,
): DiscreteBalance["advance"] | undefined {
  const { clock, space, state } = context
  const { formula } = clock
  const { layout } = field
  const carriesItself = field === carrier
  const fits =
    layout.mass.identity &&
    formula.levels === 1 &&
    formula.extrapolationLevels <= 2 &&
    terms.every(
      (term) => term.treatment !== "implicit" && !(carriesItself && term.prescribed) && !isLagged(term, context),
    )
  const known = terms.filter((term) => !term.addToUpdate)
  const kernel = fits ? (carriesItself ? space.fuse?.(known) : fuse?.(known)) : undefined
  if (!kernel) return undefined

  const stored = state.vector(`${field.name} rate`, layout)
  const forceIsRate = (force ?? fieldForce ?? layout.addSideLoad) !== undefined && formula.explicitForce

  return (source, shift) => {
    const { derivative, extrapolation } = clock.weights
    const step = 1 / derivative[0]
    const newest = step * extrapolation[1]
    const older = step * (extrapolation[2] ?? 0)
    // A Runge–Kutta step starts afresh, so the rate of its last substep is never read.
    const keep = formula.extrapolationLevels > 1 && !(formula.explicitForce && clock.last)
    if (!carriesItself) for (const term of terms) term.carry?.(carrier.past(1), clock.start)
    kernel(field.past(1), newest, older, stored, keep, field.next)
    for (const term of terms) term.addToUpdate?.(field.past(1), newest, field.next, keep ? stored : undefined)
    if (forceIsRate) explicit.addForce(clock.start, newest, field.next)
    else explicit.addForce(clock.time, step, field.next)
    if (forceIsRate && keep) explicit.addForce(clock.start, 1, stored)
    source?.(step, field.next)
    layout.constrain(field.next, clock.end, shift)
    field.publish(clock.end)
  }
}
