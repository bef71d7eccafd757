// What a flow of two fluids asks of a scheme. A scheme never ignores a part of such a flow.

import type { Flow } from "@leray/core"

/** Why a scheme with these capabilities cannot compute the fluids of a flow; or nothing if it can. */
export function fluidsObjection({ fluids, gravity }: Flow, capabilities: ReadonlySet<string>): string | undefined {
  if (!fluids) return undefined
  if (!capabilities.has("interface")) {
    return "The flow has two fluids, and this scheme moves no interface. Use fastp-star, on a box."
  }
  const needs = [
    ["variable-density", "densities", "TwoFluid.splitPressure() to the step", true],
    ["variable-viscosity", "viscosities", "Scheme.operator(TwoFluid.viscosity())", true],
    ["surface-tension", "surface tension", "Scheme.operator(TwoFluid.surfaceTension())", fluids.surfaceTension > 0],
    ["gravity", "gravity", "Scheme.operator(TwoFluid.gravity())", gravity !== undefined],
  ] as const
  const unmet = needs.find(([capability, , , needed]) => needed && !capabilities.has(capability))
  return unmet && `No part of the scheme applies the ${unmet[1]} of the two fluids. Add ${unmet[2]}.`
}
