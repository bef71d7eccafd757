// The flows of Pacheco's "Consistent splitting SAV schemes for finite element approximations of incompressible flows".

import { errorsOf } from "@leray/pipeline"
import { Boundary, Flow, Scheme, Schemes, Stage } from "leray"
import { takeSteps } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"
import { square } from "../../support/vortices.ts"

const { sin, cos, exp, PI } = Math

/** The scheme in the paper's units, and with its start: the initial velocity is not projected. */
export const sav = (space, options = {}, make = Schemes.pachecoSavBdf2) =>
  make(space, { alpha: 1, gamma: 10, speed: 1, ...options }).pipe(Scheme.initial(Stage.recoverConsistentPressure()))

/** The current ψ. */
export const psiOf = (plan): number => plan.state.numbers.get("psi")[0]

/** §6.1, on n × n cells. */
export function taylorGreen(n: number) {
  const decay = (t: number): number => exp(-0.2 * PI ** 2 * t)
  const exact = {
    velocity: ({ x, y, t }) => [decay(t) * sin(PI * x) * cos(PI * y), -decay(t) * sin(PI * y) * cos(PI * x)],
    pressure: ({ x, y, t }) => (decay(t) ** 2 * (cos(PI * x) ** 2 - sin(PI * y) ** 2)) / 2,
  }
  return Flow.make({ domain: square(n), viscosity: 0.1, exact, otherwise: Boundary.velocity(exact.velocity) })
}

/** The L² error of the velocity's gradient. The exact one is differenced. */
function gradientError({ clock, problem, space, velocity }): number {
  const { reader } = space.velocity
  const h = 1e-5
  const exact = (x: number, y: number): number[] => problem.flow.exact.velocity({ x, y, t: clock.end })
  let sum = 0
  reader.visit(velocity.past(1), (x, y, _z, component, _value, weight) => {
    if (component > 0) return
    const ahead = [exact(x + h, y), exact(x, y + h)]
    const behind = [exact(x - h, y), exact(x, y - h)]
    reader.gradient(velocity.past(1), [x, y]).forEach((slope, k) => {
      const [c, b] = [Math.floor(k / 2), k % 2]
      sum += weight * (slope - (ahead[b][c] - behind[b][c]) / (2 * h)) ** 2
    })
  })
  return Math.sqrt(sum)
}

/** For each step, the errors at t = 1 or after a number of steps; as lists by what is measured. */
export async function errorTable(flow, scheme, sizes: number[], { steps = 0, gradient = false } = {}) {
  const table = { u: [], p: [], gradient: [], psi: [] }
  for (const dt of sizes) {
    await withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
      takeSteps(plan, steps || Math.round(1 / dt), dt)
      const { velocity, pressure } = errorsOf(plan)
      table.u.push(velocity)
      table.p.push(pressure)
      table.psi.push(psiOf(plan))
      if (gradient) table.gradient.push(gradientError(plan))
    })
  }
  return table
}
