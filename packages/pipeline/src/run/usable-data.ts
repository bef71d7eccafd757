// A force is first read within a step, and an exact solution after the last. A mistake in them must not wait so long.

import { makeProblem, probesOf, type Flow, type Sampler } from "@leray/core"

/** Throws the first error of data that is bad at all these points and times. Data may be singular at some. */
function checkSomewhere(data: Sampler, points: readonly (readonly number[])[], times: readonly number[]): void {
  let first: unknown
  for (const time of times) {
    for (const [x, y = 0, z = 0] of points) {
      try {
        data.at(x, y, z, time)
        return
      } catch (error) {
        first ??= error
      }
    }
  }
  throw first
}

/** Throws an `InputError` for a function that gives nothing of use, anywhere in a run that ends at the time `end`. */
export function checkData(flow: Flow, end: number): void {
  // These samplers are not the run's, which watch whether `t` is read.
  const { force, advection, exact, scalars } = makeProblem(flow)
  const all = [force, advection, exact?.velocity, exact?.pressure, ...scalars.flatMap((it) => [it.source, it.exact])]
  const functions = all.filter((data): data is Sampler => data !== undefined && !data.constant)
  if (functions.length === 0) return
  const points = probesOf(flow.domain).map(({ point }) => point)
  for (const data of functions) checkSomewhere(data, points, [0, end / 2, end])
}
