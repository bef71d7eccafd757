// The projection in a solenoidal basis (Bejanov et al. 2005, §2.4). Tangential components stay as they are. The fluxes
// gain some F that leaves no divergence, and then the R ψ that makes the whole change least: Rᵀ W R ψ = −Rᵀ W F, with
// the edges' weights W. F takes the place of the paper's boundary values of ψ, and also serves a hole that is a source.

import { lazy, type Form, type Projectors } from "@leray/core"
import { matrixFromRows, matrixFromTriplets, sparseOps } from "@leray/linalg"
import type { Nodes } from "../nodes.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { cellTree, circuitsOf } from "./circuits.ts"
import { addFluxes, type Edges } from "./edges.ts"

function streamEquation({ assembler, addLayout }: Host, edges: Edges, vertices: Nodes) {
  const { arena } = assembler
  const tree = cellTree(edges)
  const { count, idle, row } = circuitsOf(edges, tree, vertices.count)
  const curl = matrixFromRows(arena, { rows: edges.count, columns: count }, row)
  const layout = addLayout({
    name: "stream function",
    shape: { nodes: { ...vertices, count }, components: 1 },
    constraints: { entries: idle, data: Array.from(idle, () => undefined) },
    floating: false,
  })
  const matrix = lazy(() => {
    const { rowStart, column, values } = curl
    const triplets = { row: Array<number>(), column: Array<number>(), value: Array<number>() }
    edges.weights.forEach((weight, edge) => {
      for (let i = rowStart[edge]; i < rowStart[edge + 1]; i++) {
        for (let j = rowStart[edge]; j < rowStart[edge + 1]; j++) {
          triplets.row.push(column[i])
          triplets.column.push(column[j])
          triplets.value.push(weight * values[i] * values[j])
        }
      }
    })
    return matrixFromTriplets(arena, { rows: count, columns: count }, triplets)
  })
  const description = { row: layout, column: layout, symmetric: true, ignoresConstants: false, revision: 0 }
  const weights = arena.vector(edges.count)
  weights.set(edges.weights)
  return { tree, curl, weights, layout, form: assembler.form(description, { width: 1, matrix }) }
}

/** `divergence` gives the outflow of each cell. The result is solenoidal to round-off under any solver. */
export function byStreamFunction(host: Host, edges: Edges, vertices: Nodes, divergence: Form): Projectors[string] {
  const { ofCells, signs } = edges
  const equation = lazy(() => streamEquation(host, edges, vertices))
  return ({ arena, system, vectors }) => {
    const { tree, curl, weights, layout, form } = equation()
    const { order, exits, parents } = tree
    const { multiply, multiplyTransposed } = sparseOps(arena)
    const laplacian = system("poisson", layout, [form])
    const [fluxes, weighted] = [0, 1].map(() => arena.vector(edges.count))
    const outflows = arena.vector(order.length)
    const psi = arena.vector(layout.size)

    /** From the leaves to the root, each cell draws what it lacks from its parent. */
    function balanceCells(): void {
      fluxes.fill(0)
      for (let k = order.length - 1; k >= 0; k--) {
        const cell = order[k]
        if (exits[cell] >= 0) fluxes[ofCells[exits[cell]]] = -signs[exits[cell]] * outflows[cell]
        if (parents[cell] >= 0) outflows[parents[cell]] += outflows[cell]
      }
    }

    return {
      withoutPotential: true,
      project(tentative, velocity) {
        divergence.set(tentative, 1, outflows)
        balanceCells()
        vectors.multiply(weighted, weights, fluxes)
        multiplyTransposed(psi, 0, -1, curl, weighted)
        laplacian.solveHomogeneous([1], psi, psi)
        multiply(fluxes, 1, 1, curl, psi)
        addFluxes(edges, tentative, fluxes, velocity)
      },
    }
  }
}
