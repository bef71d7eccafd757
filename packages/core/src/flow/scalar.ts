// Scalars that a flow carries: ∂T/∂t + (u·∇)T − κΔT = source + reaction(T).

import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { scalarData, type Place, type ScalarData } from "./data.ts"
import type { Domain } from "./domain.ts"
import { givenCondition } from "./overlaps.ts"

/** The condition of a scalar on one side of a domain. */
export interface ScalarBoundary {
  readonly _tag: "leray/ScalarBoundary"
  readonly kind: "value" | "flux"
  readonly data: ScalarData
}

/** The rate at which a scalar is produced, as a pure function of its own value and of the place. */
export type Reaction = (value: number, place: Place) => number

/** One entry of `scalars` in `Flow.make`. */
export interface ScalarOptions {
  /** κ, 0 or more. */
  readonly diffusivity: number
  /** The value at t = 0. It may be left out if there is an `exact` solution. */
  readonly initial?: ScalarData | undefined
  /** Conditions by the name of their side. */
  readonly boundaries?: Readonly<Record<string, ScalarBoundary | undefined>> | undefined
  /** The condition on every side that `boundaries` leaves out. */
  readonly otherwise?: ScalarBoundary | undefined
  /** A rate of production that does not depend on the scalar. */
  readonly source?: ScalarData | undefined
  /** A rate of production that does: `(T, { x, y, z, t }) => …`. */
  readonly reaction?: Reaction | undefined
  /** A known solution. It adds the scalar's error to the summary. */
  readonly exact?: ScalarData | undefined
  /** The fluid feels the force `buoyancy × (T − reference)` per unit mass. */
  readonly buoyancy?: readonly number[] | undefined
  /** The default is 0. */
  readonly reference?: number | undefined
}

/** A scalar of a flow, checked and complete: every side has its condition. */
export interface Scalar extends Pick<ScalarOptions, "diffusivity" | "source" | "reaction" | "exact" | "buoyancy"> {
  readonly initial: ScalarData
  readonly boundaries: Readonly<Record<string, ScalarBoundary>>
  readonly reference: number
}

function condition(kind: ScalarBoundary["kind"], data: ScalarData): ScalarBoundary {
  Input.check(`The argument of Scalar.${kind}`, scalarData, data)
  return { _tag: "leray/ScalarBoundary", kind, data }
}

/** Makes the boundary conditions of scalars. */
export const Scalar = Input.strict("Scalar", {
  /** A given value. */
  value: (data: ScalarData): ScalarBoundary => condition("value", data),

  /** A given diffusive flux −κ ∂T/∂n, outward. An insulated side has `Scalar.flux(0)`. */
  flux: (data: ScalarData): ScalarBoundary => condition("flux", data),
})

const conditionRule = Input.tagged("a condition such as Scalar.value(1) or Scalar.flux(0)", "leray/ScalarBoundary")

/** A scalar's name heads a column and an array of the results, beside these. */
const nameRule = Input.rule(
  'a letter followed by letters, digits or _, and neither "velocity" nor "pressure"',
  (name) => /^\p{L}[\p{L}\p{N}_]*$/u.test(String(name)) && name !== "velocity" && name !== "pressure",
)

function refuse(owner: string, reason: string): never {
  throw new InputError({ message: `${owner}: ${reason}` })
}

function resolveSides(owner: string, domain: Domain, options: ScalarOptions): Scalar["boundaries"] {
  const { boundaries = {}, otherwise } = options
  for (const [side, boundary] of Object.entries(boundaries)) {
    if (boundary !== undefined) Input.check(`${owner}.boundaries.${side}`, conditionRule, boundary)
  }
  const sides = domain.sides.map((side) => side.name)
  const conditionOf = (side: string) => givenCondition(owner, domain, boundaries, side) ?? otherwise
  const bare = sides.filter((side) => conditionOf(side) === undefined)
  if (bare.length > 0) {
    const remedy = "Add each to boundaries, or set otherwise: Scalar.flux(0)."
    refuse(owner, `no condition is given for ${bare.join(", ")}. ${remedy}`)
  }
  return Object.fromEntries(sides.map((side) => [side, conditionOf(side)!]))
}

/** Checks one scalar of a flow, but for the names of its sides. Throws an `InputError` if it is invalid. */
export function resolveScalar(name: string, domain: Domain, options: ScalarOptions): Scalar {
  const owner = `Flow.make: scalars.${name}`
  const { dimension } = domain
  const data = Input.optional(scalarData)
  const isFunction = (value: unknown): boolean => typeof value === "function"
  const fields = {
    diffusivity: Input.nonNegative,
    initial: data,
    boundaries: Input.optional(Input.record("an object such as { left: Scalar.value(1) }")),
    otherwise: Input.optional(conditionRule),
    source: data,
    reaction: Input.optional(Input.rule("a function (value, { x, y, z, t }) => number", isFunction)),
    exact: data,
    buoyancy: Input.optional(Input.listOf(`an array of ${dimension} finite numbers`, Input.finite, [dimension])),
    reference: Input.optional(Input.finite),
  }
  Input.check("Flow.make: the name of a scalar", nameRule, name)
  Input.check(owner, Input.record("an object such as { diffusivity: 1, initial: 0 }"), options)
  Input.checkOptions(owner, fields, options)
  const { diffusivity, source, reaction, exact, buoyancy, reference = 0 } = options
  if (options.reference !== undefined && !buoyancy)
    refuse(owner, "reference is given, but only buoyancy uses it. Leave it out.")
  const initial = options.initial ?? exact ?? refuse(owner, "initial is missing; give it, or an exact solution.")
  const boundaries = resolveSides(owner, domain, options)
  return { diffusivity, initial, boundaries, source, reaction, exact, buoyancy, reference }
}
