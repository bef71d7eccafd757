import { makeSampler, type Sampler, type ScalarData } from "./data.ts"
import type { Reaction, Scalar } from "./scalar.ts"

/** A user's reaction, checked at every evaluation. */
export interface ReactionSampler {
  /** Whether any evaluation so far has read `t`. */
  readonly usesTime: boolean
  /** The rate for a value at a place. Throws an `InputError` for a bad result. */
  at(value: number, x: number, y: number, z: number, t: number): number
}

/** A scalar as plugins see it during one run: ∂T/∂t + (u·∇)T − κΔT = source + reaction(T). */
export interface ScalarProblem {
  readonly name: string
  readonly diffusivity: number
  readonly initial: Sampler
  /** By the name of the side. A flux is −κ ∂T/∂n, outward. */
  readonly conditions: Readonly<Record<string, { readonly kind: "value" | "flux"; readonly data: Sampler }>>
  readonly source?: Sampler | undefined
  readonly reaction?: ReactionSampler | undefined
  readonly exact?: Sampler | undefined
  readonly buoyancy?: readonly number[] | undefined
  readonly reference: number
}

function sampleReaction(name: string, reaction: Reaction): ReactionSampler {
  let current = 0
  const sampler = makeSampler(`scalars.${name}.reaction`, (place) => reaction(current, place))
  const at: ReactionSampler["at"] = (value, x, y, z, t) => {
    current = value
    try {
      return sampler.at(x, y, z, t)[0]
    } catch (error) {
      const advice = "If that value is out of range, the run is unstable: take a smaller dt."
      ;(error as Error).message += ` There ${name} is ${value}. ${advice}`
      throw error
    }
  }
  return {
    at,
    get usesTime() {
      return sampler.usesTime
    },
  }
}

/** Prepares a scalar for one run. */
export function makeScalarProblem(name: string, scalar: Scalar): ScalarProblem {
  const sample = (key: string, data: ScalarData): Sampler => makeSampler(`scalars.${name}.${key}`, data)
  const { diffusivity, source, reaction, exact, buoyancy, reference } = scalar
  const conditions = Object.entries(scalar.boundaries).map(([side, { kind, data }]) => {
    return [side, { kind, data: sample(`boundaries.${side}`, data) }] as const
  })
  return {
    name,
    diffusivity,
    initial: sample("initial", scalar.initial),
    conditions: Object.fromEntries(conditions),
    source: source === undefined ? undefined : sample("source", source),
    reaction: reaction && sampleReaction(name, reaction),
    exact: exact === undefined ? undefined : sample("exact", exact),
    buoyancy,
    reference,
  }
}
