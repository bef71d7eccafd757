// What the tests of Codina 2001 and of Codina and Blasco 2000 share.

import { Boundary, Domain, Flow, Plugin, Scheme } from "leray"
import { solve, type Matrix } from "ml-matrix"
import { takeSteps } from "./fields.ts"
import { withPlan } from "./runs.ts"
import { blockOf } from "./stabilized.ts"

export const square = (cells: number) => Domain.box({ size: [1, 1], cells: [cells, cells] })

/** A unit square with walls, under a lid of this speed. */
export const cavityOf = (cells, viscosity, lid, options = {}) =>
  Flow.make({
    domain: square(cells),
    viscosity,
    boundaries: { top: Boundary.velocity((place) => [lid(place), 0]) },
    otherwise: Boundary.wall(),
    ...options,
  })

/** The scheme starts from the given velocity and a zero pressure, as in the papers, and may be unstable. */
export const asGiven = (scheme, ...lines) => scheme.pipe(...lines, Scheme.initial(), Scheme.unchecked("For study."))

/** Lends a plan after some steps. `start` may change it before the first. */
export const marched = (flow, scheme, steps, dt, use, start?) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    start?.(plan)
    takeSteps(plan, steps, dt)
    return use(plan)
  })

/** A copy of the current velocity. */
export const velocityOf = (plan): number[] => [...plan.velocity.past(1)]

/** Σ factor × field, in the plan's memory. */
export function combination({ arena }, ...terms: [factor: number, field: ArrayLike<number>][]) {
  const sum = arena.vector(terms[0][1].length)
  for (const [factor, field] of terms) for (let k = 0; k < sum.length; k++) sum[k] += factor * field[k]
  return sum
}

/** The L² norm of the difference of two velocities. */
export function velocityGap(plan, a, b): number {
  const gap = combination(plan, [1, a], [-1, b])
  return Math.sqrt(plan.space.velocity.inner(gap, gap))
}

/** The matrix of one form. */
export const matrixOf = (plan, form): Matrix => blockOf(plan, [{ form, weight: 1 }], form.row, form.column)

/** GᵀM₀⁻¹G */
export function algebraicLaplacian(plan): Matrix {
  const gradient = matrixOf(plan, plan.space.gradient)
  return gradient.transpose().mmul(solve(matrixOf(plan, plan.space.velocity.mass), gradient))
}

/** The stabilizer with a fault: it projects onto the velocities that vanish on the walls. */
export const ontoInnerNodes = (stabilizer) =>
  Plugin.stabilizer({
    ...stabilizer,
    build(context) {
      const { toolkit } = context.space
      const weakForms = { ...toolkit.weakForms, unconstrained: (layout) => layout }
      return stabilizer.build({ ...context, space: { ...context.space, toolkit: { ...toolkit, weakForms } } })
    },
  })
