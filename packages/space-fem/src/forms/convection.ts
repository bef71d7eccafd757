// (w·∇u + s (∇·w) u, v), not integrated by parts (Guermond and Quartapelle 1997, eq. 3.9, for s = ½).

import { lazy, type CarriedForm, type ConvectionForm, type Vector } from "@leray/core"
import { matrixOn } from "@leray/linalg"
import type { Basis } from "../elements/element.ts"
import { referenceTabulator } from "../elements/tabulate.ts"
import { cellsModule } from "../generated/cells.ts"
import { integration, type Integration, type Region } from "../integration.ts"
import { valueAt, type FieldShape } from "../nodes.ts"
import { cellRule } from "../quadrature.ts"
import { storeTensor } from "./affine.ts"
import type { Assembler } from "./assembler.ts"
import { convectionDerivative } from "./convection-derivative.ts"
import type { FemLayout } from "./integrals.ts"

/** What a convection form is made of. */
export interface ConvectionParts {
  readonly assembler: Assembler
  readonly velocity: FieldShape
  /** The field that is carried. */
  readonly layout: FemLayout
  readonly form: ConvectionForm
  /** The facets that get the backflow term. */
  readonly outlets: readonly Region[]
}

/** Adds one region's share to the values of the matrix, for a carrying velocity. */
type Share = (w: Vector, values: Vector) => void

/** The s of each form. */
export const divergenceShare: Record<ConvectionForm, number> = { advective: 0, skew: 0.5, divergence: 1 }

function exactDegree(carrier: Basis, basis: Basis): number {
  return carrier.degree + 2 * basis.degree - (basis.cell.simplex ? 1 : 0)
}

/** T[i, j; k, a] = ∫ (ψₖ ∂ₐφⱼ + s ∂ₐψₖ φⱼ) φᵢ on the reference cell (Kirby and Logg 2006), by (k, a). */
function referenceTensor(carrier: Basis, basis: Basis, s: number): Float64Array[] {
  const { dimension } = basis.cell
  const { points, weights } = cellRule(basis.cell, exactDegree(carrier, basis), carrier.pieces !== undefined)
  const psi = referenceTabulator(carrier)(points)
  const phi = referenceTabulator(basis)(points)
  const count = basis.nodes.length
  const modes = carrier.nodes.length * dimension
  const tensor = Array.from({ length: modes }, () => new Float64Array(count ** 2))
  weights.forEach((weight, q) => {
    for (let entry = 0; entry < count ** 2; entry++) {
      const test = weight * phi.values[q * count + Math.floor(entry / count)]
      const j = q * count + (entry % count)
      for (let mode = 0; mode < modes; mode++) {
        const carried =
          psi.values[Math.floor((q * modes + mode) / dimension)] * phi.gradients[j * dimension + (mode % dimension)]
        tensor[mode][entry] += test * (carried + s * psi.gradients[q * modes + mode] * phi.values[j])
      }
    }
  })
  return tensor
}

/** On affine cells, the matrix is the reference tensor contracted with |J| J⁻¹ w at the nodes. */
function byTensor({ assembler, velocity, layout, form }: ConvectionParts, block: number): Share {
  const { arena, mesh } = assembler
  const carrier = velocity.nodes.bases[block]
  const basis = layout.nodes.bases[block]
  const entries = basis.nodes.length ** 2
  const { tensor, work } = storeTensor(arena, referenceTensor(carrier, basis, divergenceShare[form]))
  const convect = arena.shared(cellsModule, "convect", work)
  const { slots, colours } = assembler.coupling(layout.nodes, layout.nodes)
  const lists = [slots[block], assembler.cellNodes(velocity.nodes, block), assembler.maps(block), tensor]
  const [places, cellNodes, maps, table] = lists.map((list) => list.byteOffset)
  const nodes = carrier.nodes.length
  const { dimension } = mesh
  return ({ byteOffset: w }, { byteOffset: values }) => {
    for (const { count, runs, items } of colours(block)) {
      const cost = 2 * items * entries
      convect(count, cost, values, places, cellNodes, maps, table, w, nodes, dimension, entries, runs.byteOffset)
    }
  }
}

/** Adds ∫ trial(q)ⱼ φᵢ over a region, where `fill` writes the trial factors of a point and tells whether any count. */
function byPoints(
  { assembler, layout }: ConvectionParts,
  at: Integration,
  fill: (trial: Float64Array, w: Vector, cell: number, q: number) => boolean,
): Share {
  const { block } = at.region
  const { count, values: phi } = at.shapes(layout.nodes.bases[block])
  const slots = assembler.coupling(layout.nodes, layout.nodes).slots[block]
  const trial = new Float64Array(count)
  return (w, values) =>
    at.forEachCell((cell) => {
      for (let q = 0; q < at.weights.length; q++) {
        if (!fill(trial, w, cell, q)) continue
        for (let i = 0, slot = cell * count * count; i < count; i++) {
          const test = at.weights[q] * phi[q * count + i]
          for (let j = 0; j < count; j++) values[slots[slot++]] += test * trial[j]
        }
      }
    })
}

/** On other cells the Jacobian changes from point to point, and in a body of revolution the radius does. */
function byQuadrature(parts: ConvectionParts, at: Integration): Share {
  const { velocity, layout, form } = parts
  const { block } = at.region
  const dimension = velocity.components
  const psi = at.shapes(velocity.nodes.bases[block], true)
  const phi = at.shapes(layout.nodes.bases[block], true)
  const cellNodes = velocity.nodes.ofCells[block]
  const { revolved } = velocity.nodes.mesh
  return byPoints(parts, at, (trial, w, cell, q) => {
    trial.fill(0)
    for (let b = 0; b < dimension; b++) {
      const speed = valueAt(velocity, w, block, cell, psi.values, q, b)
      let slope = b === 1 && revolved ? speed / at.positions[3 * q + 1] : 0
      for (let k = 0; k < psi.count; k++) {
        slope += psi.gradients[(q * psi.count + k) * dimension + b] * w[cellNodes[cell * psi.count + k] * dimension + b]
      }
      for (let j = 0, e = q * phi.count; j < phi.count; j++, e++) {
        trial[j] += speed * phi.gradients[e * dimension + b] + divergenceShare[form] * slope * phi.values[e]
      }
    }
    return true
  })
}

/** −½ ∫ min(w·n, 0) u·v (Braack and Mucha 2014). */
export function backflow(parts: ConvectionParts, region: Region): Share {
  const { assembler, velocity, layout } = parts
  const { block } = region
  const dimension = velocity.components
  const carrier = velocity.nodes.bases[block]
  const basis = layout.nodes.bases[block]
  const at = integration(assembler.mesh, region, carrier.degree + 2 * basis.degree)
  const psi = at.shapes(carrier)
  const phi = at.shapes(basis)
  return byPoints(parts, at, (trial, w, cell, q) => {
    let outward = 0
    for (let b = 0; b < dimension; b++) {
      outward += valueAt(velocity, w, block, cell, psi.values, q, b) * at.normals[q * dimension + b]
    }
    if (outward >= 0) return false
    for (let j = 0; j < phi.count; j++) trial[j] = -0.5 * outward * phi.values[q * phi.count + j]
    return true
  })
}

/** The convection form. Its matrix is assembled when it is first used after `carry`. */
export function convectionForm(parts: ConvectionParts): CarriedForm {
  const { assembler, velocity, layout, form, outlets } = parts
  const { arena, mesh } = assembler
  const matrix = lazy(() => matrixOn(arena, assembler.coupling(layout.nodes, layout.nodes).pattern))
  const shares = lazy(() => [
    ...layout.nodes.bases.map((basis, block) => {
      const at = integration(mesh, { block }, exactDegree(velocity.nodes.bases[block], basis))
      return at.affine && !layout.nodes.mesh.revolved ? byTensor(parts, block) : byQuadrature(parts, at)
    }),
    ...outlets.map((region) => backflow(parts, region)),
  ])
  const ignoresConstants = form === "advective" && outlets.length === 0
  const carried = assembler.carriedForm({ layout, width: layout.components, ignoresConstants, matrix }, (w) => {
    for (const share of shares()) share(w, matrix().values)
  })
  if (layout !== velocity) return carried
  const degreeOf = (block: number): number => exactDegree(velocity.nodes.bases[block], velocity.nodes.bases[block])
  return Object.assign(carried, {
    derivative: lazy(() => convectionDerivative(parts, divergenceShare[form], degreeOf)),
  })
}
