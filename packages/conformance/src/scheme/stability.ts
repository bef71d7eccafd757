// What must not grow: the energy, the velocity at large steps, and the stored fields.

import type { EnergyLaw, Plan } from "@leray/pipeline"
import { Scheme } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { eddies } from "../flows/unforced.ts"
import type { Setting } from "../flows/waves.ts"
import { atMost, failed, skipped, type Finding } from "../result.ts"
import { judgeProperty, noSteps, showLack } from "./judge.ts"
import { march, roundOff, stableSteps, unlessBroken, withPlan } from "./runs.ts"
import { describeSetting, hardestFlow, settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

type Equations = Setting["equations"]

/** The largest of what `measure` gives in unforced flows, for each of these steps. A breakdown gives infinity. */
async function largestOver(
  trial: Trial,
  setting: Setting,
  sizes: readonly number[],
  measure: (plan: Plan, size: number) => number,
): Promise<number> {
  let largest = -Infinity
  // At the first viscosity convection rules, and at the second the splitting's layers at the walls.
  for (const viscosity of [1e-3, 0.1]) {
    const flow = eddies(setting, trial.quick ? trial.cells : 2 * trial.cells, viscosity)
    for (const size of sizes) {
      const run = withPlan(trial.scheme, flow, { expectedStep: size }, (plan) => measure(plan, size))
      const value = await unlessBroken(run, Infinity)
      if (Number.isNaN(value) || value === Infinity) return Infinity
      largest = Math.max(largest, value)
    }
  }
  return largest
}

/** Gives the functional of a law, to be called once after each step. */
function makeEnergy(plan: Plan, size: number, law: EnergyLaw): () => number {
  const { arena, space, state, vectors } = plan
  const { kind, pressureWeight = 0, field = "velocity", adds } = law
  const history = state.histories.get(field)
  if (!history)
    throw new Error(
      `The energy law names the field "${field}", which the scheme does not keep. Name a history that one of its stages declares.`,
    )
  const before = arena.vector(history.layout.size)
  const load = arena.vector(space.pressure.size)
  return () => {
    const current = (history.count > 0 ? history : plan.velocity).past(1)
    let energy = history.layout.inner(current, current) + (adds?.value(plan, size) ?? 0)
    if (kind === "bdf2") {
      vectors.blend(before, 2, current, -1, before)
      energy += history.layout.inner(before, before)
      before.set(current)
    }
    if (pressureWeight === 0) return energy
    const pressure = plan.pressure().past(1)
    space.toolkit.diffusion(space.pressure).set(pressure, 1, load)
    return energy + pressureWeight * size ** 2 * space.pressure.pair(load, pressure)
  }
}

const refused = (equations: Equations): Finding =>
  failed(`it is claimed for ${equations}, but the scheme accepts no such flow without moving walls`)

async function energyLaw(trial: Trial): Promise<Finding> {
  const law = trial.claims.energy
  if (trial.steady) return noSteps()
  if (!law) return skipped("no energy law is claimed")
  const setting = settingFor(trial, ["fixed", "periodic"], law.equations && [law.equations])
  if (!setting) return refused(law.equations ?? "navier-stokes")
  // A two-step law holds once the formula and its older level are both the scheme's own.
  const first = Math.max(Scheme.describe(trial.scheme).startupSteps, law.kind === "bdf2" ? 2 : 0)
  const steps = first + (trial.quick ? 4 : 12)
  const growth = await largestOver(trial, setting, [0.01, 1, 100], (plan, size) => {
    const energyOf = makeEnergy(plan, size, law)
    const energies = [energyOf()]
    march(plan, steps * size, steps, () => energies.push(energyOf()))
    // Once the flow has died down, the solvers' tolerances are all that is left of it.
    const gains = energies.slice(first + 1).map((energy, k) => (energy - energies[first + k]) / energies[first])
    return Math.max(...gains)
  })
  return atMost(growth, roundOff, `${describeSetting(setting)}: the largest gain in a step, at steps from 0.01 to 100`)
}

/** A stable scheme may at first turn pressure into velocity, so the halves of a run are compared with each other. */
const mostGrowth = 1.5

/** The norm is that of the scheme's energy law, if it has one, and otherwise that of the velocity. */
async function measureGrowth(trial: Trial, setting: Setting): Promise<Finding> {
  const steps = trial.quick ? 12 : 40
  const growth = await largestOver(trial, setting, [1, 100], (plan, size) => {
    const energyOf = makeEnergy(plan, size, trial.claims.energy ?? { kind: "kinetic" })
    const norm = (): number => Math.sqrt(energyOf())
    const norms = [norm()]
    while (norms.length <= steps && Number.isFinite(norms.at(-1))) {
      plan.step(size)
      norms.push(norm())
    }
    if (!Number.isFinite(norms.at(-1))) return Infinity
    return Math.max(...norms.slice(steps / 2)) / Math.max(...norms.slice(0, steps / 2))
  })
  return atMost(
    growth,
    mostGrowth,
    `${describeSetting(setting)}: the growth in the second half of ${steps} steps of 1 or 100`,
  )
}

async function largeSteps(trial: Trial): Promise<Finding> {
  const { stable, lacks } = trial.claims
  if (trial.steady) return noSteps()
  if (stable) {
    const setting = settingFor(trial, ["fixed", "periodic"], [stable])
    const finding = setting ? await measureGrowth(trial, setting) : refused(stable)
    if (finding.status !== "passed" || lacks?.stable === undefined) return finding
  }
  if (lacks?.stable === undefined) return skipped("stability at any step is not claimed")
  const setting = settingFor(trial, ["fixed", "periodic"])
  if (!setting) return skipped("the scheme accepts neither walls at rest nor a periodic box")
  return showLack(await measureGrowth(trial, setting), lacks.stable)
}

/** The stabilizers stay in the scheme, so that it is not refused, but they add no term. */
async function withoutStabilizers(trial: Trial): Promise<Finding> {
  const reason = trial.claims.lacks?.stableWithoutStabilizers
  if (trial.steady) return noSteps()
  if (reason === undefined) return skipped("stableWithoutStabilizers is not declared to be lacking")
  const setting = settingFor(trial, ["fixed", "periodic"])
  if (!setting) return skipped("the scheme accepts neither walls at rest nor a periodic box")
  const parts = trial.scheme.parts.map((part) =>
    "terms" in part && part.terms.kind === "stabilizer" ? { terms: { ...part.terms, build: () => [] } } : part,
  )
  return showLack(await measureGrowth({ ...trial, scheme: { ...trial.scheme, parts } }, setting), reason)
}

/** In a steady flow, a field that grows in proportion to the time is twice as large after twice as long. */
function boundedState(trial: Trial): Promise<Finding> {
  const duration = 4
  // Viscosity would in the end stop any growth. Without convection, the flow is calm however little there is of it.
  const setting = settingFor(trial, ["moving", "fixed", "periodic"], ["stokes"])
  const flow = hardestFlow(trial, { frequency: 0, ...(setting && { ...setting, viscosity: 1e-3 }) })
  return withPlan(trial.scheme, flow, { expectedStep: duration / 64 }, (plan) => {
    const steps = stableSteps(plan, duration, 64)
    const sizes: Map<string, number>[] = []
    march(plan, duration, steps, (step) => {
      if (step % (steps / 2) !== 0) return
      const kept = [...plan.state.histories.values()].filter(({ count }) => count > 0)
      sizes.push(new Map(kept.map((history) => [history.name, plan.vectors.maxAbs(history.past(1))])))
    })
    // The flow's fields are of size 1; one that is far smaller than that has not grown.
    const ratios = [...sizes[1]].map(([name, size]) => ({ name, ratio: size / Math.max(sizes[0].get(name)!, 0.01) }))
    const { name, ratio } = ratios.reduce((worst, other) => (other.ratio <= worst.ratio ? worst : other))
    return atMost(ratio, 1.25, `the growth of "${name}" in the second half of a steady flow`)
  })
}

/** The checks of what must not grow. */
export const stabilityChecks: readonly Check<Trial>[] = [
  { name: "energy-law", run: energyLaw },
  { name: "large-steps", run: largeSteps },
  { name: "without-stabilizers", run: withoutStabilizers },
  {
    name: "bounded-state",
    run: (trial) => (trial.steady ? noSteps() : judgeProperty(trial, "boundedState", () => boundedState(trial))),
  },
]
