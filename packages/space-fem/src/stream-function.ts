// The stream function is the quadratic ψ that makes ‖∇ψ − (−v, u)‖ least, among those that follow the flux along the
// boundary. The level of each hole is one more unknown. In axisymmetric flow, (−v, u) is multiplied by the radius.

import { lazy, type FieldReader } from "@leray/core"
import { analyze, entryIndex, makeCholesky, matrixOn, patternFromElements } from "@leray/linalg"
import { loopsOf } from "./boundary/loops.ts"
import { quadratic } from "./elements/lagrange.ts"
import { integration, wholeMesh } from "./integration.ts"
import { numberNodes, valueAt, type FieldShape } from "./nodes.ts"
import { makeReader, type View } from "./reader.ts"

/** For each node, its unknown; or −1 on the outer loop. The nodes of a hole share one. */
function numberUnknowns(count: number, loops: readonly (readonly number[])[]): { unknownOf: Int32Array; rows: number } {
  const inside = -2
  const unknownOf = new Int32Array(count).fill(inside)
  loops.forEach((loop, k) => loop.forEach((node) => (unknownOf[node] = k - 1)))
  let rows = loops.length - 1
  return { unknownOf: unknownOf.map((unknown) => (unknown === inside ? rows++ : unknown)), rows }
}

/** Gives the function that sets up the stream function of a plane velocity. Its matrix is factored once. */
export function streamFunctionsOf(velocity: FieldShape, view: View): NonNullable<FieldReader["streamFunctions"]> {
  return (arena) => {
    const nodes = numberNodes({ ...velocity.nodes.mesh, periodic: [] }, quadratic)
    const { mesh } = nodes
    const loops = loopsOf(nodes, velocity)
    const { unknownOf, rows } = numberUnknowns(nodes.count, loops.nodes)
    const blocks = wholeMesh(mesh).map((region) => {
      const at = integration(mesh, region, 4)
      const { count, gradients } = at.shapes(nodes.bases[region.block], true)
      const { values } = at.shapes(velocity.nodes.bases[region.block])
      const unknowns = nodes.ofCells[region.block].map((node) => unknownOf[node])
      return { block: region.block, at, count, gradients, values, unknowns }
    })

    const lists = blocks.map(({ unknowns, count }) => ({
      rows: unknowns,
      rowsPerElement: count,
      columns: unknowns,
      columnsPerElement: count,
    }))
    const matrix = matrixOn(arena, patternFromElements(arena, { rows, columns: rows }, lists))
    for (const { at, count, gradients, unknowns } of blocks) {
      at.forEachCell((cell) => {
        for (let k = 0; k < count ** 2; k++) {
          const [i, j] = [Math.floor(k / count), k % count]
          const [row, column] = [unknowns[cell * count + i], unknowns[cell * count + j]]
          if (row < 0 || column < 0) continue
          matrix.values[entryIndex(matrix, row, column)] += at.weights.reduce((sum, weight, q) => {
            const [a, b] = [2 * (q * count + i), 2 * (q * count + j)]
            return sum + weight * (gradients[a] * gradients[b] + gradients[a + 1] * gradients[b + 1])
          }, 0)
        }
      })
    }
    const inverse = makeCholesky(arena, analyze(matrix))
    inverse.factor(matrix.values)
    const load = arena.vector(rows)
    const reader = makeReader({ nodes, components: 1 }, view)

    /** load = ((−v, u) − ∇ψ, ∇χ), for the ψ that is known on the boundary. */
    function setLoad(field: Float64Array, psi: Float64Array): void {
      load.fill(0)
      for (const { block, at, count, gradients, values, unknowns } of blocks) {
        at.forEachCell((cell) => {
          for (let q = 0; q < at.weights.length; q++) {
            const radius = mesh.revolved ? at.positions[3 * q + 1] : 1
            for (let b = 0; b < 2; b++) {
              let miss = (2 * b - 1) * radius * valueAt(velocity, field, block, cell, values, q, 1 - b)
              for (let j = 0; j < count; j++) {
                miss -= gradients[2 * (q * count + j) + b] * psi[nodes.ofCells[block][cell * count + j]]
              }
              for (let i = 0; i < count; i++) {
                const row = unknowns[cell * count + i]
                if (row >= 0) load[row] += at.weights[q] * miss * gradients[2 * (q * count + i) + b]
              }
            }
          }
        })
      }
    }

    return (field) => {
      const psi = new Float64Array(nodes.count)
      loops.integrate(field, psi)
      setLoad(field, psi)
      inverse.solve(load, load)
      unknownOf.forEach((unknown, node) => (psi[node] += unknown < 0 ? 0 : load[unknown]))
      return { at: (point) => reader.at(psi, point)[0], sample: lazy(() => reader.sample(psi)) }
    }
  }
}
