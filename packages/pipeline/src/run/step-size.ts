// Chooses each step: the user's fixed one, or the automatic one.

import { CompositionError, InputError, lazy, SolverError, type Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import type { ChangingData } from "./changing-data.ts"
import { makeDrive, type Drive } from "./drive.ts"
import { reactionStep } from "./scalar-steps.ts"
import { makeStepLimit } from "./step-limit.ts"

/** A step's size, and the time at which it ends. */
export interface Step {
  readonly size: number
  readonly end: number
}

/** Gives the next step, from the current speeds and the next time that an automatic step must land on. */
export type Stepper = (speeds: Speeds, target: number) => Step

/** Two times that differ by this share of a step are the same time. */
export const roundOff = 1e-6
/** A run takes at least this many automatic steps. */
export const leastSteps = 100
const mostSteps = 1e10
const mostGrowth = 1.2

/** The speeds after a time `span` under a drive. */
export function driven(now: Speeds, drive: Drive, span: number, spacing: number): Speeds {
  const gain = drive.acceleration * span
  return {
    speed: Math.max(now.speed, drive.speed) + gain * spacing,
    courant: Math.max(now.courant, drive.courant) + gain,
  }
}

/** The first step also resolves the slowest diffusive transient; the bound on growth carries that on. */
function viscousStart({ problem }: Plan): number {
  const diffusivity = Math.max(problem.viscosity, ...problem.scalars.map((scalar) => scalar.diffusivity))
  return Math.min(...problem.domain.size) ** 2 / (1000 * diffusivity)
}

/** Steps of one size. Their ends are multiples of it from where it was first taken, so that no round-off builds up. */
export function fixedSteps({ clock, state }: Plan, size: number): Stepper {
  // It is declared on first use, since a run that is resumed may have had the automatic step.
  const record = lazy(() => state.values("run/fixed step: size, first step and first time", 3))
  return () => {
    const since = record()
    const endOf = (steps: number): number => since[2] + (steps - since[1]) * size
    // A resumed run may have been given another size.
    if (since[0] !== size || endOf(clock.steps) !== clock.end) since.set([size, clock.steps, clock.end])
    return { size, end: endOf(clock.steps + 1) }
  }
}

/** One size for the whole run, for a formula that needs that: half the limit at the highest speed to expect. */
function constantSteps(plan: Plan, duration: number, data: ChangingData): Stepper {
  const { problem, space } = plan
  const { spacing } = space.scales
  const driveAt = makeDrive(plan)
  const limit = makeStepLimit(plan, duration)
  const start = { ...space.speeds(plan.velocity.past(1)) }
  const limits = Array.from({ length: 33 }, (_, k) => {
    const drive = driveAt((k / 32) * duration)
    // A force acts until the run ends or viscosity balances it, as it does in a channel of this width.
    const span = Math.min(duration, Math.min(...problem.domain.size) ** 2 / (8 * problem.viscosity))
    const resolving = data.resolving((k / 33) * duration, duration / leastSteps)
    // No constant step resolves a jump, so data may cost a hundred times the least number of steps, and no more.
    return Math.min(limit(driven(start, drive, span, spacing)) / 2, Math.max(resolving, duration / leastSteps ** 2))
  })
  const most = Math.min(viscousStart(plan), reactionStep(plan) / 2, ...limits)
  const own = duration / Math.max(leastSteps, Math.ceil(duration / most - 1e-9))
  // A resumed run keeps the size that it had chosen, if it had.
  const chosen = lazy(() => (plan.state.values("run/constant step", 1)[0] ||= own))
  const fixed = lazy(() => fixedSteps(plan, chosen()))
  return (speeds, target) => {
    const size = chosen()
    const largest = Math.min(limit(speeds), reactionStep(plan))
    if (size <= largest) return fixed()(speeds, target)
    const message =
      `The scheme needs a constant step, and the flow has outrun the automatic one (${size.toPrecision(3)}). ` +
      `Set dt well below ${largest.toPrecision(3)}.`
    throw new SolverError({ message, residuals: [] })
  }
}

/** The automatic step lands on every frame, so they must not be closer than any step may be. */
export function checkFrames(every: number, duration: number): void {
  if (every * mostSteps > duration) return
  const message = `output.every is ${every}, which makes more than 10¹⁰ frames up to t = ${duration}. Raise it.`
  throw new InputError({ message })
}

/** The automatic step of a run of this duration. `lastSize` gives the step before, or 0 at the start. */
export function automaticSteps(plan: Plan, duration: number, data: ChangingData, lastSize: () => number): Stepper {
  const { clock, space } = plan
  const driveAt = makeDrive(plan)
  const limit = makeStepLimit(plan, duration)
  if (limit({ speed: 0, courant: 0 }) === 0) {
    const message = "No step is stable: this time formula cannot take an explicit viscous term. Make it implicit."
    throw new CompositionError({ message })
  }
  if (clock.formula.constantStep) return constantSteps(plan, duration, data)

  /** The largest step up to `size` that obeys the limit at the speeds which that step will cause. */
  function allowed(speeds: Speeds, size: number): number {
    const drive = driveAt(clock.end + size)
    const limitAfter = (span: number): number => limit(driven(speeds, drive, span, space.scales.spacing))
    if (limitAfter(size) >= size) return size
    // The limit falls as the span grows, so the answer lies between these two. Geometric means close in on it.
    let low = limitAfter(size)
    let high = Math.min(size, limitAfter(low))
    while (high > 1.01 * low && low > 0) {
      const middle = Math.sqrt(low) * Math.sqrt(high)
      if (limitAfter(middle) >= middle) low = middle
      else high = middle
    }
    return low
  }

  /** Solvers factor again when the step changes, so it stays as it is while it is within a tenth of the limit. */
  function settle(largest: number, previous: number | undefined): number {
    if (previous === undefined || largest >= 1.1 * previous) return largest
    return largest >= previous * (1 - 1e-9) ? previous : 0.95 * largest
  }

  return (speeds, target) => {
    const previous = lastSize() || undefined
    const ceiling = Math.min(duration / leastSteps, previous === undefined ? viscousStart(plan) : mostGrowth * previous)
    const wanted = settle(data.resolving(clock.end, allowed(speeds, Math.min(ceiling, reactionStep(plan)))), previous)
    if (!(wanted >= ceiling || wanted * mostSteps > duration)) {
      const { speed } = driven(speeds, driveAt(clock.end + ceiling), ceiling, space.scales.spacing)
      const coming = speed > 2 * speeds.speed ? `, and data that is about to cause ${speed.toPrecision(3)}` : ""
      const reaction = reactionStep(plan) <= 1.1 * wanted ? ", because a reaction is so fast" : ""
      const message =
        `The automatic step has collapsed to ${wanted.toPrecision(3)}${reaction}, with speeds up to ` +
        `${speeds.speed.toPrecision(3)}${coming}. The end, at t = ${duration}, takes over 10¹⁰ such steps. ` +
        "Check until, the data and its units; refine the grid, or take an implicit scheme."
      throw new SolverError({ message, residuals: [] })
    }
    // Equal steps lead up to the target, so there is never a sliver.
    const count = Math.max(1, Math.ceil((target - clock.end) / wanted - 1e-9))
    const even = (target - clock.end) / count
    const size = previous !== undefined && Math.abs(even - previous) < 1e-9 * previous ? previous : even
    return { size, end: count === 1 ? target : clock.end + size }
  }
}
