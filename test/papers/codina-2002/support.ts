// What the checks of Codina 2002 share.

import { Boundary, Fem, Scheme, Schemes, Stabilizer, Time } from "leray"
import { oseen } from "../../../pipelines/codina-oseen.ts"
import { maxDistance, takeSteps } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"

/** τ₁ and τ₂ of eqs. 33 and 34, on linear elements. */
export const tau = ({ size, speed, viscosity }) => 1 / Math.hypot((4 * viscosity) / size ** 2, (2 * speed) / size)
export const gradDiv = (cell) => cell.size ** 2 / (4 * tau(cell))

/** The data of the Oseen flow of Codina 2008, but for its force, and its scales on a uniform grid. */
export const carried = { viscosity: 1e-3, equations: "oseen", advection: [2, 3], otherwise: Boundary.wall() }
export const cell = (cells) => ({ size: 1 / cells, speed: Math.hypot(2, 3), viscosity: 1e-3 })

/** That flow with its force, started from rest. */
export const fromRest = (cells, stretch?) => ({ ...oseen(cells, stretch), initial: [0, 0] })

/** A scheme of the paper on Q1, for a linear problem. */
export const linear = (name, theta) => Schemes[name](Fem.q1q1(), { theta, picard: { times: 1 } })

/** τₜ of eq. 57 without the subscale's memory, which §3.3 warns of. */
export function forgetful(theta, dt) {
  const weight = (cell) => 1 / (1 / (theta * dt) + 1 / tau(cell))
  const stabilizer = Stabilizer.orthogonalSubscales({ tau: weight, gradDiv, weighting: "plain" })
  return linear("ossQuasiStatic", theta).pipe(Scheme.stabilizer(stabilizer))
}

/** The steady scheme whose every step renews the projections once. */
export const iterating = (space) =>
  Schemes.ossQuasiStatic(space, { timing: "iterated", picard: { times: 1 } }).pipe(Scheme.time(Time.steady()))

/** A copy of the nodal velocity. */
export const velocityOf = (plan) => plan.velocity.past(1).slice()

/** The subscale ũⁿ at the quadrature points. */
export const subscaleOf = ({ state }) => [...state.numbers].find(([name]) => name.includes("subscale"))[1].slice()

/** What `read` finds after some steps from the given velocity and p = 0, as in Box 1. */
export const after = (flow, scheme, steps, dt, read = velocityOf) =>
  withPlan(flow, scheme.pipe(Scheme.initial()), { expectedStep: dt }, (plan) => {
    takeSteps(plan, steps, dt)
    return read(plan)
  })

/** The largest difference, relative to the largest entry of b. */
export const relativeGap = (a, b) => maxDistance(a, b) / Math.max(...b.map(Math.abs))

/** The iterations of a steady plan until the nodal velocity changes by less than each tolerance, in ℓ². */
export function iterationsTo(plan, tolerances) {
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0))
  let change = Infinity
  return tolerances.map((tolerance) => {
    while (change >= tolerance && plan.clock.steps < 200) {
      const before = velocityOf(plan)
      plan.step(1)
      change = norm(velocityOf(plan).map((value, i) => value - before[i])) / norm(velocityOf(plan))
    }
    return plan.clock.steps
  })
}
