// The normal modes of a linearized step, and the largest step at which none grows.

import { asPluginError, type PluginError, type SampledFields } from "@leray/core"
import { attempt } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { arnoldi, dot } from "./arnoldi.ts"
import type { LinearStep } from "./linear-step.ts"

/** A disturbance that each step multiplies by λ. Its conjugate is one too. */
export interface Mode {
  readonly real: number
  /** It is not negative. */
  readonly imaginary: number
  /** |λ| */
  readonly factor: number
  /** ln |λ| / δt */
  readonly growthRate: number
  /** arg λ / (2π δt) */
  readonly frequency: number
  /** ‖J x − λ x‖ / ‖x‖ */
  readonly residual: number
  /** The real part of one of the least damped modes. */
  readonly fields?: SampledFields | undefined
}

/** How modes are searched for. */
export interface ModeSearch {
  readonly step: number
  /** The search takes this many steps at a time, which sets slow modes apart. */
  readonly stride: number
  /** The dimension of the Krylov space. */
  readonly vectors: number
}

const converged = 1e-4
const mostModes = 60
const drawnModes = 4

/** The modes that have converged, the least damped first. */
export function findModes(linear: LinearStep, search: ModeSearch): Effect.Effect<Mode[], PluginError> {
  const { step, stride, vectors } = search
  function advance(disturbance: Float64Array): Float64Array {
    for (let k = 0; k < stride; k++) disturbance = linear.apply(disturbance)
    return disturbance
  }

  function modeOf([a, b]: Float64Array[], isDrawn: boolean): Mode | undefined {
    // λ = xᴴ J x for x = a + i b
    const [Ja, Jb] = [a, b].map((part) => (part.some(Boolean) ? linear.apply(part) : part))
    const real = dot(a, Ja) + dot(b, Jb)
    const imaginary = Math.abs(dot(a, Jb) - dot(b, Ja))
    const factor = Math.hypot(real, imaginary)
    const residual = Math.sqrt(Math.abs(dot(Ja, Ja) + dot(Jb, Jb) - factor ** 2))
    const [shownA, shownB] = [a, b].map(linear.visibleNorm)
    // The level of a pressure, or a gauge, never changes and moves no fluid.
    if (Math.hypot(real - 1, imaginary) < 1e-5 && Math.hypot(shownA, shownB) < 1e-3) return undefined
    const rates = { growthRate: Math.log(factor) / step, frequency: Math.atan2(imaginary, real) / (2 * Math.PI * step) }
    const fields = isDrawn ? linear.fieldsOf(shownA > shownB ? a : b) : undefined
    return residual < converged * factor ? { real, imaginary, factor, ...rates, residual, fields } : undefined
  }

  return Effect.gen(function* () {
    linear.resize(step)
    const pairs = yield* arnoldi(advance, yield* attempt(linear.noise), vectors)
    const modes: Mode[] = []
    for (const pair of pairs.filter(({ residual }) => residual < converged).slice(0, mostModes)) {
      const mode = yield* attempt(() => modeOf(pair.vector(), modes.length < drawnModes))
      // Round-off brings a double eigenvalue in a second time.
      const isKnown = (it: Mode): boolean =>
        Math.hypot(it.real - mode!.real, it.imaginary - mode!.imaginary) <
        1e-8 + 1e-5 * Math.hypot(it.real - 1, it.imaginary)
      if (mode && !modes.some(isKnown)) modes.push(mode)
    }
    return modes
  })
}

/** How far the step can be raised. */
export interface StableStep {
  /** The largest step that was found stable, or 0 if none was. */
  readonly step: number
  /** Whether a step 1% larger is unstable. If not, no limit was found up to `step`. */
  readonly isLimit: boolean
  /** The growth of noise in one step, at each step that was tried. It is `Infinity` where the step has failed. */
  readonly trials: readonly { readonly step: number; readonly growth: number }[]
}

const trialSteps = 120

/** The mean factor by which noise grows in a step, once the modes that decay have gone: the power method. */
function growthAt(linear: LinearStep, step: number, steps: number): number {
  linear.resize(step)
  const logarithms = [0]
  try {
    let disturbance = linear.noise()
    while (logarithms.length <= steps && logarithms.at(-1)! < 30) {
      const norm = linear.visibleNorm(disturbance)
      // What has fallen to round-off beside a neutral pressure level has decayed.
      if (norm <= 1e-9 * Math.sqrt(dot(disturbance, disturbance))) break
      disturbance = linear.apply(disturbance.map((value) => value / norm))
      logarithms.push(logarithms.at(-1)! + Math.log(linear.visibleNorm(disturbance)))
    }
  } catch (error) {
    if (!asPluginError(error)) throw error
    return Infinity
  }
  const span = Math.ceil((logarithms.length - 1) / 3)
  const growth = span > 0 ? Math.exp((logarithms.at(-1)! - logarithms.at(-1 - span)!) / span) : 0
  return Number.isNaN(growth) ? Infinity : growth
}

/** A flow's own instability grows about as fast under half the step, and a scheme's does not. */
function isStable(linear: LinearStep, step: number, growth: number): boolean {
  if (growth < 1.01 || growth > 2) return growth < 1.01
  const own = growthAt(linear, step / 2, 2 * trialSteps) ** 2
  return own < 2 && growth < 1.01 * own ** 1.4
}

/**
 * Searches from 4⁻⁵ to 4⁵ times a step, by bisection. A step is stable if noise grows by less than 1% in it, beyond
 * what the flow's own instability accounts for.
 */
export function findStableStep(linear: LinearStep, from: number): Effect.Effect<StableStep> {
  return Effect.gen(function* () {
    const trials: StableStep["trials"][number][] = []
    let [stable, unstable] = [0, Infinity]
    for (let step = from; unstable > 1.01 * stable && Math.abs(Math.log2(step / from)) < 10.5;) {
      const growth = growthAt(linear, step, trialSteps)
      trials.push({ step, growth })
      if (isStable(linear, step, growth)) stable = step
      else unstable = step
      step = unstable === Infinity ? 4 * stable : stable === 0 ? unstable / 4 : Math.sqrt(stable * unstable)
      yield* Effect.yieldNow
    }
    return { step: stable, isLimit: unstable < Infinity, trials: trials.sort((a, b) => a.step - b.step) }
  })
}
