// Runs a simulation, and then analyses its scheme about the state that it has reached.

import { Input, InputError, type PluginError } from "@leray/core"
import { attempt, endTime, makeStepLimit, runAndKeep } from "@leray/pipeline"
import type { EndedRun, Observer, Plan, Scheme, Simulation } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { channel } from "./channel.ts"
import { measureLayer, type SplittingLayer } from "./layer.ts"
import { linearize } from "./linear-step.ts"
import { findModes, findStableStep, type Mode, type StableStep } from "./modes.ts"
import { energySpectrum, type EnergySpectrum } from "./spectrum.ts"

/** What `analyze` takes. */
export interface AnalysisOptions<E = never> extends Pick<Observer<E>, "progress" | "samples"> {
  /** The step to linearize. The default is the simulation's, or the automatic one at its end. */
  readonly dt?: number | undefined
  /** The dimension of the Krylov space. More finds more modes. The default is 120. */
  readonly vectors?: number | undefined
  /** Is told what is computed next. */
  readonly announce?: ((task: string) => void) | undefined
}

/** What has been found of a scheme. */
export interface Analysis {
  readonly scheme: string
  readonly space: string
  /** The time of the state about which the step is linearized. */
  readonly time: number
  readonly dt?: number | undefined
  /** The eigenvalues that have converged, the least damped first. */
  readonly modes?: readonly Mode[] | undefined
  readonly stableStep?: StableStep | undefined
  readonly layer?: SplittingLayer | undefined
  readonly spectrum?: EnergySpectrum | undefined
  /** Why a part is missing. */
  readonly notes: readonly string[]
}

/** The Krylov vectors may take 1 GiB. */
const mostNumbers = 2 ** 27
const mostStride = 25
/** Enough to end the start-up, and to give every history even levels. */
const evenSteps = 6

/** Pyo and Shen's channel at rest, where the step is linear and its modes are known. */
export function restingChannel({ space }: Scheme): Simulation {
  const flow = channel(space.provides?.includes("weak-forms") ? [16, 8] : [64, 32])
  return { _tag: "leray/Simulation", flow, until: 2, monitors: {}, output: {} }
}

function whyNotLinear({ clock, problem, space }: Plan, vectors: number): string | undefined {
  if (clock.formula.steady) return "The scheme is steady, so it has no step to linearize."
  if (problem.flow.fluids) return "A step that moves an interface has no derivative, so it has no modes."
  if (4 * space.velocity.size * vectors <= mostNumbers) return undefined
  return `The modes need more than 1 GiB on this grid. Use fewer cells, or fewer vectors than ${vectors}.`
}

function analyzeStep<E>(run: EndedRun, simulation: Simulation, options: AnalysisOptions<E>, vectors: number) {
  const { plan } = run
  const { clock, problem, space } = plan
  return Effect.gen(function* () {
    const speeds = space.speeds(plan.velocity.past(1))
    const duration = endTime(simulation)
    const ownStep = simulation.dt ?? Math.min(makeStepLimit(plan, duration)(speeds), duration / 100)
    for (let k = 0; k < evenSteps; k++) yield* attempt(() => plan.step(ownStep))
    const dt = options.dt ?? ownStep
    const time = clock.end
    const least = Math.min(...problem.domain.size)
    const speed = Math.max(speeds.speed, problem.viscosity / least) || least / duration
    const linear = yield* attempt(() => linearize(run, ownStep, speed))
    // A stride spans a twentieth of the slowest viscous decay, or half a passage of the flow.
    const span = Math.min((least / Math.PI) ** 2 / (20 * problem.viscosity), least / (2 * speeds.speed))
    const stride = dt > ownStep ? 1 : Math.max(1, Math.min(mostStride, Math.floor(span / dt)))
    options.announce?.("Searching for the modes")
    const modes = yield* findModes(linear, { step: dt, stride, vectors })
    options.announce?.("Searching for the largest stable step")
    const stableStep = yield* findStableStep(linear, dt)
    return { time, dt, modes, stableStep }
  })
}

function whyNoLayer({ clock, problem, momentum }: Plan): string | undefined {
  if (clock.formula.steady || problem.equations === "transport") return "The scheme splits no step of a flow."
  const isExplicit = momentum.terms.some(({ diffusivity, treatment }) => diffusivity && treatment !== "implicit")
  return isExplicit ? "The viscosity is explicit, so the projection leaves no boundary layer." : undefined
}

/** Runs a simulation under a scheme, and gives the modes of its last step, its stable step, layer and spectrum. */
export function analyze<E = never>(
  simulation: Simulation,
  scheme: Scheme,
  options: AnalysisOptions<E> = {},
): Effect.Effect<Analysis, PluginError | E> {
  const { vectors = 120, announce, progress, samples } = options
  return Effect.gen(function* () {
    if (options.dt !== undefined) yield* attempt(() => Input.check("dt", Input.positive, options.dt))
    if (!(Number.isInteger(vectors) && vectors >= 10 && vectors <= 1000)) {
      return yield* new InputError({ message: `vectors is ${vectors}; it must be a whole number from 10 to 1000.` })
    }
    const run = yield* runAndKeep(simulation, scheme, { progress, samples })
    const { domain, equations } = simulation.flow
    const isPeriodic = domain.kind === "box" && domain.periodic.includes(true) && equations !== "transport"
    const moves = run.plan.space.speeds(run.plan.velocity.past(1)).speed > 0
    const spectrum = isPeriodic && moves ? energySpectrum(domain, run.look().velocity) : undefined

    const [notLinear, noLayer] = [whyNotLinear(run.plan, vectors), whyNoLayer(run.plan)]
    const notes = [notLinear, noLayer].filter((note) => note !== undefined)
    const time = run.plan.clock.end
    const step = notLinear ? undefined : yield* analyzeStep(run, simulation, options, vectors)
    if (step?.modes.length === 0) notes.push(`No mode has converged with ${vectors} vectors. Take more.`)
    if (!noLayer) announce?.("Measuring the boundary layer")
    const explain = ({ message }: PluginError) =>
      Effect.sync(() => void notes.push(`The layer cannot be measured in a periodic Stokes channel: ${message}`))
    const layer = noLayer ? undefined : yield* Effect.catch(measureLayer(scheme), explain)
    return { scheme: scheme.id, space: scheme.space.name, time, ...step, layer, spectrum, notes }
  }).pipe(Effect.scoped)
}
