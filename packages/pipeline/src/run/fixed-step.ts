// What a run says of a fixed step that may be unstable.

import type { Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import type { Drive } from "./drive.ts"
import { makeStepLimit } from "./step-limit.ts"
import { driven } from "./step-size.ts"

/** The limit of the step errs on the safe side, but not by this factor. */
const riskyExcess = 10
const surveyTimes = 8
const remedy = "Take a smaller dt, or leave it out."

/** Judges a fixed step. */
export interface StepAdvice {
  /** Before the run: a warning if it is above the limit at these speeds, or at those that the sides will impose. */
  before(speeds: Speeds): string[]
  /** After the run: a warning if the speeds have taken it far above. */
  after(speeds: Speeds): string[]
  /** The likely cause of a blow-up, and the remedy. */
  cause(): string
}

/** Prepares the advice on a step `dt`, or on the automatic one. */
export function adviseOnStep(
  plan: Plan,
  dt: number | undefined,
  duration: number,
  drive: (time: number) => Drive,
): StepAdvice {
  const limit = makeStepLimit(plan, duration, "stable")
  let expected = Infinity

  const above = (most: number): string =>
    `dt is ${dt}, and the explicit terms are sure to be stable only up to ${most.toPrecision(2)}`

  return {
    before(speeds) {
      if (dt === undefined) return []
      const start = plan.clock.end
      const times = Array.from({ length: surveyTimes + 1 }, (_, k) => start + ((duration - start) * k) / surveyTimes)
      // A force may be balanced by the pressure, so only given speeds count.
      expected = Math.min(...times.map((time) => limit(driven(speeds, drive(time), 0, plan.space.scales.spacing))))
      return dt > expected * (1 + 1e-9) ? [`${above(expected)}. The run may blow up. ${remedy}`] : []
    },
    after(speeds) {
      if (dt === undefined || dt > expected * (1 + 1e-9) || !(dt >= riskyExcess * limit(speeds))) return []
      const reached = `at the last speeds, which reach ${speeds.speed.toPrecision(3)}`
      return [`${above(limit(speeds))} ${reached}. The result may be wrong. ${remedy}`]
    },
    cause() {
      if (dt === undefined) return "The grid is likely too coarse, or the data wrong. Check them both."
      if (dt > expected) return `The step is the likely cause: ${above(expected)}. ${remedy}`
      return `The step is likely too large for the speeds that the flow has reached. ${remedy}`
    },
  }
}
