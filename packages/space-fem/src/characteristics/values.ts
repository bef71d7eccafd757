// Vector fields at quadrature points, and their loads.

import { lazy, type QuadratureValues, type Problem, type Vector } from "@leray/core"
import { cellCount, cellMap, cellOffsets } from "@leray/mesh"
import { referenceTabulator } from "../elements/tabulate.ts"
import { integration } from "../integration.ts"
import type { FieldShape, Nodes } from "../nodes.ts"
import { cellRule } from "../quadrature.ts"
import { makeFeet } from "./feet.ts"

/** A carried field has kinks inside the cells, so even linear elements get a rule of this degree. */
const leastDegree = 4

/** The points of one block, and its share of the loads. `values` starts at the block's first point. */
function blockPoints({ nodes, components: dimension }: FieldShape, pressure: Nodes, block: number) {
  const { mesh } = nodes
  const basis = nodes.bases[block]
  const cells = cellCount(mesh.blocks[block])
  const map = cellMap(mesh, mesh.blocks[block])
  const degree = Math.max(mesh.split ? 2 : leastDegree, 2 * basis.degree + (map.affine ? 0 : 2))
  const rule = cellRule(basis.cell, degree + (mesh.revolved ? 1 : 0), mesh.split)
  const at = integration(mesh, { block }, rule)
  const each = rule.weights.length
  const positions = new Float64Array(3 * cells * each)
  const weights = new Float64Array(cells * each)
  at.forEachCell((cell) => {
    positions.set(at.positions, 3 * cell * each)
    weights.set(at.weights, cell * each)
  })
  const { values: shapes } = referenceTabulator(basis)(rule.points)
  const { gradients } = referenceTabulator(pressure.bases[block])(rule.points)
  const inverses = lazy(() => {
    const table = map.tabulate(rule.points)
    const kept = map.affine ? 1 : each
    const all = new Float64Array(cells * kept * dimension ** 2)
    for (let k = 0; k < cells * kept; k++) {
      map.moveTo(Math.floor(k / kept))
      map.differentiate(table, k % kept)
      all.set(map.inverse, k * dimension ** 2)
    }
    return all
  })

  function addLoad(values: Vector, start: number, scale: number, load: Vector): void {
    const count = basis.nodes.length
    const ofCells = nodes.ofCells[block]
    for (let cell = 0; cell < cells; cell++) {
      for (let i = 0; i < count; i++) {
        for (let c = 0; c < dimension; c++) {
          let sum = 0
          for (let q = 0, k = cell * each; q < each; q++, k++) {
            sum += weights[k] * shapes[q * count + i] * values[start + k * dimension + c]
          }
          load[ofCells[cell * count + i] * dimension + c] += scale * sum
        }
      }
    }
  }

  /** s·∇q = (∂ξ/∂x s)·∂q/∂ξ */
  function addGradientLoad(values: Vector, start: number, scale: number, load: Vector): void {
    const count = pressure.bases[block].nodes.length
    const ofCells = pressure.ofCells[block]
    const inverse = inverses()
    for (let cell = 0, k = 0; cell < cells; cell++) {
      for (let q = 0; q < each; q++, k++) {
        for (let a = 0, row = (map.affine ? cell : k) * dimension ** 2; a < dimension; a++, row += dimension) {
          let sum = 0
          for (let b = 0; b < dimension; b++) sum += inverse[row + b] * values[start + k * dimension + b]
          sum *= scale * weights[k]
          for (let i = 0; i < count; i++) {
            load[ofCells[cell * count + i]] += sum * gradients[(q * count + i) * dimension + a]
          }
        }
      }
    }
  }

  return { each, count: weights.length, positions, addLoad, addGradientLoad }
}

/** The values at quadrature points of a space whose velocity is continuous. */
export function quadratureValuesOf(velocity: FieldShape, pressure: Nodes, problem: Problem): QuadratureValues {
  const { nodes, components: dimension } = velocity
  const offsets = cellOffsets(nodes.mesh)
  const feet = lazy(() => makeFeet(velocity, problem))
  let size = 0
  const blocks = nodes.bases.map((_, block) => {
    const points = blockPoints(velocity, pressure, block)
    size += points.count * dimension
    return { ...points, start: size - points.count * dimension, firstCell: offsets[block] }
  })

  return {
    size,
    addData(data, time, scale, values) {
      for (const { count, positions, start } of blocks) {
        for (let k = 0; k < count; k++) {
          const value = data.at(positions[3 * k], positions[3 * k + 1], positions[3 * k + 2], time)
          for (let c = 0; c < dimension; c++) values[start + k * dimension + c] += scale * value[c]
        }
      }
    },
    addCarried(field, paths, scale, values) {
      const { prepare, follow, value } = feet()
      prepare(field)
      for (const { each, count, positions, start, firstCell } of blocks) {
        for (let k = 0; k < count; k++) {
          follow(firstCell + ((k / each) | 0), positions, 3 * k, paths, start + k * dimension)
          for (let c = 0; c < dimension; c++) values[start + k * dimension + c] += scale * value[c]
        }
      }
    },
    addLoad(values, scale, load) {
      for (const block of blocks) block.addLoad(values, block.start, scale, load)
    },
    addGradientLoad(values, scale, load) {
      for (const block of blocks) block.addGradientLoad(values, block.start, scale, load)
    },
  }
}
