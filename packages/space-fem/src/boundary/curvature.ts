// (∇u, ∇v) alone leaves ∂u/∂n = 0 in the free directions. On a curved side that is not the condition wanted. With
//
//     B(u, v) = ∫ n·(v·∇)u − (v·n) ∇·u,
//
// which has derivatives along the side only, + B gives no shear stress on slip sides, and − B gives ∇·u = 0 on pressure
// sides, so that the static pressure is the given one. With S = ∇n they are −∫ u·S v and ∫ tr S (u·n)(v·n).

import { lazy, type Form, type Problem } from "@leray/core"
import { matrixFromTriplets } from "@leray/linalg"
import { isContinuous } from "../elements/element.ts"
import { linear } from "../elements/lagrange.ts"
import type { Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import { integration, type Region } from "../integration.ts"
import { nodesOnFacet, numberNodes, type Nodes } from "../nodes.ts"
import { dot, plus, sameDirection, smoothNormals, touchesOf } from "./normals.ts"

/** Facets of a slip or pressure side that is curved there, or whose facets turn by less than a corner does. */
export interface Bend extends Required<Region> {
  readonly side: string
  readonly kind: "slip" | "pressure"
  /** For each facet, the smooth side's normal at each of its vertices. */
  readonly normals: readonly (readonly (readonly number[])[])[]
}

/** The curved parts of the slip and pressure sides. */
export function bendsOf({ mesh }: Nodes, problem: Problem): Bend[] {
  const { dimension } = mesh
  const vertices = lazy(() => numberNodes(mesh, linear))
  const touches = lazy(() => touchesOf(vertices(), problem))
  return Object.entries(mesh.sides).flatMap(([side, regions]) => {
    const { kind } = problem.conditions[side]
    if (kind !== "slip" && kind !== "pressure") return []
    return regions.flatMap((region): Bend[] => {
      const { nodes, cell: reference } = vertices().bases[region.block]
      const at = integration(mesh, region, 2)
      const cells: number[] = []
      const normals: number[][][] = []
      at.forEachCell((cell) => {
        const smooth = reference.entities[dimension - 1][region.facet].map((i) => {
          const around = touches().get(vertices().ofCells[region.block][cell * nodes.length + i])!
          const patches = smoothNormals(around.filter(({ condition }) => condition.kind === kind))
          return patches.reduce((best, it) => (dot(it, at.normals) > dot(best, at.normals) ? it : best))
        })
        const flat = smooth.every((n) => at.normals.every((it, k) => Math.abs(it - n[k % dimension]) < sameDirection))
        const hoop = mesh.revolved && kind === "pressure" && smooth[0][1] !== 0
        if (flat && !hoop) return
        cells.push(cell)
        normals.push(smooth)
      })
      return cells.length > 0 ? [{ ...region, cells: Int32Array.from(cells), side, kind, normals }] : []
    })
  })
}

/** Takes the block of one pair of nodes, by the components of the test and the trial function. */
type AddBlock = (row: number, column: number, entry: (b: number, c: number) => number) => void

/** For a continuous velocity, B itself. It sees the kinks between facets too, and rigid motions are exact. */
function addExact({ nodes }: FemLayout, bend: Bend, add: AddBlock): void {
  const { mesh } = nodes
  const { dimension } = mesh
  const basis = nodes.bases[bend.block]
  const onFacet = nodesOnFacet(basis, bend.facet)
  const at = integration(mesh, bend, 2 * basis.degree)
  const { count, values, gradients } = at.shapes(basis, true)
  const { weights, normals, positions } = at
  at.forEachCell((cell) => {
    const numbers = nodes.ofCells[bend.block].subarray(cell * count)
    for (const [i, j] of onFacet.flatMap((test) => onFacet.map((trial) => [test, trial]))) {
      add(numbers[i], numbers[j], (b, c) =>
        weights.reduce((sum, weight, q) => {
          const [slope, n] = [(q * count + j) * dimension, q * dimension]
          const hoop = mesh.revolved && c === 1 ? values[q * count + j] / positions[3 * q + 1] : 0
          const turn = normals[n + c] * gradients[slope + b] - normals[n + b] * (gradients[slope + c] + hoop)
          return sum + weight * values[q * count + i] * turn
        }, 0),
      )
    }
  })
}

/** For a non-conforming velocity, S from the normals at the vertices, at the facet's one node. */
function addByShape({ nodes }: FemLayout, bend: Bend, add: AddBlock): void {
  const { mesh } = nodes
  const { dimension } = mesh
  const basis = nodes.bases[bend.block]
  const [own] = nodesOnFacet(basis, bend.facet)
  const corners = basis.cell.entities[dimension - 1][bend.facet]
  const at = integration(mesh, bend, 1)
  const { count, gradients } = at.shapes(linear(basis.cell), true)
  at.forEachCell((cell, index) => {
    const node = nodes.ofCells[bend.block][cell * basis.nodes.length + own]
    at.weights.forEach((weight, q) => {
      const n = Array.from(at.normals.subarray(q * dimension, (q + 1) * dimension))
      const slopes = corners.map((i) => {
        const slope = Array.from(gradients.subarray((q * count + i) * dimension, (q * count + i + 1) * dimension))
        return plus(slope, -dot(slope, n), n)
      })
      const shape = (b: number, c: number): number =>
        slopes.reduce((sum, slope, k) => sum + slope[b] * bend.normals[index][k][c], 0)
      const trace = n.reduce((sum, _, b) => sum + shape(b, b), mesh.revolved ? n[1] / at.positions[3 * q + 1] : 0)
      add(node, node, (b, c) => -weight * (bend.kind === "slip" ? shape(b, c) : trace * n[b] * n[c]))
    })
  })
}

/** B, made symmetric and weighted by the kind of side. It couples the components at the nodes of these facets only. */
export function curvatureForm(
  assembler: Assembler,
  velocity: FemLayout,
  bends: readonly Bend[],
  weights: Readonly<Record<Bend["kind"], number>>,
): Form {
  const { components, size } = velocity
  const matrix = lazy(() => {
    const triplets = { row: Array<number>(), column: Array<number>(), value: Array<number>() }
    const adder =
      (weight: number): AddBlock =>
      (row, column, entry) => {
        for (let k = 0; k < components ** 2; k++) {
          const [b, c] = [Math.floor(k / components), k % components]
          const half = (weight * entry(b, c)) / 2
          triplets.row.push(row * components + b, column * components + c)
          triplets.column.push(column * components + c, row * components + b)
          triplets.value.push(half, half)
        }
      }
    const addBend = isContinuous(velocity.nodes.bases[0]) ? addExact : addByShape
    for (const bend of bends) addBend(velocity, bend, adder(weights[bend.kind]))
    return matrixFromTriplets(assembler.arena, { rows: size, columns: size }, triplets)
  })
  const description = { row: velocity, column: velocity, symmetric: true, ignoresConstants: false, revision: 0 }
  return assembler.form(description, { width: 1, matrix })
}
