// Which field has gone wrong, how and where, in words. Steps in time and steady iterations share them.

import { axisNames, type History } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** A field that a run solves for, with what messages call it. */
export interface NamedField {
  readonly name: string
  readonly field: History
}

/** The velocity, and then the scalars. */
export function namedFields({ velocity, scalars }: Plan): NamedField[] {
  const carried = scalars.map(({ problem, field }) => ({ name: `scalar ${problem.name}`, field }))
  return [{ name: "velocity", field: velocity }, ...carried]
}

/** The place of a field's largest value, or of its first that is not finite; nothing if most are not. */
export function worstPlace({ arena: { ranks } }: Plan, field: History): number[] | undefined {
  let worst = { size: -1, point: [0, 0, 0] }
  let balance = 0
  field.layout.reader.visit(field.past(1), (x, y, z, _component, value) => {
    const size = Number.isFinite(value) ? Math.abs(value) : Infinity
    balance += size < Infinity ? 1 : -1
    if (size > worst.size) worst = { size, point: [x, y, z] }
  })
  const { point } = ranks.gather(worst).reduce((most, it) => (it.size > most.size ? it : most))
  return ranks.sum(balance) > 0 ? point : undefined
}

function coordinates(point: ArrayLike<number>, { problem }: Plan): string {
  const axes = axisNames.slice(0, problem.domain.dimension)
  return axes.map((axis, k) => `${axis} = ${Number(point[k].toPrecision(3))}`).join(", ")
}

/** Of a field that is no longer made of numbers. `growth` is where it had grown before, if it had. */
export function describeOverflow(plan: Plan, { name, field }: NamedField, growth?: ArrayLike<number>): string {
  const point = worstPlace(plan, field)
  const before = growth ? `, having grown near ${coordinates(growth, plan)}` : ""
  const where = point ? `near ${coordinates(point, plan)}` : `throughout the domain${before}`
  return `The ${name} has become NaN or infinite ${where}.`
}

/** Of a field that has reached a size at a point, far above the size that is `trusted`. */
export function describeGrowth(plan: Plan, name: string, size: number, point: ArrayLike<number>, trusted: number) {
  const reached = `it reaches ${size.toPrecision(3)} near ${coordinates(point, plan)}`
  return `The ${name} has blown up: ${reached}, where about ${trusted.toPrecision(3)} is accounted for.`
}
