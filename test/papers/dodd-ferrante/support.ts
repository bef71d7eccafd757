import { Effect } from "effect"
import { Domain, Flow, Mac, Scheme, Simulation, Stage, TwoFluid } from "leray"
import { capillaryWave } from "../../../pipelines/dodd-ferrante/capillary-wave.ts"
import { schemeOf } from "../../support/runs.ts"
import { prosperetti } from "./prosperetti.ts"

/** A catalogue scheme, on its only space. */
export const onMac = (id: string) => schemeOf(id, "mac")

const pressureSteps = {
  "fastp-star": TwoFluid.splitPressure(),
  "fastp-n": TwoFluid.splitPressure({ pressure: "lagged" }),
  "fastp-star-implicit": TwoFluid.splitPressure(),
  "two-fluid-unsplit": TwoFluid.solvePressure(),
}

/** A catalogue scheme whose interface is frozen, or whose curvature is imposed. */
export function altered(id: string, { frozen, imposed }: { frozen?: boolean; imposed?: number }) {
  const curvature = TwoFluid.findCurvature({ imposed })
  const predict = Stage.predictVelocity({ pressure: "none" })
  return onMac(id).pipe(
    Scheme.space(Mac.grid()),
    Scheme.initial(TwoFluid.placeInterface(), curvature, TwoFluid.startFluids()),
    Scheme.step(TwoFluid.advectInterface({ frozen }), curvature, predict, pressureSteps[id]),
  )
}

/** A ball of the inner fluid in the periodic unit square or cube. The outer fluid has the density 1. */
export function ball({
  cells,
  centre,
  radius,
  ratios = [1, 1],
  viscosity = 0,
  surfaceTension = 0,
  initial = undefined,
}) {
  const periodic = ["x", "y", "z"].slice(0, centre.length)
  return Flow.make({
    domain: Domain.box({ size: centre.map(() => 1), cells: centre.map(() => cells), periodic }),
    fluids: {
      outer: { density: 1, dynamicViscosity: viscosity },
      inner: { density: ratios[0], dynamicViscosity: ratios[1] * viscosity },
      surfaceTension,
      levelSet: ({ x, y, z }) => Math.hypot(x - centre[0], y - centre[1], z - (centre[2] ?? 0)) - radius,
    },
    initial,
  })
}

/** Runs a simulation, and gives its result with the monitors' readings after every step. */
export async function record(simulation: Simulation) {
  const readings = []
  const samples = (batch) => Effect.sync(() => batch.forEach((sample) => readings.push(sample.readings)))
  return { ...(await Effect.runPromise(Simulation.run(simulation, { samples }))), readings }
}

/** Follows the capillary wave at 50 times, and gives its largest departures. The error is relative to the start. */
export async function followWave(ratio: number, cells: number, changes: Partial<Simulation> = {}) {
  const simulation = { ...capillaryWave(ratio, cells), ...changes }
  const exact = prosperetti(ratio)
  let start: number | undefined
  const worst = { error: 0, drift: 0, divergence: 0 }
  const frame = ({ time, fraction }) =>
    Effect.sync(() => {
      const sumOf = (weight) =>
        fraction.values.reduce((sum, it, i) => sum + it * weight((i % cells) + 0.5), 0) / cells ** 2
      const height = 2 * sumOf((i) => Math.cos((2 * Math.PI * i) / cells))
      worst.error = Math.max(worst.error, Math.abs(height / (start ??= height) - exact(time)))
      worst.drift = Math.max(worst.drift, Math.abs(sumOf(() => 1) / 1.5 - 1))
    })
  const progress = ({ maxDivergence }) =>
    Effect.sync(() => (worst.divergence = Math.max(worst.divergence, maxDivergence)))
  const run = Simulation.run(
    { ...simulation, output: { every: (simulation.until as number) / 50 } },
    { frame, progress },
  )
  const result = await Effect.runPromise(run)
  return { ...worst, ...result }
}
