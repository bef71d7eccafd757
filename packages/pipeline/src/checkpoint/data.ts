// A steady state belongs to its data. A resumed run may have been given other data, which then has to settle anew.

import { asPluginError, makeProblem, probesOf, type Flow, type Sampler } from "@leray/core"
import { dataOf } from "../run/changing-data.ts"
import { crc32 } from "./checksum.ts"

/** Bad data is an error only where a step needs it. */
function sampled(sample: () => Iterable<number>): number[] {
  try {
    return [...sample()]
  } catch (thrown) {
    if (asPluginError(thrown)) return []
    throw thrown
  }
}

/**
 * A checksum of the coefficients of a flow, and of its data at the probes at one time. Another machine's round-off may
 * change it, which costs a step.
 */
export function checksumOfData(flow: Flow, time: number): number {
  // A sampler notes whether its function reads the time, so those of the run are left alone.
  const problem = makeProblem(flow)
  const { conditions, domain, obstacles, scalars } = problem
  const places = (side?: string) => probesOf(domain, side).map(({ point: [x, y = 0, z = 0] }) => [x, y, z] as const)
  const valuesOf = (data: Sampler, side?: string) => places(side).map((at) => sampled(() => data.at(...at, time)))
  const { viscosity, density, fluids, gravity, bulkVelocity } = flow
  const all = {
    fluid: [viscosity, density, fluids?.inner, fluids?.surfaceTension, gravity, bulkVelocity],
    frictions: Object.values(conditions).map((it) => it.kind === "slip" && it.friction),
    data: dataOf(problem).map(({ data, side }) => valuesOf(data, side)),
    obstacles: obstacles && places().map((at) => obstacles.at(...at)),
    scalars: scalars.map(({ diffusivity, buoyancy, reference, reaction, conditions: sides }) => [
      [diffusivity, buoyancy, reference, Object.values(sides).map(({ kind }) => kind)],
      reaction && places().map((at, k) => sampled(() => [reaction.at((k % 8) / 7, ...at, time)])),
    ]),
  }
  return crc32(new TextEncoder().encode(JSON.stringify(all)))
}
