// Van Kan's flow, as Blasco, Codina and Huerta (1998) run it: on 7 × 7 nodes, to t = 1.

import { Boundary, Domain, Flow } from "leray"
import { takeSteps } from "../../support/fields.ts"
import { each, withPlan } from "../../support/runs.ts"

/** The flow for a space. With `frozen`, the inflow has its value of t = 1 throughout. */
export function vanKan(space, { frozen = false, ...options } = {}) {
  const cells = space.traits.order === 3 ? 3 : 6
  const inflow = ({ x, t }) => [
    0,
    -Math.sin(Math.PI * (x ** 3 - 3 * x * x + 3 * x)) * (frozen ? 1 : Math.exp(1 - 1 / t)),
  ]
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity: 0.1,
    boundaries: { top: Boundary.velocity(inflow), right: Boundary.traction([0, 0]) },
    otherwise: Boundary.wall(),
    ...options,
  })
}

/** The nodal velocity and the pressure's coefficients after some steps. */
export const solve = (scheme, steps, { until = 1, ...options } = {}) =>
  withPlan(vanKan(scheme.space, options), scheme, { expectedStep: until / steps }, (plan) => {
    takeSteps(plan, steps, until / steps)
    const velocity = [...plan.velocity.past(1)]
    const [x, y] = [0, 1].map((c) => velocity.filter((_, i) => i % 2 === c))
    return { velocity, x, y, pressure: [...plan.pressure().past(1)] }
  })

/** κ = |X(δt) − X(δt/2)| / |X(δt/2) − X(δt/4)|, for both components and the pressure: 2 is first order, 4 second. */
export async function ratios(scheme, steps) {
  const [a, b, c] = await each([steps, 2 * steps, 4 * steps], (count) => solve(scheme, count))
  const gap = (one, other) => Math.hypot(...one.map((value, i) => value - other[i]))
  return ["x", "y", "pressure"].map((key) => gap(a[key], b[key]) / gap(b[key], c[key]))
}
