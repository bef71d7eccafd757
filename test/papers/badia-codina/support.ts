// What the tests of Badia and Codina 2008 share.

import { errorsOf } from "@leray/pipeline"
import { Scheme } from "leray"
import rotation from "../../../pipelines/badia-codina/rotation.ts"
import { each, withPlan } from "../../support/runs.ts"

/** The fields start as they are given, with a zero pressure. */
export const asGiven = (scheme) => scheme.pipe(Scheme.initial())

/** (Σ δt ‖uⁿ − u(tⁿ)‖²)^½ in the rotation, for each step size. */
export const rotationErrors = (scheme, sizes) =>
  each(sizes, (dt) =>
    withPlan(rotation.flow, asGiven(scheme), { expectedStep: dt }, (plan) => {
      let sum = 0
      for (let step = 0; step < Math.round(4 / dt); step++) {
        plan.step(dt)
        sum += dt * errorsOf(plan).velocity ** 2
      }
      return Math.sqrt(sum)
    }),
  )
