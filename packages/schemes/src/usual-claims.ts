// Claims that many schemes share.

import type { SpacePlugin } from "@leray/core"
import type { Claims, EnergyLaw } from "@leray/pipeline"

/** What follows from the space: its order, and whether a projection on it leaves any divergence. */
export function projectionClaims({ traits, provides = [] }: SpacePlugin): Claims {
  const inexact = "One Poisson solve is only an approximate projection on this space."
  const continuity = provides.includes("exact-projection") ? { solenoidal: true } : { lacks: { solenoidal: inexact } }
  return { spaceOrder: traits.order, ...continuity }
}

/** The order in space holds on stretched cells too, if the space takes them: a grid, or finite elements. */
export function stretchedClaims({ traits, provides = [] }: SpacePlugin): Claims {
  return provides.includes("staggered") || provides.includes("weak-forms") ? { stretchedSpaceOrder: traits.order } : {}
}

/** A pressure that the predictor balances converges in space at one order less than the velocity, or faster. */
export function pressureClaims({ traits }: SpacePlugin): Claims {
  return { pressureSpaceOrder: traits.order - 1 }
}

/** Why a scheme with explicit convection is not stable at every step. */
export const explicitConvection = "Convection is explicit, which limits the step."

/** Why an incremental scheme without the rotational term has a pressure of first order at the walls. */
export const falseWallCondition = "The pressure inherits the increment's false wall condition, ∂φ/∂n = 0."

/** Stability at any step, and an energy law if there is one. They include convection if the space linearizes it. */
export function stabilityClaims({ traits }: SpacePlugin, law?: Omit<EnergyLaw, "equations">): Claims {
  const isImplicit = traits.convection === "linearized"
  const equations = isImplicit ? "navier-stokes" : "stokes"
  return {
    stable: equations,
    energy: law && { ...law, equations },
    lacks: isImplicit ? undefined : { stable: explicitConvection },
  }
}
