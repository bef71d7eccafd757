// The plane flows on which an independent implementation of Minev's schemes was measured.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Flow } from "leray"
import { startFrom, takeSteps } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"

const { sin, cos, exp, PI } = Math

/** The unit square, in n × n squares. */
export const square = (n: number) => Domain.box({ size: [1, 1], cells: [n, n] })

/** A Stokes flow that drifts through the square. */
export const drifting = (viscosity: number) => ({
  options: { domain: square(12), viscosity, equations: "stokes" },
  velocity: ({ x, y, t }) => [sin(x) * sin(y + t), cos(x) * cos(y + t)],
  pressure: ({ x, y, t }) => cos(x) * sin(y + t),
  force: ({ x, y, t }) => [
    sin(x) * (cos(y + t) + (2 * viscosity - 1) * sin(y + t)),
    cos(x) * ((2 * viscosity + 1) * cos(y + t) - sin(y + t)),
  ],
})

const decay = (t: number): number => exp(-2 * PI * PI * 0.01 * t)

/** One cell of the Taylor–Green vortex. */
export const vortex = {
  options: { domain: square(16), viscosity: 0.01 },
  velocity: ({ x, y, t }) => [sin(PI * x) * cos(PI * y) * decay(t), -cos(PI * x) * sin(PI * y) * decay(t)],
  pressure: ({ x, y, t }) => ((cos(2 * PI * x) + cos(2 * PI * y)) * decay(t) ** 2) / 4,
}

/** The L² errors at t = 0.8, from the interpolants of the exact levels at −δt and 0. */
export function errorsAt(scheme, { options, ...solution }, dt: number) {
  // The plan takes two steps before its levels are replaced.
  const late = (data) => data && ((place) => data({ ...place, t: place.t - 2 * dt }))
  const exact = { velocity: late(solution.velocity), pressure: late(solution.pressure) }
  const flow = Flow.make({
    ...options,
    exact,
    force: late(solution.force),
    otherwise: Boundary.velocity(exact.velocity),
  })
  return withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    startFrom(plan, dt, [exact, exact], { project: false })
    takeSteps(plan, Math.round(0.8 / dt), dt)
    return errorsOf(plan)
  })
}

/** The lid-driven cavity in Stokes flow. */
export const cavity = (n: number) =>
  Flow.make({
    domain: square(n),
    viscosity: 0.01,
    equations: "stokes",
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  })
