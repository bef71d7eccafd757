// Compares the falling drop under FastP* and unsplit.

import type { Simulation } from "leray"
import { each } from "../../support/runs.ts"
import { onMac, record } from "./support.ts"

/** The momentum of both fluids along gravity, which should stay 0, over the drop's mass: an error of its speed. */
function falseSpeedOf({ fraction, velocity }): number {
  const ratio = 829
  const { components, values } = velocity
  const upward = (cell: number): number => values[components * (cell + 1) - 1]
  const momentum = fraction.values.reduce((sum, share, cell) => sum + (1 + (ratio - 1) * share) * upward(cell), 0)
  return -momentum / (ratio * fraction.values.reduce((sum, share) => sum + share))
}

/** The drop's fall and speed after every step, and its false speed at the end. */
async function followDrop(simulation: Simulation) {
  const { readings, fields } = await record(simulation)
  const history = readings.map(({ drop }) => ({ fall: 1.5 - drop.centroid.at(-1), speed: -drop.velocity.at(-1) }))
  return { history, end: { ...history.at(-1), falseSpeed: falseSpeedOf(fields) } }
}

/** Runs both schemes. A gap is the largest at any step, over the unsplit scheme's last value. */
export async function compareFalls(simulation: Simulation) {
  const schemes = ["fastp-star", "two-fluid-unsplit"].map(onMac)
  const [star, unsplit] = await each(schemes, (scheme) => followDrop({ ...simulation, scheme }))
  const gapsOf = (key: string): number[] =>
    star.history.map((it, step) => Math.abs(it[key] - unsplit.history[step][key]) / unsplit.end[key])
  return {
    star: star.end,
    unsplit: unsplit.end,
    gaps: { fall: Math.max(...gapsOf("fall")), speed: Math.max(...gapsOf("speed")) },
  }
}
