// A scheme's claims in words, for `leray explain`.

import type { StagePlugin } from "@leray/core"
import type { Claims, EnergyLaw, Property, Scheme } from "@leray/pipeline"
import { brief, table, wrap } from "./text.ts"

const claimNames: Readonly<Partial<Record<string, string>>> = {
  timeOrder: "order in time of the velocity",
  steadyBoundaryTimeOrder: "the same, with steady boundary data",
  pressureTimeOrder: "order in time of the pressure",
  wallPressureOrder: "the same, in the maximum norm at large steps",
  splittingOrder: "order of the splitting error",
  spaceOrder: "order in space of the velocity",
  pressureSpaceOrder: "order in space of the pressure",
  solenoidal: "solenoidal to round-off",
  noSlip: "no slip at walls",
  anyCut: "does not lock on any cut of a box",
  pressureInStep: "has its pressure in every step",
  atRest: "at rest under a gradient force",
  balanced: "balances surface tension to round-off",
  exact: "exact on flows that its space contains",
  variableStep: "keeps its order if the step varies",
  boundedState: "stored fields do not grow in a steady flow",
  stable: "stable at any step",
  energy: "never grows without a force",
} satisfies Partial<Record<keyof Claims, string>>

const lackNames: Readonly<Partial<Record<string, string>>> = {
  solenoidal: "Not solenoidal to round-off",
  noSlip: "Slips at walls",
  anyCut: "Locks on diagonal grids",
  pressureInStep: "Pressure only by recovery",
  atRest: "Not at rest under a gradient force",
  exact: "Not exact on flows that its space contains",
  balanced: "A drop at rest is not exactly balanced",
  conservesMomentum: "Does not conserve momentum",
  stable: "Not stable at every step",
  stableWithoutStabilizers: "Breaks down without its stabilizers",
  outflow: "Takes no outflow side",
  variableStep: "Loses order if the step varies",
  convergesWithWalls: "Does not converge with walls",
  convergesWithoutFloor: "Its error has a floor",
  convergesOnOneGrid: "Its error rises if the step alone is refined",
  viscousTimeOrder: "Loses order at large steps in a very viscous flow",
  boundedState: "A stored field grows in a steady flow",
  higherTimeOrder: "No higher order in time",
  higherPressureTimeOrder: "No higher order in time of the pressure",
  higherWallPressureOrder: "No higher order of the pressure in the maximum norm",
} satisfies Partial<Record<Property, string>>

const equationNames = { stokes: "in Stokes flow", "navier-stokes": "with convection too" }

function describeLaw({ kind, pressureWeight, adds, field, equations }: EnergyLaw): string {
  const terms = [
    kind === "bdf2" ? "‖uⁿ‖² + ‖2uⁿ − uⁿ⁻¹‖²" : "‖uⁿ‖²",
    ...(pressureWeight ? [`${brief(pressureWeight, 3)} δt² ‖∇pⁿ‖²`] : []),
    ...(adds ? [adds.formula] : []),
  ]
  const conditions = [...(field ? [`where u is "${field}"`] : []), ...(equations ? [equationNames[equations]] : [])]
  return [terms.join(" + "), ...conditions].join(", ")
}

function describeValue(value: Claims[Exclude<keyof Claims, "lacks">]): string {
  if (typeof value === "object") return describeLaw(value)
  return typeof value === "string" ? equationNames[value] : value === true ? "yes" : String(value)
}

/** What a scheme solves for. One without a pressure carries only scalars. */
export function subjectOf({ parts }: Scheme): string {
  const hasPressure = ({ provides = [], children = [] }: StagePlugin): boolean =>
    provides.includes("pressure") || children.some(hasPressure)
  return parts.some((part) => "stages" in part && part.stages.some(hasPressure)) ? "velocity" : "scalars"
}

/** A line for each claim, in a fixed order. `subject` is what the scheme solves for. */
export function claimLines({ lacks: _lacks, ...claims }: Claims, subject = "velocity"): string[] {
  const order = [...Object.keys(claimNames), ...Object.keys(claims)]
  const made = Object.entries(claims).filter(([, value]) => value)
  const sorted = made.toSorted(([a], [b]) => order.indexOf(a) - order.indexOf(b))
  const nameOf = (claim: string): string => claimNames[claim]?.replace("velocity", subject) ?? claim
  const rows = sorted.map(([name, value]) => [nameOf(name), describeValue(value)])
  return rows.length > 0 ? table(rows) : ["  none"]
}

/** Each lack, with its reason. */
export function lackLines({ lacks = {} }: Claims): string[] {
  return Object.entries(lacks).flatMap(([name, reason]) => wrap(`${lackNames[name] ?? name}. ${reason}`, "  "))
}
