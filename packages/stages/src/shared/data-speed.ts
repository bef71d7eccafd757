import { onNewTime, probesOf, type Probe, type Problem, type Sampler } from "@leray/core"

/** The largest component of some data over the probes. Data that does not read the time is sampled once. */
function largestOf(data: Sampler, probes: readonly Probe[]): (time: number) => number {
  let largest = 0
  const sample = onNewTime([data], (time) => {
    largest = 0
    for (const { point } of probes) {
      const value = data.at(point[0], point[1], point[2] ?? 0, time)
      for (let c = 0; c < value.length; c++) largest = Math.max(largest, Math.abs(value[c]))
    }
  })
  return (time) => {
    sample(time)
    return largest
  }
}

/**
 * Gives the speed that a flow's data stands for at a time, whatever the solution does: the largest of the initial and
 * the boundary velocities, of √(|f| L), and of the roots of the given pressures and tractions.
 */
export function makeDataSpeed({ conditions, domain, force, initial, length }: Problem): (time: number) => number {
  const interior = initial || force ? probesOf(domain) : []
  const atStart = initial ? largestOf(initial, interior)(0) : 0
  const largestForce = force && largestOf(force, interior)
  const sides = Object.entries(conditions).flatMap(([side, condition]) => {
    if (!("data" in condition)) return []
    const largest = largestOf(condition.data, probesOf(domain, side))
    return condition.kind === "velocity" ? largest : (time: number) => Math.sqrt(largest(time))
  })
  return (time) =>
    sides.reduce(
      (most, side) => Math.max(most, side(time)),
      Math.max(atStart, Math.sqrt(length * (largestForce?.(time) ?? 0))),
    )
}
