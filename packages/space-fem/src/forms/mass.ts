// Consistent and lumped mass.

import { CompositionError, lazy, type Form } from "@leray/core"
import { matrixOn, patternFromRows } from "@leray/linalg"
import { cellCount } from "@leray/mesh"
import { eigenvalueBound } from "../eigenvalue-bound.ts"
import { integration, total } from "../integration.ts"
import type { Nodes } from "../nodes.ts"
import type { Assembler } from "./assembler.ts"
import { integralForm, type FemLayout } from "./integrals.ts"

/** The cone over each facet with its apex at the centroid c, ∫ (x − c)·n / d (Dardalhon, Latché and Minjeaud 2013). */
function cones({ mesh, bases }: Nodes, block: number, volumes: Float64Array): void {
  const { dimension } = mesh
  const facets = bases[block].nodes.length
  const centroids = new Float64Array(dimension * cellCount(mesh.blocks[block]))
  const inside = integration(mesh, { block }, 1)
  inside.forEachCell((cell) => {
    const volume = total(inside.weights)
    inside.weights.forEach((weight, q) => {
      for (let b = 0; b < dimension; b++)
        centroids[cell * dimension + b] += (weight / volume) * inside.positions[3 * q + b]
    })
  })
  for (let facet = 0; facet < facets; facet++) {
    const at = integration(mesh, { block, facet }, 1)
    at.forEachCell((cell) => {
      at.weights.forEach((weight, q) => {
        for (let b = 0; b < dimension; b++) {
          const arm = at.positions[3 * q + b] - centroids[cell * dimension + b]
          volumes[cell * facets + facet] += (weight * arm * at.normals[q * dimension + b]) / dimension
        }
      })
    })
  }
}

/** ∫ φᵢ^power in each cell, scaled to add up to the cell's volume. */
function moments({ mesh, bases }: Nodes, block: number, power: 1 | 2, shares: Float64Array): void {
  const at = integration(mesh, { block }, 2 * bases[block].degree)
  const { count, values } = at.shapes(bases[block])
  at.forEachCell((cell) => {
    const own = shares.subarray(cell * count, (cell + 1) * count)
    for (let k = 0; k < values.length; k++) own[k % count] += at.weights[Math.floor(k / count)] * values[k] ** power
    const scale = total(at.weights) / total(own)
    for (let i = 0; i < count; i++) own[i] *= scale
  })
}

/** Q2 has no row sum at a node on the axis of revolution. */
function hasRowSums({ mesh, bases }: Nodes): boolean {
  return !bases.some(({ degree, cell }) => degree > 1 && (cell.simplex || mesh.revolved))
}

/**
 * A positive share of each cell for each of its nodes: the row sums of its mass, or the cones of a non-conforming
 * element. Where row sums vanish, it is the scaled diagonal (Hinton, Rock and Zienkiewicz 1976).
 */
export function cellLumps(nodes: Nodes, block: number): Float64Array {
  const lumps = new Float64Array(nodes.ofCells[block].length)
  if (nodes.bases[block].nodes[0].dimension === nodes.mesh.dimension - 1) cones(nodes, block, lumps)
  else moments(nodes, block, hasRowSums(nodes) ? 1 : 2, lumps)
  return lumps
}

/** The sum of `cellLumps` at each node. */
export function nodeLumps(nodes: Nodes): Float64Array {
  const sums = new Float64Array(nodes.count)
  nodes.ofCells.forEach((list, block) => cellLumps(nodes, block).forEach((lump, at) => (sums[list[at]] += lump)))
  if (nodes.ofCells.every((list) => list.every((node) => sums[node] > 0))) return sums
  throw new CompositionError({
    message: "A cell is so distorted that its lumped mass is not positive. Improve the mesh, or use Fem.p2p1().",
  })
}

/** A number c with M_L ≤ c M. It holds in each cell, and so for their sum. */
export function lumpingRatio(nodes: Nodes): number {
  const { mesh, bases } = nodes
  let largest = 0
  bases.forEach((basis, block) => {
    const lumps = cellLumps(nodes, block)
    const alike = integration(mesh, { block }, 0).affine && !mesh.revolved
    const at = integration(mesh, { block, cells: alike ? Int32Array.of(0) : undefined }, 2 * basis.degree)
    const { count, values } = at.shapes(basis)
    at.forEachCell((cell) => {
      const mass = new Float64Array(count * count).map((_, k) => {
        const [i, j] = [Math.floor(k / count), k % count]
        return at.weights.reduce((sum, weight, q) => sum + weight * values[q * count + i] * values[q * count + j], 0)
      })
      const lumped = mass.map((_, k) => (k % (count + 1) === 0 ? lumps[cell * count + (k % count)] : 0))
      largest = Math.max(largest, eigenvalueBound(count, mass, lumped))
    })
  })
  return largest
}

/** Throws unless the nodes have a lumped mass that keeps their element's order. */
export function checkLumping(nodes: Nodes): void {
  if (hasRowSums(nodes)) return
  const cause = nodes.mesh.revolved
    ? "Quadratic elements cannot be lumped in axisymmetric flow: the row sums vanish on the axis."
    : "P2 cannot be lumped: the row sums of its mass are zero or negative at the vertices."
  throw new CompositionError({
    message: `${cause} Use the consistent mass, or a linear element such as Fem.p1isoP2().`,
  })
}

function lumpedMass(assembler: Assembler, layout: FemLayout): Form {
  const { arena, vectors } = assembler
  const { nodes, components, size } = layout
  checkLumping(nodes)
  const lumps = nodeLumps(nodes)
  const inverse = arena.vector(size)
  inverse.set(inverse.map((_, entry) => 1 / (lumps[Math.floor(entry / components)] || Infinity)))
  const matrix = lazy(() => {
    const shape = { rows: nodes.count, columns: nodes.count }
    const diagonal = matrixOn(
      arena,
      patternFromRows(arena, shape, (row, add) => add(row)),
    )
    diagonal.values.set(lumps)
    return diagonal
  })
  const description = { row: layout, column: layout, symmetric: true, ignoresConstants: false, revision: 0 }
  const divide: Form["divide"] = (load, field) => vectors.multiply(field, load, inverse)
  return assembler.form({ ...description, divide }, { width: components, matrix })
}

const made = new WeakMap<FemLayout, { consistent?: Form; lumped?: Form }>()

/** One of the two mass matrices of a layout. Each is made once. With one node to a cell, they are the same. */
export function massOf(assembler: Assembler, layout: FemLayout, kind: "consistent" | "lumped" = "consistent"): Form {
  const forms = made.get(layout) ?? {}
  made.set(layout, forms)
  if (kind === "lumped" || layout.nodes.bases[0].degree === 0) return (forms.lumped ??= lumpedMass(assembler, layout))
  return (forms.consistent ??= integralForm(assembler, layout, layout, [{ test: "value", trial: "value" }]))
}
