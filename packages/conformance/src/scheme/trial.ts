import type { Flow, StagePlugin } from "@leray/core"
import { Scheme, type Claims } from "@leray/pipeline"
import type { ConformOptions } from "../check.ts"

/** What `conformScheme` takes. */
export interface SchemeOptions extends ConformOptions {
  /**
   * Whether the scheme must have the usual properties (`atRest`, `exact`, `variableStep`) unless it declares that it
   * lacks them, as the catalogue's schemes must. By default it need have them only if it claims them.
   */
  readonly strict?: boolean | undefined
}

/** A scheme under test: the subject of its checks. */
export interface Trial {
  readonly scheme: Scheme
  readonly claims: Claims
  readonly quick: boolean
  readonly strict: boolean
  /** Whether it solves for a steady state, and takes no steps in time. */
  readonly steady: boolean
  /** The cells along each axis of the coarsest grid. Finer grids double it. */
  readonly cells: number
  accepts(flow: Flow): boolean
  /** Whether a stage of its step or its output provides a capability. */
  provides(capability: string): boolean
  /** Does some work once, for all the checks that ask for it by this name. */
  once<Value>(name: string, work: () => Value): Value
}

function capabilitiesOf(stages: readonly StagePlugin[]): string[] {
  return stages.flatMap((stage) => [...(stage.provides ?? []), ...capabilitiesOf(stage.children ?? [])])
}

/** Prepares a scheme for its checks. Nothing runs yet. */
export function makeTrial(scheme: Scheme, { quick = false, strict = false }: SchemeOptions): Trial {
  const { traits, provides = [] } = scheme.space
  const lists = scheme.parts.filter((part) => "phase" in part)
  const lasting = lists.filter(({ phase }) => phase === "step" || phase === "output")
  const capabilities = new Set(capabilitiesOf(lasting.flatMap(({ stages }) => stages)))
  // A scheme that starts from data on its patches resolves that data only as well as they do.
  const levels = capabilitiesOf(lists.flatMap(({ stages }) => stages)).includes("coarse-start") ? 2 : 1
  const done = new Map<string, unknown>()
  return {
    scheme,
    claims: Scheme.claimsOf(scheme),
    quick,
    strict,
    steady: scheme.parts.some((part) => "time" in part && part.time.formula.steady),
    // Elements of higher degree have as many nodes on half the cells.
    cells: levels * (traits.order >= 3 && provides.includes("weak-forms") ? 4 : 8),
    accepts: (flow) => Scheme.objections(scheme, flow).length === 0,
    provides: (capability) => capabilities.has(capability),
    once<Value>(name: string, work: () => Value) {
      if (!done.has(name)) done.set(name, work())
      return done.get(name) as Value
    },
  }
}
