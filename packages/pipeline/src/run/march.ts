// The synchronous part of a run: one step after another, until an end or a frame is due.

import { lazy, SolverError, type Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import { endTime, type Simulation } from "../simulation.ts"
import { watchData } from "./changing-data.ts"
import { makeDrive } from "./drive.ts"
import { makeMedian } from "./median.ts"
import { watchScalars } from "./scalar-steps.ts"
import { makeStepLimit } from "./step-limit.ts"
import { automaticSteps, fixedSteps, roundOff } from "./step-size.ts"

/** Takes the steps of a simulation. */
export interface March {
  /** Takes one step, and tells whether fields are due. Throws a `PluginError` if the run cannot go on. */
  step(): boolean
  /** How the run has ended, if it has. */
  readonly outcome: "finished" | "steady" | undefined
  /** The size of the last step. */
  readonly size: number
  /** The relative residual, for a steady scheme. */
  readonly residual?: number
  /** Whether the velocity and the scalars are still made of numbers. */
  readonly finite: boolean
  /** Why the steps so far may have given a wrong result. */
  warnings?(): string[]
  /** The median wall-clock time of a step. */
  secondsPerStep(): number
}

/** A speed below this share of the highest so far, or of what the forces alone would cause, is the error of the solvers. */
const restShare = 1e-10

/** The limit of the step errs on the safe side, but not by this factor. */
const riskyExcess = 10

function stop(message: string): never {
  throw new SolverError({ message, residuals: [] })
}

/** Prepares the steps of a simulation on its plan. */
export function makeMarch(plan: Plan, simulation: Simulation): March {
  const { clock, problem, space, velocity } = plan
  const { dt, until } = simulation
  const duration = endTime(simulation)
  const every = simulation.output.every ?? Infinity
  const data = lazy(() => watchData(problem, duration))
  const nextStep = dt === undefined ? automaticSteps(plan, duration, data()) : fixedSteps(plan, dt)
  const before = plan.state.scratch("before the step", space.velocity)
  const seconds = makeMedian()
  const speeds: Speeds = { ...space.speeds(velocity.past(1)) }
  const scalars = watchScalars(plan)
  const drive = lazy(() => makeDrive(plan))
  let frameTime = every
  let topCourant = speeds.courant

  /** Whether the motion has died away, or the pressure balances the forces. What velocity is left is then noise. */
  function isAtRest(): boolean {
    topCourant = Math.max(topCourant, speeds.courant)
    const { speed, acceleration } = drive()(clock.end)
    return speed === 0 && speeds.courant < restShare * Math.max(topCourant, acceleration * clock.end)
  }

  /** ‖uⁿ⁺¹ − uⁿ‖ / ‖uⁿ⁺¹‖ × (L/U) / δt */
  function unsteadiness(): number {
    const current = velocity.past(1)
    plan.vectors.add(before(), -1, current)
    const change = space.velocity.inner(before(), before())
    if (change === 0 || isAtRest()) return 0
    const relative = Math.sqrt(change / space.velocity.inner(current, current))
    const measure = (relative * problem.length) / (speeds.speed * march.size)
    // A run that blows up has such speeds that the measure is tiny, although each step changes everything.
    return relative > 0.1 ? Math.max(measure, relative) : measure
  }

  function checkFinite(): void {
    const broken = Number.isFinite(speeds.speed + speeds.courant) ? scalars.broken() : "velocity"
    march.finite = broken === undefined
    if (march.finite) return
    const remedy = dt === undefined ? "Check the data, or refine the grid." : "Take a smaller dt, or leave it out."
    stop(
      `The ${broken === "velocity" ? broken : `scalar ${broken}`} has become NaN or infinite: the run is unstable. ${remedy}`,
    )
  }

  function checkEnd(): void {
    const atEnd = clock.end >= duration - roundOff * march.size
    if (typeof until === "number") {
      if (atEnd) march.outcome = "finished"
      return
    }
    const speed = problem.equations === "transport" ? drive()(clock.end).speed : speeds.speed
    const measure = Math.max(unsteadiness(), scalars.unsteadiness(speed, march.size))
    if (measure < until.steady && !data().unsettled(clock.end, until.steady)) march.outcome = "steady"
    else if (atEnd) {
      const reached = `it still changes by ${measure.toPrecision(3)}, against a tolerance of ${until.steady}`
      stop(`The flow is not steady: ${reached}. Raise until.latest, or give an end time if it never settles.`)
    }
  }

  function step(): boolean {
    const started = performance.now()
    const { size, end } = nextStep(speeds, frameTime < duration * (1 - 1e-12) ? frameTime : duration)
    march.size = size
    if (typeof until === "object") {
      before().set(velocity.past(1))
      scalars.remember()
    }
    plan.step(size, end)
    Object.assign(speeds, space.speeds(velocity.past(1)))
    seconds.add((performance.now() - started) / 1000)
    checkFinite()
    checkEnd()
    const reached = clock.end + roundOff * size
    if (reached < frameTime) return false
    frameTime = (Math.floor(reached / every) + 1) * every
    return true
  }

  /** A run that is unstable can end before its numbers overflow. */
  function warnings(): string[] {
    if (dt === undefined || !march.finite || plan.momentum.terms.every((term) => term.treatment === "implicit"))
      return []
    const limit = makeStepLimit(plan, duration)(speeds)
    if (dt < riskyExcess * limit) return []
    return [
      `dt is ${dt}, and the explicit terms are sure to be stable only up to ${limit.toPrecision(2)} at the last speeds, ` +
        `which reach ${speeds.speed.toPrecision(3)}. The run may have blown up: take a smaller dt, or leave it out.`,
    ]
  }

  const march = {
    step,
    warnings,
    outcome: undefined as March["outcome"],
    size: 0,
    finite: true,
    secondsPerStep: seconds.value,
  }
  return march
}
