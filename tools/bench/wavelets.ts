// A step of the cavity on divergence-free wavelets, as the grid grows. Its time must follow the number of unknowns.

import { Effect } from "effect"
import { Boundary, Domain, Flow, plan, Schemes, Wavelet, type Plan } from "leray"

const levels = [7, 8, 9]
/** From the first level to the last, the time per unknown must grow by less than this. */
const mostGrowth = 2
const rounds = 8

const stepOf = (level: number): number => 0.25 / 2 ** level

function cavity(level: number) {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [2 ** level, 2 ** level] }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  })
  return plan(flow, Schemes.waveletProjectionIncremental(Wavelet.divergenceFree()), { expectedStep: stepOf(level) })
}

function secondsPerStep({ step }: Plan, level: number): number {
  const steps = 2 * 4 ** (levels.at(-1)! - level)
  const before = process.cpuUsage()
  for (let k = 0; k < steps; k++) step(stepOf(level))
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1e6 / steps
}

function measure(plans: readonly Plan[]): { unknowns: number; seconds: number }[] {
  const runs = plans.map(({ space }) => ({ unknowns: space.velocity.unknowns.count, seconds: Infinity }))
  // Taking turns gives each the same compiled code and the same noise.
  for (let round = 0; round < rounds; round++) {
    runs.forEach((run, k) => (run.seconds = Math.min(run.seconds, secondsPerStep(plans[k], levels[k]))))
  }
  return runs
}

/** Prints the times, and tells whether they keep to the bound. */
export async function benchWavelets(): Promise<boolean> {
  console.log("The cavity under wavelet-projection-incremental. Least CPU seconds per step.\n")
  const runs = await Effect.runPromise(Effect.scoped(Effect.map(Effect.forEach(levels, cavity), measure)))
  const costs = runs.map(({ seconds, unknowns }) => seconds / unknowns)
  const table = runs.map(({ seconds, unknowns }, k) => [
    levels[k],
    unknowns,
    seconds.toExponential(2),
    costs[k].toExponential(2),
    (costs[k] / costs[0]).toFixed(2),
  ])
  for (const row of [["Level", "Velocities", "Seconds", "Per unknown", "Over level 7"], ...table]) {
    console.log(row.map((cell) => String(cell).padStart(14)).join(""))
  }
  const passes = costs.at(-1)! < mostGrowth * costs[0]
  if (!passes) console.error(`From level 7 to 9 the time per unknown has grown by ${mostGrowth} times or more.`)
  return passes
}
