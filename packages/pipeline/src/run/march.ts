// The synchronous part of a run: one step after another, until an end or a frame is due.

import { InputError, lazy, restSpeed, SolverError, type Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import { endTime, type Simulation } from "../simulation.ts"
import { watchBlowUp } from "./blow-up.ts"
import { watchData } from "./changing-data.ts"
import { leniently, makeDrive, type Drive } from "./drive.ts"
import { adviseOnStep } from "./fixed-step.ts"
import { watchInterface } from "./interface.ts"
import { warnOfLeak } from "./leak.ts"
import { makeMedian, type Median } from "./median.ts"
import { watchScalars } from "./scalar-steps.ts"
import { watchSpeed } from "./speed-warnings.ts"
import { automaticSteps, checkFrames, fixedSteps, roundOff } from "./step-size.ts"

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
  /** False within a step that has failed, and once the fields have blown up. */
  readonly isWhole: boolean
  /** The wall-clock times of the steps. */
  readonly seconds: Median
  /** After a failure: the number of steps after which the state was last good. */
  goodStep(): number
  /**
   * Takes note that the plan has got the state of a checkpoint, and throws an `InputError` if that is past the end.
   * With new data, a state that was steady no longer counts as that.
   */
  resume(hasNewData: boolean): void
  /** Why the steps to come may give a wrong result. */
  advice(): string[]
  /** Why the steps so far may have. */
  warnings(): string[]
}

function stop(message: string): never {
  throw new SolverError({ message, residuals: [] })
}

/** Prepares the steps of a simulation on its plan. */
export function makeMarch(plan: Plan, simulation: Simulation): March {
  const { clock, problem, space, state, velocity } = plan
  const { dt, until } = simulation
  const duration = endTime(simulation)
  const every = simulation.output.every ?? Infinity
  if (dt === undefined) checkFrames(every, duration)
  const data = lazy(() => watchData(problem, duration))
  const lastSize = state.values("run/last step", 1)
  const topSpeed = state.values("run/highest speed", 1)
  const lastMeasure = state.values("run/unsteadiness", 1).fill(Infinity)
  const nextStep = dt === undefined ? automaticSteps(plan, duration, data(), () => lastSize[0]) : fixedSteps(plan, dt)
  const before = state.scratch("before the step", space.velocity)
  const speeds: Speeds = { ...space.speeds(velocity.past(1)) }
  const scalars = watchScalars(plan)
  const drive = lazy(() => makeDrive(plan))
  const surveyed = (time: number): Drive => leniently(() => drive()(time))
  const blowUp = watchBlowUp(plan, duration, () => surveyed(clock.end))
  const advice = adviseOnStep(plan, dt, duration, surveyed)
  const ofSpeed = watchSpeed(simulation)
  const innerFluid = watchInterface(plan)
  const gravity = Math.hypot(...(problem.flow.gravity ?? []))
  const leaps = clock.formula.weights([1, 1].slice(0, clock.formula.levels), 0).derivative[1] === 0
  let stepsBefore = 0
  const initialSpeed = speeds.speed
  topSpeed[0] = initialSpeed

  /** The time of the next frame. It follows from the clock, so a checkpoint holds the schedule. */
  const frameTime = (): number => (Math.floor((clock.end + roundOff * lastSize[0]) / every) + 1) * every
  const isAtEnd = (): boolean => clock.end >= duration - roundOff * lastSize[0]

  /** Whether the motion has died away, or the pressure balances the forces. What velocity is left is then noise. */
  function isAtRest(): boolean {
    const { speed, acceleration } = drive()(clock.end)
    const pressure = (acceleration * space.scales.spacing + gravity) * problem.length
    return speed === 0 && speeds.speed < restSpeed(plan, { pressure, over: "run", highest: topSpeed[0] })
  }

  /** ‖uⁿ − uⁿ⁻¹‖², if the formula leaps a level: every other step may then change nothing. */
  function leaptChange(): number {
    if (clock.steps === 0 || !leaps) return 0
    before().set(velocity.past(2))
    plan.vectors.add(before(), -1, velocity.past(1))
    return space.velocity.inner(before(), before())
  }

  /** ‖uⁿ⁺¹ − uⁿ‖ / ‖uⁿ⁺¹‖ × (L/U) / δt, or the same of the inner fluid's fraction if that is more. */
  function unsteadiness(leapt: number): number {
    const current = velocity.past(1)
    plan.vectors.add(before(), -1, current)
    const change = Math.max(leapt, space.velocity.inner(before(), before()))
    const moved = innerFluid.change()
    if ((change === 0 && moved === 0) || isAtRest()) return 0
    const relative = Math.max(Math.sqrt(change / space.velocity.inner(current, current)), moved)
    const measure = (relative * problem.length) / (speeds.speed * march.size)
    // A run that blows up has such speeds that the measure is tiny, although each step changes everything.
    return relative > 0.1 ? Math.max(measure, relative) : measure
  }

  /** A formula may take its data at an earlier level, so a change within the last two steps is still to be felt. */
  const unsettled = (tolerance: number): string | undefined =>
    data().unsettled(Math.max(0, clock.end - 2 * lastSize[0]), tolerance)

  function checkEnd(): void {
    if (typeof until === "number") march.outcome = isAtEnd() ? "finished" : undefined
    else if (lastMeasure[0] < until.steady && !unsettled(until.steady)) march.outcome = "steady"
  }

  /** It comes before a step, so that the last one has been reported. */
  function checkTimeLeft(): void {
    if (typeof until === "number" || !isAtEnd()) return
    const changing = lastMeasure[0] < until.steady && unsettled(until.steady)
    const reached = `it still changes by ${lastMeasure[0].toPrecision(3)}, against a tolerance of ${until.steady}`
    const remedy = "Raise until.latest, or give an end time if it never settles."
    if (lastMeasure[0] === Infinity) stop(`No step is left to show that the flow is steady. ${remedy}`)
    stop(`The flow is not steady: ${changing ? `${changing} is still changing` : reached}. ${remedy}`)
  }

  function step(): boolean {
    const started = performance.now()
    stepsBefore = clock.steps
    checkTimeLeft()
    const frameAt = frameTime()
    const { size, end } = nextStep(speeds, frameAt < duration * (1 - 1e-12) ? frameAt : duration)
    let leapt = 0
    if (typeof until === "object") {
      leapt = leaptChange()
      before().set(velocity.past(1))
      scalars.remember()
      innerFluid.remember()
    }
    march.isWhole = false
    lastSize[0] = size
    plan.step(size, end)
    Object.assign(speeds, space.speeds(velocity.past(1)))
    march.seconds.add((performance.now() - started) / 1000)
    const trouble = blowUp.check(speeds, size)
    if (trouble) stop(`${trouble} ${advice.cause()}`)
    topSpeed[0] = Math.max(topSpeed[0], speeds.speed)
    lastMeasure[0] = Infinity
    if (typeof until === "object") {
      const speed = problem.equations === "transport" ? drive()(clock.end).speed : speeds.speed
      lastMeasure[0] = Math.max(unsteadiness(leapt), scalars.unsteadiness(speed, size))
    }
    march.isWhole = true
    checkEnd()
    return frameTime() > frameAt
  }

  function resume(hasNewData: boolean): void {
    if (hasNewData) lastMeasure[0] = Infinity
    Object.assign(speeds, space.speeds(velocity.past(1)))
    checkEnd()
    if (march.outcome === "steady" || clock.end - duration < lastSize[0]) return
    const cause = `The checkpoint is of t = ${Number(clock.end.toPrecision(6))}, and the run is to end at ${duration}.`
    throw new InputError({ message: `${cause} Give a later until, or start a new run.` })
  }

  function adviseOnChange(): string[] {
    if (!clock.formula.constantStep || clock.steps === 0 || dt === undefined || dt === lastSize[0]) return []
    return [`The scheme holds for a constant step, so the change from ${lastSize[0]} to ${dt} adds an error once.`]
  }

  /** The initial speed, or that which the sides impose. It is the same for a run that resumes. */
  function expectedSpeed(): number {
    const given = Array.from({ length: 9 }, (_, k) => surveyed((duration * k) / 8).speed)
    return Math.max(initialSpeed, ...given)
  }

  const march = {
    step,
    resume,
    outcome: undefined as March["outcome"],
    get size() {
      return lastSize[0]
    },
    isWhole: true,
    seconds: makeMedian(),
    goodStep: (): number => (march.isWhole ? clock.steps : (blowUp.calmStep() ?? stepsBefore)),
    advice: () =>
      march.outcome ? [] : [...advice.before(speeds), ...adviseOnChange(), ...ofSpeed.before(expectedSpeed)],
    warnings: () => [...advice.after(speeds), ...ofSpeed.after(topSpeed[0]), ...warnOfLeak(plan, topSpeed[0])],
  }
  return march
}
