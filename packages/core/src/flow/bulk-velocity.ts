import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { axisNames, type Axis, type Domain } from "./domain.ts"

/** The mean over the domain of the velocity along some axes. */
export type BulkVelocity = { readonly [Name in Axis]?: number | undefined }

/** Checks a flow's `bulkVelocity`, and gives nothing if it names no axis. */
export function resolveBulkVelocity(domain: Domain, given: BulkVelocity | undefined): BulkVelocity | undefined {
  if (given === undefined) return undefined
  const axes = axisNames.slice(0, domain.dimension)
  const rules = Object.fromEntries(axes.map((axis) => [axis, Input.optional(Input.finite)]))
  Input.checkOptions("Flow.make: bulkVelocity", rules, given)
  const held = axes.filter((axis) => given[axis] !== undefined)
  const closed = held.find((axis) => domain.kind !== "box" || !domain.periodic[axisNames.indexOf(axis)])
  if (closed) {
    const cause = `bulkVelocity.${closed} needs a box that is periodic along ${closed}; otherwise the sides set the flow.`
    throw new InputError({ message: `Flow.make: ${cause} Give Domain.box periodic: ["${closed}"], or use an inflow.` })
  }
  return held.length > 0 ? { ...given } : undefined
}
