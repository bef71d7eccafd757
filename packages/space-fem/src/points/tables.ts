// The basis functions of each group of cells, at its quadrature points.

import { lazy, type Arena, type Indices, type Vector } from "@leray/core"
import { cellMap } from "@leray/mesh"
import type { Basis } from "../elements/element.ts"
import { integration, type FemMesh } from "../integration.ts"
import type { Nodes } from "../nodes.ts"
import { cellRule, type Rule } from "../quadrature.ts"
import { placer, type Groups } from "./groups.ts"
import { makeLaplacians } from "./laplacian.ts"

/** The quadrature points of one block's groups. */
export interface Batch {
  readonly mesh: FemMesh
  readonly groups: Groups
  readonly rule: Rule
  /** The points of each group. */
  readonly points: number
  readonly weights: Vector
  readonly positions: Float64Array
}

/** A basis on a batch. Each table is stored by group, then point, then function, with rows of an even length. */
export interface Tables {
  /** The functions of each group, and the length of a row. */
  readonly count: number
  readonly stride: number
  /** The node of each function of each group. */
  readonly nodes: Indices
  /** For each node of each cell, its function within the group. */
  readonly local: Int32Array
  readonly values: Vector
  /** By axis. */
  readonly slopes: readonly Vector[]
  laplacians(): Vector
}

/** A rule that is exact for products of two functions of this basis. */
export function makeBatch(arena: Arena, mesh: FemMesh, groups: Groups, basis: Basis): Batch {
  const { block, cells } = groups
  const { affine } = cellMap(mesh, mesh.blocks[block])
  const rule = cellRule(basis.cell, 2 * basis.degree + (affine ? 0 : 2) + (mesh.revolved ? 1 : 0), mesh.split)
  const perCell = rule.weights.length
  const weights = arena.vector(cells.length * perCell)
  const positions = new Float64Array(3 * weights.length)
  const at = integration(mesh, { block, cells }, rule)
  at.forEachCell((_, index) => {
    weights.set(at.weights, index * perCell)
    positions.set(at.positions, 3 * index * perCell)
  })
  return { mesh, groups, rule, points: groups.size * perCell, weights, positions }
}

/** |K|^(1/d) for the mean cell of each group, without the weight that a body of revolution has. */
export function cellWidths({ mesh, groups, points, weights, positions }: Batch): Float64Array {
  const volumes = new Float64Array(groups.count)
  weights.forEach((weight, q) => {
    volumes[Math.floor(q / points)] += mesh.revolved ? weight / (2 * Math.PI * positions[3 * q + 1]) : weight
  })
  return volumes.map((volume) => (volume / groups.size) ** (1 / mesh.dimension))
}

/** The sum of ∫ φᵢ φⱼ in a group over some of a basis's tables. With the slopes it is the stiffness matrix. */
export function productsIn(
  batch: Batch,
  { count, stride }: Tables,
  of: readonly Vector[],
  group: number,
): Float64Array {
  const { points, weights } = batch
  const matrix = new Float64Array(count * count)
  for (const table of of) {
    for (let q = group * points; q < (group + 1) * points; q++) {
      for (let i = 0; i < count; i++) {
        const test = weights[q] * table[q * stride + i]
        for (let j = 0; j < count && test !== 0; j++) matrix[i * count + j] += test * table[q * stride + j]
      }
    }
  }
  return matrix
}

/** Numbers the nodes within each group. It goes by their places, since periodicity may give two of them one number. */
function numberLocally({ mesh, groups }: Batch, basis: Basis): Int32Array {
  const perCell = basis.nodes.length
  const local = new Int32Array(groups.cells.length * perCell)
  if (groups.size === 1) return local.map((_, at) => at % perCell)
  const points = basis.nodes.map((node) => node.point)
  const placesIn = placer(mesh, groups, points)
  for (let group = 0, at = 0; group < groups.count; group++) {
    const known: number[][] = []
    for (const place of placesIn(group)) {
      const found = known.findIndex((other) => other.every((x, axis) => Math.abs(x - place[axis]) < 1e-9))
      local[at++] = found >= 0 ? found : known.push(place) - 1
    }
  }
  return local
}

/** Tabulates the basis of some nodes. */
export function makeTables(arena: Arena, batch: Batch, { bases, ofCells }: Nodes): Tables {
  const { mesh, groups, rule } = batch
  const { block, cells, size } = groups
  const basis = bases[block]
  const perCell = basis.nodes.length
  const local = numberLocally(batch, basis)
  const count = 1 + Math.max(...local.subarray(0, size * perCell))
  const stride = count + (count % 2)
  const nodes = arena.indices(groups.count * count)
  local.forEach((own, at) => {
    const index = Math.floor(at / perCell)
    nodes[Math.floor(index / size) * count + own] = ofCells[block][cells[index] * perCell + (at % perCell)]
  })

  const newTable = (): Vector => arena.vector(batch.weights.length * stride)
  const at = integration(mesh, { block, cells }, rule)
  const shapes = at.shapes(basis, true)

  function write(table: Vector, index: number, from: Float64Array, first = 0, step = 1): void {
    for (let q = 0, k = first; q < rule.weights.length; q++) {
      const row = (index * rule.weights.length + q) * stride
      for (let i = 0; i < perCell; i++, k += step) table[row + local[index * perCell + i]] = from[k]
    }
  }

  const values = newTable()
  const slopes = Array.from({ length: mesh.dimension }, newTable)
  at.forEachCell((_, index) => {
    write(values, index, shapes.values)
    slopes.forEach((table, axis) => write(table, index, shapes.gradients, axis, mesh.dimension))
  })
  const laplacians = lazy(() => {
    const table = newTable()
    const laplaciansIn = makeLaplacians(mesh, block, basis, rule.points)
    at.forEachCell((cell, index) => write(table, index, laplaciansIn(cell, shapes.gradients)))
    return table
  })
  return { count, stride, nodes, local, values, slopes, laplacians }
}
