import type { Flow } from "@leray/core"
import { Scheme, type Claims } from "@leray/pipeline"
import type { ConformOptions } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import type { Setting, Sides } from "../flows/waves.ts"

/** What `conformScheme` takes. */
export interface SchemeOptions extends ConformOptions {
  /**
   * Whether the scheme must have the usual properties (`atRest`, `exact`, `variableStep`) unless it declares that it
   * lacks them, as the catalogue's schemes must. By default only what it claims can fail it.
   */
  readonly strict?: boolean | undefined
}

/** A scheme under test: the subject of its checks. */
export interface Trial {
  readonly scheme: Scheme
  readonly claims: Claims
  readonly quick: boolean
  readonly strict: boolean
  /** The cells along each axis of the coarsest grid. Finer grids double it. */
  readonly cells: number
  accepts(flow: Flow): boolean
  /** The hardest kind of flow that the scheme accepts, out of these sides and equations. */
  settingFor(sides: readonly Sides[], equations?: readonly Setting["equations"][]): Setting | undefined
  /** Does some work once, for all the checks that ask for it. */
  once<Value>(work: (trial: Trial) => Promise<Value>): Promise<Value>
}

/** Prepares a scheme for its checks. Nothing runs yet. */
export function makeTrial(scheme: Scheme, { quick = false, strict = false }: SchemeOptions): Trial {
  const { traits, provides = [] } = scheme.space
  // Elements of higher degree have as many nodes on half the cells.
  const cells = traits.order >= 3 && provides.includes("weak-forms") ? 4 : 8
  const accepts = (flow: Flow): boolean => Scheme.objections(scheme, flow).length === 0
  const done = new Map<unknown, Promise<unknown>>()
  const trial: Trial = {
    scheme,
    claims: Scheme.claimsOf(scheme),
    quick,
    strict,
    cells,
    accepts,
    settingFor: (allSides, allEquations = ["navier-stokes", "stokes"]) =>
      allSides
        .flatMap((sides) => allEquations.map((equations) => ({ sides, equations })))
        .find((setting) => accepts(swingingFlow({ ...setting, cells }))),
    once<Value>(work: (trial: Trial) => Promise<Value>) {
      if (!done.has(work)) done.set(work, work(trial))
      return done.get(work) as Promise<Value>
    },
  }
  return trial
}

/** The hardest kind of flow that the scheme accepts, if it accepts any. Walls come first: they show splitting errors. */
export function hardestSetting(trial: Trial): Setting | undefined {
  return trial.settingFor(["moving", "fixed", "periodic"])
}
