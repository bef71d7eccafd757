import { axisNames, Input, InputError, type Axis, type Flow } from "@leray/core"

/** Which running averages a simulation keeps. It always keeps the time means of its fields and of its monitors. */
export interface AveragesOptions {
  /** The time at which averaging starts. The default is 0. */
  readonly from?: number | undefined
  /** The simulated time between samples. The default is every step. */
  readonly every?: number | undefined
  /** On a box: adds the means over time and over the planes across this axis, with the Reynolds stresses. */
  readonly profile?: Axis | undefined
}

/** Throws an `InputError` unless these averages can be taken of a flow whose run ends at `end`. */
export function checkAverages(options: AveragesOptions, { domain, equations }: Flow, end: number): void {
  const owner = "Simulation.make: averages"
  const profile = Input.optional(Input.oneOf(...axisNames.slice(0, domain.dimension)))
  const rules = { from: Input.optional(Input.nonNegative), every: Input.optional(Input.positive), profile }
  Input.checkOptions(owner, rules, options)
  const { from = 0 } = options
  if (from >= end) {
    const message = `${owner}.from is ${from}, and the run ends at ${end}. Start earlier, or run for longer.`
    throw new InputError({ message })
  }
  if (options.profile && domain.kind !== "box") {
    const message = `${owner}.profile needs the planes of a box. On a mesh, average a Monitor.line(…) in its place.`
    throw new InputError({ message })
  }
  if (options.profile && equations === "transport") {
    const message = `${owner}.profile is of a flow that is solved for, not of "transport". Average a Monitor.line(…).`
    throw new InputError({ message })
  }
}
