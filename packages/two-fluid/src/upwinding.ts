import { Plugin, sentences, type Flow } from "@leray/core"
import { cellsOf } from "./cells.ts"
import { common, explicitTerm, withInterface } from "./common.ts"
import { upwindModule } from "./generated/upwind.ts"

/** Dodd and Ferrante's raindrops have at most 15 in the air. At 25, a drop of 16 cells tears. */
const largestCellReynolds = 20
const leastRatio = 10

/** Warns if central convection cannot be trusted with a flow that has this speed, or can fall to a greater one. */
export function warnOfTearing(flow: Flow, speed: number, capabilities: ReadonlySet<string>): string | undefined {
  const { domain, equations, fluids, gravity = [] } = flow
  if (!fluids || domain.kind !== "box" || equations !== "navier-stokes") return undefined
  const [light, heavy] = [fluids.inner, fluids.outer].sort((a, b) => a.density - b.density)
  if (capabilities.has("interface-upwinding") || heavy.density < leastRatio * light.density) return undefined
  const fall = Math.sqrt(gravity.reduce((sum, g, axis) => sum + Math.abs(g) * domain.size[axis], 0))
  const spacing = Math.max(...domain.size.map((length, axis) => length / domain.cells[axis]))
  const reynolds = (Math.max(speed, fall) * spacing) / light.viscosity
  if (!(reynolds > largestCellReynolds)) return undefined
  return sentences(
    `A cell's Reynolds number in the light fluid may reach ${Number(reynolds.toPrecision(2))}. ` +
      "If it does so at the interface, central convection tears that or blows up.",
    "Take Schemes.fastpStar(Mac.grid()).pipe(Scheme.stabilizer(TwoFluid.upwinding())), or a finer grid.",
  )
}

/**
 * Keeps violent flows of water and air stable. At the interface it turns central convection into upwind convection,
 * weighted by the density, which is of first order there.
 */
export function upwinding() {
  return Plugin.stabilizer({
    ...common,
    id: "TwoFluid.upwinding",
    role: "upwinding",
    summary: "Mixes each face at the interface with the mass that enters it from upstream.",
    equations: ["Σ ½ F (u′ − u)/h  →  Σ m (u′ − u) / (ρ + 2 δt Σ m),  m = max(F, 0) ρ′/h"],
    source: undefined,
    provides: ["interface-upwinding"],
    requires: withInterface,
    build(context) {
      const cells = cellsOf(context)
      const addUpwinding = cells.sweep("band", upwindModule, "addUpwinding")
      const term = explicitTerm(context, (u, a, out, stored) => {
        cells.locate()
        addUpwinding(u.byteOffset, context.clock.size, a, out.byteOffset, stored?.byteOffset ?? 0)
      })
      return context.problem.equations === "navier-stokes" ? [{ ...term, treatment: "extrapolated" }] : []
    },
  })
}
