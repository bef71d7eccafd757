// The force on a side, from the residual of the momentum equation.
//
// The residual R at a node of a closed side is ∫ t φᵢ, where t is the traction that the forms leave on the boundary.
// It is far more accurate than T = ∫ t φᵢ from the derivatives of the solution. So the force is the integral of the
// stress, less R − T at each node of the side. Where n closed sides share a node, each takes an nth of R − T: none gets
// its neighbour's traction, and their forces add up to the whole residual.

import { isOpen, lazy, type Discretization, type Vector } from "@leray/core"
import { isContinuous } from "../elements/element.ts"
import type { Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import { integration, type Region } from "../integration.ts"
import { nodesOnFacet, type Nodes } from "../nodes.ts"
import { touchesOf } from "./normals.ts"
import type { Sides } from "./sides.ts"

/** A linear map from a vector to a force: the force for a unit in each entry that counts. */
type Weights = Map<number, number[]>

/** What the force is made of: p n, ∂u/∂n and ∇uᵀn, the last once as it is and once for a form's own share of it. */
type Parts = Record<"pressure" | "viscous" | "transposed" | "residual", Weights>

function add(weights: Weights, entry: number, axis: number, value: number): void {
  if (value === 0) return
  if (!weights.has(entry)) weights.set(entry, [0, 0, 0])
  weights.get(entry)![axis] += value
}

function addApplied(weights: Weights, vector: Float64Array, scale: number, force: number[]): void {
  for (const [entry, weight] of weights) {
    for (let c = 0; c < force.length; c++) force[c] += scale * weight[c] * vector[entry]
  }
}

/** How one group of facets enters a force. */
interface Share {
  /** 1 if the force is the one on these facets, and otherwise 0. */
  readonly own: number
  /** The share of R − T that the force takes at a node. */
  readonly ofNode: ReadonlyMap<number, number>
  /** Whether the gradient leaves − p n on a cell's facet. */
  leavesPressure(cell: number): boolean
}

function addFacets(parts: Parts, velocity: Nodes, pressure: Nodes, region: Required<Region>, share: Share): void {
  const { mesh } = velocity
  const { dimension } = mesh
  const { block } = region
  const basis = velocity.bases[block]
  const onFacet = nodesOnFacet(basis, region.facet)
  const at = integration(mesh, region, 2 * basis.degree)
  const { count, values, gradients } = at.shapes(basis, true)
  const traces = at.traces(basis).values
  const scalar = at.shapes(pressure.bases[block])
  const { own } = share
  at.forEachCell((cell) => {
    const numbers = velocity.ofCells[block].subarray(cell * count, (cell + 1) * count)
    const shares = onFacet.map((i) => share.ofNode.get(numbers[i]) ?? 0)
    if (own === 0 && shares.every((it) => it === 0)) return
    at.weights.forEach((weight, q) => {
      if (weight === 0) return
      const tested = onFacet.reduce((sum, i, k) => sum + shares[k] * traces[q * count + i], 0)
      for (let b = 0; b < dimension; b++) {
        const area = weight * at.normals[q * dimension + b]
        for (let k = 0; k < scalar.count; k++) {
          const part = (own - (share.leavesPressure(cell) ? tested : 0)) * scalar.values[q * scalar.count + k]
          add(parts.pressure, pressure.ofCells[block][cell * scalar.count + k], b, area * part)
        }
        for (let k = 0; k < count * dimension; k++) {
          const [j, c] = [Math.floor(k / dimension), k % dimension]
          const first = numbers[j] * dimension
          const slope = gradients[(q * count + j) * dimension + c]
          const hoop = mesh.revolved && c === 1 ? values[q * count + j] / at.positions[3 * q + 1] : 0
          add(parts.viscous, first + c, c, (tested - own) * area * gradients[(q * count + j) * dimension + b])
          // ∇uᵀn − n ∇·u has derivatives along the side only, so it is exact on a wall.
          add(parts.viscous, first + b, c, -own * area * slope)
          add(parts.viscous, first + c, b, own * area * (slope + hoop))
          add(parts.transposed, first + b, c, tested * area * slope)
          add(parts.transposed, first + c, b, -tested * area * (slope + hoop))
        }
      }
    })
  })
}

/** Gives the function that measures the force on any side. An open side has no residual; its stress is integrated. */
export function residualForces(
  { arena }: Assembler,
  [velocity, pressure]: readonly FemLayout[],
  { problem, bends, added }: Sides,
): NonNullable<Discretization["forceFromResidual"]> {
  const { nodes, components } = velocity
  const { mesh } = nodes
  const touches = lazy(() => touchesOf(nodes, problem))
  const stripped = lazy((): Vector => arena.vector(velocity.size))
  const known = new Map<string, Parts>()

  function partsOf(side: string): Parts {
    const parts: Parts = { pressure: new Map(), viscous: new Map(), transposed: new Map(), residual: new Map() }
    const ofNode = new Map<number, number>()
    for (const [node, around] of touches()) {
      const closed = new Set(around.filter(({ condition }) => !isOpen(condition)).map((touch) => touch.side))
      if (!closed.has(side)) continue
      ofNode.set(node, 1 / closed.size)
      for (let c = 0; c < components; c++) add(parts.residual, node * components + c, c, 1 / closed.size)
    }
    for (const [name, regions] of Object.entries(mesh.sides)) {
      const { kind } = problem.conditions[name]
      const natural = kind === "outflow" || kind === "traction"
      for (const region of regions) {
        const bent = bends.filter((it) => it.side === name && it.block === region.block && it.facet === region.facet)
        const sealed = new Set(isContinuous(nodes.bases[0]) ? bent.flatMap(({ cells }) => [...cells]) : [])
        addFacets(parts, nodes, pressure.nodes, region, {
          own: Number(name === side),
          ofNode: natural ? new Map() : ofNode,
          leavesPressure: (cell) => kind !== "pressure" && !sealed.has(cell),
        })
      }
    }
    return parts
  }

  return (side, u, p, { load, terms }) => {
    if (!known.has(side)) known.set(side, partsOf(side))
    const parts = known.get(side)!
    const force = Array<number>(components).fill(0)
    stripped().set(load)
    for (const { form, weight } of terms) {
      const { transposed = 0, forms = [] } = added.get(form) ?? {}
      for (const it of forms) it.add(u, -weight, stripped())
      addApplied(parts.transposed, u, weight * transposed, force)
    }
    addApplied(parts.residual, stripped(), -1, force)
    addApplied(parts.viscous, u, problem.viscosity, force)
    addApplied(parts.pressure, p, 1, force)
    // The radial forces on a body of revolution cancel.
    return mesh.revolved ? [force[0], 0] : force
  }
}
