// The integrals ∫ NᵃNᵇ, ∫ Nᵃ ∂ⱼNᵇ, ∫ ∂ᵢNᵃ Nᵇ and ∫ ∂ᵢNᵃ ∂ⱼNᵇ, for each pair of neighbouring nodes a and b
// (Codina and Folch 2004, eq. 39).

import { lazy, type Vector } from "@leray/core"
import type { Assembler } from "../forms/assembler.ts"
import { cellMatrices } from "../forms/cell-matrices.ts"
import type { Factor } from "../forms/operands.ts"
import type { Coupling } from "../forms/pattern.ts"
import { wholeMesh } from "../integration.ts"
import type { Nodes } from "../nodes.ts"

/** What is taken of a basis function. */
export type Taken = "value" | "gradient"

/** The nodes of a mesh with their neighbours, and what is stored for each such pair. */
export interface NodeGraph {
  readonly nodes: Nodes
  readonly coupling: Coupling
  /** The distance from one array of integrals to the next. Each is in the order of the pattern, and padded. */
  readonly step: number
  /** The arrays of one kind, by the test function's axis and then the trial function's. They are made on first use. */
  integrals(test: Taken, trial: Taken): Vector
}

function factorsOf(taken: Taken, dimension: number): Factor[] {
  const axes = taken === "value" ? [-1] : Array.from({ length: dimension }, (_, axis) => axis)
  return axes.map((along) => ({ component: 0, scale: 1, along, normal: -1, hoop: false }))
}

/** Sets up the graph of some nodes. */
export function nodeGraph(assembler: Assembler, nodes: Nodes): NodeGraph {
  const { mesh, bases } = nodes
  const coupling = assembler.coupling(nodes, nodes)
  const step = coupling.pattern.rowStart[nodes.count] + 1

  function integrate(test: Taken, trial: Taken): Vector {
    const [tests, trials] = [test, trial].map((taken) => factorsOf(taken, mesh.dimension))
    const products = tests.flatMap((left) => trials.map((right): [Factor, Factor][] => [[left, right]]))
    const all = assembler.arena.vector(products.length * step)
    for (const region of wholeMesh(mesh)) {
      const basis = bases[region.block]
      const slots = coupling.slots[region.block]
      const local = new Float64Array(basis.nodes.length ** 2)
      const { at, add } = cellMatrices(mesh, region, [
        { basis, operand: test },
        { basis, operand: trial },
      ])
      at.forEachCell((cell) => {
        for (let k = 0; k < products.length; k++) {
          add(products[k], local.fill(0))
          for (let e = 0; e < local.length; e++) all[k * step + slots[cell * local.length + e]] += local[e]
        }
      })
    }
    return all
  }

  const made: Record<string, () => Vector> = {}
  const integrals = (test: Taken, trial: Taken) => (made[`${test} ${trial}`] ??= lazy(() => integrate(test, trial)))()
  return { nodes, coupling, step, integrals }
}

/** The least or the largest length of the edges that meet in each node. */
export function edgeLengthsAt({ mesh, bases, ofCells, count }: Nodes, pick: typeof Math.min): Float64Array {
  const { dimension, points } = mesh
  const lengths = new Float64Array(count).fill(pick())
  mesh.blocks.forEach(({ vertices }, block) => {
    const [corners, edges] = bases[block].cell.entities
    for (let first = 0; first < vertices.length; first += corners.length) {
      for (const ends of edges) {
        const [from, to] = [vertices[first + ends[0]] * dimension, vertices[first + ends[1]] * dimension]
        let square = 0
        for (let axis = 0; axis < dimension; axis++) square += (points[from + axis] - points[to + axis]) ** 2
        for (const end of ends) {
          const node = ofCells[block][first + end]
          lengths[node] = pick(lengths[node], Math.sqrt(square))
        }
      }
    }
  })
  return lengths
}
