import { Input, Plugin, type Term, type TermContext, type Vector } from "@leray/core"
import { cellsOf, spacingsOf } from "./cells.ts"
import { common, explicitTerm, withInterface } from "./common.ts"
import { momentumModule } from "./generated/momentum.ts"

/** The options of `TwoFluid.viscosity`. */
export interface VariableViscosityOptions {
  /**
   * - `"extrapolated"`, the default: from its past values, to the time formula's order.
   * - `"split"`: by the formula's explicit rule, or else at level n, and the step's change of the velocity also
   *   diffuses implicitly with the constant ν₀ = (ν₁ + ν₂)/2. That is of first order, and allows larger steps.
   */
  readonly treatment?: "extrapolated" | "split" | undefined
}

/** The step that the viscosity above `offset` allows on every face. The heavy fluid's μ can meet the light one's ρ. */
function faceLimit(context: TermContext, offset: number): () => number {
  const cells = cellsOf(context)
  const largestViscousRate = cells.sweep("band", momentumModule, "largestViscousRate")
  const squares = spacingsOf(cells).map((spacing) => 2 / spacing ** 2)
  const weight = squares.reduce((sum, it) => sum + it, Math.max(...squares))
  const inBulk = weight * (Math.max(cells.fluids.inner.viscosity, cells.fluids.outer.viscosity) - offset)
  const rates = cells.partials()
  return cells.derived(() => {
    largestViscousRate(offset, rates.byteOffset)
    return 0.5 / Math.max(inBulk, cells.grid.max(rates))
  })
}

function stressTerm(context: TermContext): Pick<Term, "form" | "weight" | "addToUpdate"> {
  const cells = cellsOf(context)
  const addStress = cells.sweep("faces", momentumModule, "addStress")
  const addOutflow = cells.sweep("faces", momentumModule, "addOutflow")
  const outflows = cells.grid.axes.flatMap(({ low, high, cells: count }, axis) => [
    ...(low === "outflow" ? [{ axis, index: 0, outward: -1 }] : []),
    ...(high === "outflow" ? [{ axis, index: count, outward: 1 }] : []),
  ])

  function addToUpdate(u: Vector, a: number, out: Vector, stored?: Vector): void {
    const kept = stored?.byteOffset ?? 0
    addStress(u.byteOffset, a, out.byteOffset, kept)
    for (const { axis, index, outward } of outflows) {
      addOutflow(axis, index, outward, u.byteOffset, a, out.byteOffset, kept)
    }
  }

  return explicitTerm(context, addToUpdate)
}

/** The weights of uⁿ⁺¹ − uⁿ in (A.4), with the formula's share of the new level. */
const ofChange: Term["rule"] = { kind: "step", weights: ({ implicit }) => [implicit[0], -implicit[0]] }

/** The viscous stress of two fluids. */
export function viscosity(options: VariableViscosityOptions = {}) {
  const id = "TwoFluid.viscosity"
  Input.checkOptions(id, { treatment: Input.optional(Input.oneOf("extrapolated", "split")) }, options)
  const isSplit = options.treatment === "split"
  return Plugin.operator({
    ...common,
    id,
    options,
    role: "viscosity",
    summary: "Viscosity as the divergence of the stress, with the viscosity and the density of the local fluid.",
    equations: [`−∇·(μ (∇u + ∇uᵀ)) / ρ${isSplit ? " − θ ν₀ Δ(ũ − uⁿ)" : ""}`, "δt ≤ ½ ρ h² / Σμ on every face"],
    provides: ["variable-viscosity"],
    requires: withInterface,
    build(context): Term[] {
      const { inner, outer } = cellsOf(context).fluids
      const stress = stressTerm(context)
      if (!isSplit) {
        const diffusivity = Math.max(inner.viscosity, outer.viscosity)
        return [{ ...stress, treatment: "extrapolated", diffusivity, largestStep: faceLimit(context, 0) }]
      }
      const mean = (inner.viscosity + outer.viscosity) / 2
      const diffusion = context.space.toolkit.diffusion(context.space.velocity)
      return [
        { ...stress, treatment: "explicit", largestStep: faceLimit(context, mean) },
        { form: diffusion, weight: mean, treatment: "implicit", rule: ofChange },
      ]
    },
  })
}
