// The pressure where a traction t is given: ν n·∂u/∂n − t·n. That jumps from facet to facet, so it is projected in L²
// onto the traces of the pressure's element.

import type { Arena, Condition, PressureSources, Vector } from "@leray/core"
import { analyze, makeCholesky, matrixFromTriplets } from "@leray/linalg"
import type { Integration, Region } from "../integration.ts"
import { nodesOnFacet } from "../nodes.ts"
import { ruleFor, type LoadParts } from "./load.ts"
import { normalPart, pointValues } from "./points.ts"

/** Facets of an outflow or traction side. */
export interface Outlet {
  readonly region: Required<Region>
  readonly condition: Condition
}

type PointPressure = (sources: PressureSources, cell: number, q: number) => number

function pointPressure(parts: LoadParts, at: Integration, condition: Condition, backflow: boolean): PointPressure {
  const { dimension } = parts.nodes.mesh
  const { normals, positions } = at
  const { gradient, read } = pointValues(parts.velocity, at)
  const convected = pointValues(parts.convected, at)

  function outward(field: Vector, cell: number, q: number): number {
    convected.read(field, cell, q)
    return normalPart(at, q, convected.value)
  }

  function traction({ time, carrier, carried }: PressureSources, cell: number, q: number): number {
    if (condition.kind === "traction") {
      return normalPart(at, q, condition.data.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], time))
    }
    return backflow ? 0.5 * Math.min(outward(carrier, cell, q), 0) * outward(carried, cell, q) : 0
  }

  return (sources, cell, q) => {
    read(sources.velocity, cell, q)
    let stretch = 0
    for (let c = 0; c < dimension; c++) {
      for (let b = 0; b < dimension; b++) {
        stretch += normals[q * dimension + c] * gradient[c * dimension + b] * normals[q * dimension + b]
      }
    }
    return parts.problem.viscosity * stretch - traction(sources, cell, q)
  }
}

/** Gives the function that sets a pressure at the nodes of the outlets. Its matrix is factored once. */
export function outletValues(
  arena: Arena,
  parts: LoadParts,
  outlets: readonly Outlet[],
  backflow: boolean,
): (sources: PressureSources, field: Vector) => void {
  const { nodes } = parts
  const rowOf = new Map<number, number>()
  const triplets = { row: Array<number>(), column: Array<number>(), value: Array<number>() }

  const shares = outlets.map(({ region, condition }) => {
    const at = ruleFor(parts, region)
    const { count, values } = at.shapes(nodes.bases[region.block])
    const onFacet = nodesOnFacet(nodes.bases[region.block], region.facet)
    const rows = Array.from(region.cells, (cell) =>
      onFacet.map((i) => {
        const node = nodes.ofCells[region.block][cell * count + i]
        if (!rowOf.has(node)) rowOf.set(node, rowOf.size)
        return rowOf.get(node)!
      }),
    )
    const trace = (q: number, k: number): number => values[q * count + onFacet[k]]
    at.forEachCell((_, index) => {
      for (const [k, l] of onFacet.flatMap((_i, test) => onFacet.map((_j, trial) => [test, trial]))) {
        triplets.row.push(rows[index][k])
        triplets.column.push(rows[index][l])
        triplets.value.push(at.weights.reduce((sum, weight, q) => sum + weight * trace(q, k) * trace(q, l), 0))
      }
    })
    const pressureAt = pointPressure(parts, at, condition, backflow)
    return (sources: PressureSources, load: Vector): void =>
      at.forEachCell((cell, index) => {
        for (let q = 0; q < at.weights.length; q++) {
          const weighted = at.weights[q] * pressureAt(sources, cell, q)
          for (let k = 0; k < onFacet.length; k++) load[rows[index][k]] += weighted * trace(q, k)
        }
      })
  })

  const mass = matrixFromTriplets(arena, { rows: rowOf.size, columns: rowOf.size }, triplets)
  const inverse = makeCholesky(arena, analyze(mass))
  inverse.factor(mass.values)
  const nodeOf = Int32Array.from(rowOf.keys())
  const load = arena.vector(nodeOf.length)
  return (sources, field) => {
    load.fill(0)
    for (const add of shares) add(sources, load)
    inverse.solve(load, load)
    for (let row = 0; row < nodeOf.length; row++) field[nodeOf[row]] = load[row]
  }
}
