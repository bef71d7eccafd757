// The divergence D and the gradient G = −Dᵀ, and the given pressure of a space whose pressure is discontinuous.

import { lazy, type Form, type Problem, type Sampler } from "@leray/core"
import { matrixFromTriplets } from "@leray/linalg"
import { cellCount } from "@leray/mesh"
import { isContinuous } from "../elements/element.ts"
import { integration, type Integration, type Region } from "../integration.ts"
import type { Nodes } from "../nodes.ts"
import type { Assembler } from "./assembler.ts"
import { integralForm, type FemLayout, type Piece } from "./integrals.ts"

/** The rules of the pressure sides. Their points, in this order, are the last nodes of a discontinuous pressure. */
function givenFacets({ mesh, bases }: Nodes, problem: Problem): { at: Integration; data: Sampler; points: number }[] {
  return Object.entries(mesh.sides).flatMap(([side, regions]) => {
    const condition = problem.conditions[side]
    if (condition.kind !== "pressure") return []
    return regions.map((region) => {
      const at = integration(mesh, region, 2 * bases[region.block].degree + 3)
      return { at, data: condition.data, points: at.weights.length * region.cells.length }
    })
  })
}

/**
 * A discontinuous pressure has no node on a side. It holds a given pressure in further nodes, which belong to no cell
 * and lie at the quadrature points of the side. Gives all the nodes, and the constraints of the further ones.
 */
export function withGivenPressure(
  nodes: Nodes,
  problem: Problem,
): { nodes: Nodes; constraints: { entries: Int32Array; data: Sampler[] } } {
  const facets = givenFacets(nodes, problem)
  const data = facets.flatMap((it) => Array<Sampler>(it.points).fill(it.data))
  const count = nodes.count + data.length
  const positions = new Float64Array(3 * count)
  positions.set(nodes.positions)
  let end = nodes.positions.length
  for (const { at } of facets) {
    at.forEachCell(() => {
      positions.set(at.positions, end)
      end += at.positions.length
    })
  }
  const sample: Nodes["sample"] = (sampler, node, time) =>
    node < nodes.count
      ? nodes.sample(sampler, node, time)
      : sampler.at(positions[3 * node], positions[3 * node + 1], positions[3 * node + 2], time)
  const entries = Int32Array.from(data, (_, k) => nodes.count + k)
  return { nodes: { ...nodes, count, positions, sample }, constraints: { entries, data } }
}

/** Adds ∫ p v·n of the given pressure to the gradient of a discontinuous pressure. */
function addGivenPressure(assembler: Assembler, inner: Form, problem: Problem): Form {
  const [velocity, pressure] = [inner.row, inner.column] as FemLayout[]
  const { components, nodes } = velocity
  const facets = givenFacets(pressure.nodes, problem)
  if (facets.length === 0) return inner

  const matrix = lazy(() => {
    const { rows, columns, rowStart, column, values } = assembler.assembled.get(inner)!.matrix()
    const triplets = { row: Array<number>(values.length), column: Array.from(column), value: Array.from(values) }
    for (let i = 0; i < rows; i++) triplets.row.fill(i, rowStart[i], rowStart[i + 1])
    let point = columns - facets.reduce((sum, it) => sum + it.points, 0)
    for (const { at } of facets) {
      const { block } = at.region
      const { count, values: traces } = at.traces(nodes.bases[block])
      at.forEachCell((cell) => {
        for (let q = 0; q < at.weights.length; q++, point++) {
          for (let k = 0; k < count * components; k++) {
            const [i, b] = [Math.floor(k / components), k % components]
            triplets.row.push(nodes.ofCells[block][cell * count + i] * components + b)
            triplets.column.push(point)
            triplets.value.push(at.weights[q] * traces[q * count + i] * at.normals[q * components + b])
          }
        }
      })
    }
    return matrixFromTriplets(assembler.arena, { rows, columns }, triplets)
  })
  const description = { row: velocity, column: pressure, symmetric: false, ignoresConstants: false, revision: 0 }
  return assembler.form(description, { width: 1, matrix })
}

/** Every facet of every cell. */
function allFacets({ mesh, bases }: Nodes): Region[] {
  return bases.flatMap(({ cell }, block) =>
    cellCount(mesh.blocks[block]) === 0 ? [] : cell.entities[mesh.dimension - 1].map((_, facet) => ({ block, facet })),
  )
}

/**
 * D u is (∇·u, q). For a non-conforming pair it is Σ_σ u_σ·∫_σ n in each cell, which is the same on flat facets
 * and conserves mass on curved ones too.
 *
 * G p is −(p, ∇·v) = (∇p, v) − ∮ p v·n. Outflow sides keep that traction; pressure sides get it back. On the `sealed`
 * facets of curved slip sides v·n vanishes at the nodes only, so both forms leave out the flux between the nodes.
 */
export function divergenceAndGradient(
  assembler: Assembler,
  [velocity, pressure]: readonly FemLayout[],
  problem: Problem,
  sealed: readonly Region[],
): { divergence: Form; gradient: Form } {
  const conforming = isContinuous(velocity.nodes.bases[0])
  const byFluxes = !conforming && !isContinuous(pressure.nodes.bases[0])
  const operand = byFluxes ? "normal" : "divergence"
  const regions = byFluxes ? allFacets(velocity.nodes) : undefined
  const divergence = integralForm(assembler, pressure, velocity, [
    { test: "value", trial: operand, regions },
    { test: "value", trial: "normal", weight: -1, regions: conforming ? sealed : [] },
  ])
  const inner: Piece[] = [
    { test: operand, trial: "value", weight: -1, regions },
    { test: "normal", trial: "value", regions: conforming ? sealed : [] },
  ]
  if (!isContinuous(pressure.nodes.bases[0])) {
    const gradient = addGivenPressure(assembler, integralForm(assembler, velocity, pressure, inner), problem)
    return { divergence, gradient }
  }
  const sides = Object.entries(assembler.mesh.sides).filter(([side]) => problem.conditions[side].kind === "pressure")
  const given: Piece = { test: "normal", trial: "value", regions: sides.flatMap(([, facets]) => facets) }
  return { divergence, gradient: integralForm(assembler, velocity, pressure, [...inner, given]) }
}
