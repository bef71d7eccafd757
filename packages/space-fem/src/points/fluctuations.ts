// The two fluctuation operators on patches (Braack and Burman 2006, eqs. 3.2 and 5.3).

import type { Arena, Vector } from "@leray/core"
import { invert, monomials } from "@leray/mesh"
import type { Basis } from "../elements/element.ts"
import { polynomialAt } from "../elements/tabulate.ts"
import { pointsModule } from "../generated/points.ts"
import { placer } from "./groups.ts"
import type { Batch, Tables } from "./tables.ts"

/** Gives the function that applies κ = I − π to a table, where π projects onto one degree less than the basis has. */
export function patchFluctuation(arena: Arena, batch: Batch, basis: Basis): (table: Vector, stride: number) => void {
  const { mesh, groups, points, weights } = batch
  const removeModes = arena.shared(pointsModule, "removeModes", points)
  const span = monomials(basis.cell.simplex ? "P" : "Q", basis.degree - 1, mesh.dimension)
  const modes = arena.vector(weights.length * span.length)
  const placesIn = placer(mesh, groups, batch.rule.points)
  for (let group = 0; group < groups.count; group++) {
    const places = placesIn(group).map((place) => place.map((x) => x - 0.5))
    const dot = (a: number[], b: number[]): number =>
      a.reduce((sum, value, q) => sum + weights[group * points + q] * value * b[q], 0)
    const found: number[][] = []
    for (const polynomial of span) {
      let mode = places.map((place) => polynomialAt(polynomial, place))
      for (const other of found) {
        const part = dot(mode, other)
        mode = mode.map((value, q) => value - part * other[q])
      }
      const norm = Math.sqrt(dot(mode, mode))
      found.push(mode.map((value) => value / norm))
    }
    modes.set(found.flat(), group * span.length * points)
  }
  const data = [modes.byteOffset, weights.byteOffset, points, span.length] as const
  return (table, stride) => removeModes(groups.count, table.length, table.byteOffset, ...data, stride)
}

/** The coarse nodes of a patch: the fine vertices if the basis is quadratic, and else those in one cell only. */
function coarseNodes(basis: Basis, local: Int32Array): number[] {
  const vertices = [...local].filter((_, at) => basis.nodes[at % basis.nodes.length].dimension === 0)
  if (basis.degree > 1) return [...new Set(vertices)]
  return vertices.filter((vertex) => vertices.indexOf(vertex) === vertices.lastIndexOf(vertex))
}

/** For each patch, its coarse nodes and the value of each coarse function at each fine node. */
export function coarseInterpolants(
  { mesh, groups }: Batch,
  basis: Basis,
  tables: Tables,
): { node: number; values: number[] }[][] {
  const perGroup = groups.size * basis.nodes.length
  const nodePoints = basis.nodes.map((node) => node.point)
  const placesIn = placer(mesh, groups, nodePoints)
  const size = basis.span.length
  const inverse = new Float64Array(size * size)

  return Array.from({ length: groups.count }, (_, group) => {
    const local = tables.local.subarray(group * perGroup, (group + 1) * perGroup)
    const spans: number[][] = []
    placesIn(group).forEach((place, at) => (spans[local[at]] ??= basis.span.map((it) => polynomialAt(it, place))))
    const coarse = coarseNodes(basis, local)
    invert(size, Float64Array.from(coarse.flatMap((node) => spans[node])), inverse)
    return coarse.map((node, c) => ({
      node,
      values: spans.map((row) => row.reduce((sum, value, m) => sum + value * inverse[m * size + c], 0)),
    }))
  })
}

/** The tables of φ − I φ, where I is the nodal interpolant on the patches. */
export function filteredTables(arena: Arena, batch: Batch, basis: Basis, tables: Tables): Tables {
  const { points } = batch
  const { count, stride } = tables
  const interpolants = coarseInterpolants(batch, basis, tables)

  function filtered(table: Vector): Vector {
    const out = arena.vector(table.length)
    out.set(table)
    for (let row = 0; row < batch.weights.length; row++) {
      for (const { node, values } of interpolants[Math.floor(row / points)]) {
        for (let i = 0; i < count; i++) out[row * stride + node] -= table[row * stride + i] * values[i]
      }
    }
    return out
  }

  let laplacians: Vector | undefined
  return {
    ...tables,
    values: filtered(tables.values),
    slopes: tables.slopes.map(filtered),
    laplacians: () => (laplacians ??= filtered(tables.laplacians())),
  }
}
