// Convection from the stored gⱼᵃᵇ = ∫ Nᵃ ∂ⱼNᵇ (Codina and Folch 2004, eq. 41):
//
//     Cᵃᵇ = ((1 − s) wᵃ + s wᵇ) · gᵃᵇ.
//
// s = 1 interpolates w ⊗ u, which is the divergence form and the paper's choice. s = 0 is the advective form, which maps
// constants to zero. Since gᵃᵇ = −gᵇᵃ off the boundary, s = ½ is skew-symmetric.

import { lazy, type CarriedForm, type Vector } from "@leray/core"
import { matrixOn, type SparseMatrix } from "@leray/linalg"
import { onOutlet } from "../forms/convection-derivative.ts"
import { backflow, divergenceShare, type ConvectionParts } from "../forms/convection.ts"
import type { NodeGraph } from "./graph.ts"
import { planRows, type Addend } from "./rows.ts"

/** The derivative of C(w) w by the first w: row (a, c) has Σ_b ((1 − s) uᵃ + s uᵇ) · gᵃᵇ w_cᵇ. */
function addDerivative(graph: NodeGraph, s: number, w: Vector, { rowStart, values }: SparseMatrix): void {
  const { nodes, coupling, step } = graph
  const { rowStart: starts, column } = coupling.pattern
  const { dimension } = nodes.mesh
  const g = graph.integrals("value", "gradient")
  for (let a = 0; a < nodes.count; a++) {
    let own = starts[a]
    while (column[own] !== a) own++
    for (let c = 0; c < dimension; c++) {
      const first = rowStart[a * dimension + c] - dimension * starts[a]
      for (let k = starts[a]; k < starts[a + 1]; k++) {
        for (let j = 0; j < dimension; j++) {
          const entry = g[j * step + k] * w[column[k] * dimension + c]
          values[first + k * dimension + j] += s * entry
          values[first + own * dimension + j] += (1 - s) * entry
        }
      }
    }
  }
}

function derivativeOf(parts: ConvectionParts, graph: NodeGraph): CarriedForm {
  const { assembler, layout, form, outlets } = parts
  const matrix = lazy(() => matrixOn(assembler.arena, graph.coupling.blocked(layout.components, layout.components)))
  const shares = lazy(() => outlets.map((region) => onOutlet(parts, region)))
  return assembler.carriedForm({ layout, width: 1, ignoresConstants: false, matrix }, (w) => {
    addDerivative(graph, divergenceShare[form], w, matrix())
    for (const share of shares()) share(w, matrix())
  })
}

/** The convection form. Its backflow term lies on the outflow sides only, and is left to quadrature. */
export function nodalConvection(parts: ConvectionParts, graph: NodeGraph): CarriedForm {
  const { assembler, velocity, layout, form, outlets } = parts
  const { arena } = assembler
  const s = divergenceShare[form]
  const matrix = lazy(() => matrixOn(arena, graph.coupling.pattern))
  const assemble = lazy(() => {
    const integrals = graph.integrals("value", "gradient")
    const common = { integrals, rowGap: 1, weights: arena.vector(1).fill(1), row: 0, column: 0 }
    const addends: Addend[] = [
      { ...common, byRow: true, byColumn: false, scale: () => 1 - s },
      { ...common, byRow: false, byColumn: true, scale: () => s },
    ]
    const used = addends.filter(({ scale }) => scale() !== 0)
    return planRows(arena, graph, matrix(), used)
  })
  const shares = lazy(() => outlets.map((region) => backflow(parts, region)))
  const ignoresConstants = s === 0 && outlets.length === 0
  const carried = assembler.carriedForm({ layout, width: layout.components, ignoresConstants, matrix }, (w) => {
    assemble()(w)
    for (const share of shares()) share(w, matrix().values)
  })
  return layout === velocity ? Object.assign(carried, { derivative: lazy(() => derivativeOf(parts, graph)) }) : carried
}
