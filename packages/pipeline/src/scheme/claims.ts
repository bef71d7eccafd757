import { Input } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** The properties that a scheme may lack by its nature. */
const properties = [
  "solenoidal",
  "noSlip",
  "atRest",
  "exact",
  "stable",
  "stableWithoutStabilizers",
  "outflow",
  "variableStep",
  "convergesWithWalls",
  "convergesWithoutFloor",
  "convergesOnOneGrid",
  "viscousTimeOrder",
  "boundedState",
  "anyCut",
  "pressureInStep",
  "balanced",
  "conservesMomentum",
  "higherTimeOrder",
  "higherPressureTimeOrder",
  "higherWallPressureOrder",
] as const

/**
 * A property that a scheme may lack. Most are named as the claims are. The others:
 *
 * - `stableWithoutStabilizers`: large steps still run to their end, and do not grow, if its stabilizers add nothing.
 * - `outflow`: it takes a flow with an outflow side.
 * - `convergesWithWalls`: it converges in a box with sides.
 * - `convergesWithoutFloor`: its error goes on falling as the step and the grid are refined.
 * - `convergesOnOneGrid`: its error does not rise as the step alone is refined. If it lacks that, its orders in time
 *   are those of the grid and the step refined together.
 * - `viscousTimeOrder`: its order in time also holds at large steps in a very viscous flow.
 * - `conservesMomentum`: two fluids in a periodic box keep their momentum.
 * - `higherTimeOrder` and the like: half an order more than it claims. To lack it makes a claim sharp.
 */
export type Property = (typeof properties)[number]

/** A functional that never grows in an unforced flow between walls, whatever the step is. */
export interface EnergyLaw {
  /** `"kinetic"` is ‖uⁿ‖², and `"bdf2"` is ‖uⁿ‖² + ‖2uⁿ − uⁿ⁻¹‖². */
  readonly kind: "kinetic" | "bdf2"
  /** Adds this multiple of δt² ‖∇pⁿ‖². The default is 0. */
  readonly pressureWeight?: number | undefined
  /** Adds a term of the scheme's own: its formula, and its value between steps of this size. */
  readonly adds?: { readonly formula: string; value(plan: Plan, step: number): number } | undefined
  /** The history that u stands for. The default is `"velocity"`. */
  readonly field?: string | undefined
  /** `"stokes"` if the law holds only without convection. */
  readonly equations?: "navier-stokes" | "stokes" | undefined
}

/** What a scheme promises. The conformance suite measures each of these. */
export interface Claims {
  /** The order in time of the velocity, in L². */
  readonly timeOrder?: number | undefined
  /** The same where the boundary data does not change in time, if that is higher. */
  readonly steadyBoundaryTimeOrder?: number | undefined
  /** The order in time of the pressure, in L². */
  readonly pressureTimeOrder?: number | undefined
  /** The same in the maximum norm, with steps so large that the splitting's layer at the walls spans many cells. */
  readonly wallPressureOrder?: number | undefined
  /** The order in space of the velocity, in L². */
  readonly spaceOrder?: number | undefined
  /** The same on cells that a smooth law stretches. */
  readonly stretchedSpaceOrder?: number | undefined
  /** The order in space of the pressure, in L². */
  readonly pressureSpaceOrder?: number | undefined
  /** The order in time at which the velocity nears that of the coupled solve on the same grid, in L². */
  readonly splittingOrder?: number | undefined
  /** The reported velocity is discretely solenoidal, to round-off. */
  readonly solenoidal?: boolean | undefined
  /** The reported velocity has the boundary data, the tangential part too. */
  readonly noSlip?: boolean | undefined
  /** A fluid under a gradient force stays at rest. */
  readonly atRest?: boolean | undefined
  /** Flows that the space contains come out to round-off. */
  readonly exact?: boolean | undefined
  /** The order in time also holds if the step varies. */
  readonly variableStep?: boolean | undefined
  /** No stored field grows in a steady flow. */
  readonly boundedState?: boolean | undefined
  /** It does not lock on triangles whose diagonals all have one direction. */
  readonly anyCut?: boolean | undefined
  /** The step itself gives the pressure, so reading it takes no further solve. */
  readonly pressureInStep?: boolean | undefined
  /** A drop whose curvature is constant stays at rest, to round-off. */
  readonly balanced?: boolean | undefined
  /** The equations for which it is stable at any step. */
  readonly stable?: "navier-stokes" | "stokes" | undefined
  readonly energy?: EnergyLaw | undefined
  /** What it lacks by its nature, each with the reason. The suite then shows that it does lack it. */
  readonly lacks?: { readonly [Name in Property]?: string | undefined } | undefined
}

function isEnergyTerm(term: unknown): boolean {
  const { formula, value } = Object(term) as Record<string, unknown>
  return typeof formula === "string" && typeof value === "function"
}

/** Throws an `InputError` unless these are valid claims. */
export function checkClaims(claims: Claims): void {
  const order = Input.optional(Input.positive)
  const flag = Input.optional(Input.flag)
  const equations = Input.optional(Input.oneOf("navier-stokes", "stokes"))
  const fields = {
    timeOrder: order,
    steadyBoundaryTimeOrder: order,
    pressureTimeOrder: order,
    wallPressureOrder: order,
    spaceOrder: order,
    stretchedSpaceOrder: order,
    pressureSpaceOrder: order,
    splittingOrder: order,
    solenoidal: flag,
    noSlip: flag,
    atRest: flag,
    exact: flag,
    variableStep: flag,
    boundedState: flag,
    anyCut: flag,
    pressureInStep: flag,
    balanced: flag,
    stable: equations,
    energy: Input.optional(Input.record('an object such as { kind: "kinetic" }')),
    lacks: Input.optional(Input.record('an object of reasons, such as { atRest: "The predictor has no pressure." }')),
  }
  Input.checkOptions("Scheme.claim", fields, claims)
  if (claims.energy) {
    const kind = Input.oneOf("kinetic", "bdf2")
    const law = {
      kind,
      pressureWeight: Input.optional(Input.nonNegative),
      adds: Input.optional(Input.rule("an object { formula, value(plan, step) }", isEnergyTerm)),
      field: Input.optional(Input.text),
      equations,
    }
    Input.checkOptions("Scheme.claim: energy", law, claims.energy)
  }
  if (claims.lacks) {
    const reasons = Object.fromEntries(properties.map((name) => [name, Input.optional(Input.text)]))
    Input.checkOptions("Scheme.claim: lacks", reasons, claims.lacks)
  }
}

/** Claims as one. A later claim overrides an earlier one; lacks add up, and claiming a property ends its lack. */
export function mergeClaims(all: readonly Claims[]): Claims {
  const merged: Record<string, unknown> = {}
  const lacks: Record<string, string> = {}
  for (const { lacks: reasons = {}, ...claims } of all) {
    for (const [name, value] of Object.entries(claims)) {
      if (value !== undefined) merged[name] = value
      // To be stable in Stokes flow alone is one way to lack stability.
      if (value && value !== "stokes") delete lacks[name]
    }
    for (const [name, reason] of Object.entries<string | undefined>(reasons)) {
      if (reason === undefined) continue
      lacks[name] = reason
      if (merged[name] !== "stokes") delete merged[name]
    }
  }
  return Object.keys(lacks).length > 0 ? { ...merged, lacks } : merged
}
