import type { Arena, Layout } from "@leray/core"
import { cellCount } from "@leray/mesh"
import { femModule } from "./generated/fem.ts"
import { integration } from "./integration.ts"
import type { FieldShape } from "./nodes.ts"

/** Cells are sampled this many at a time, so that the samples stay in the cache. */
const largestBatch = 128

/** Adds (data, v) over one block, with a rule that is exact for data in the element's own span. */
function blockLoader(arena: Arena, { nodes, components }: FieldShape, block: number): Layout["load"] {
  const { spread } = arena.kernels(femModule)
  const basis = nodes.bases[block]
  const cells = cellCount(nodes.mesh.blocks[block])
  const at = integration(nodes.mesh, { block }, 2 * Math.max(1, basis.degree))
  const points = at.weights.length
  const { count, values, varying } = at.shapes(basis)
  const table = arena.vector(values.length * (varying ? cells : 1))
  const batch = varying ? 1 : largestBatch
  const cellNodes = arena.indices(cells * count)
  cellNodes.set(nodes.ofCells[block])
  const samples = arena.vector(batch * points * components)
  const positions = new Float64Array(3 * cells * points)
  const weights = new Float64Array(cells * points)
  at.forEachCell((cell) => {
    positions.set(at.positions, 3 * cell * points)
    weights.set(at.weights, cell * points)
    if (varying || cell === 0) table.set(values, cell * values.length)
  })

  return (data, time, load) => {
    for (let first = 0; first < cells; first += batch) {
      const taken = Math.min(batch, cells - first)
      for (let q = first * points, k = 0; q < (first + taken) * points; q++) {
        const value = data.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], time)
        for (let c = 0; c < components; c++) samples[k++] = weights[q] * value[c]
      }
      const firstNodes = cellNodes.byteOffset + first * count * cellNodes.BYTES_PER_ELEMENT
      const firstValues = table.byteOffset + (varying ? first * values.byteLength : 0)
      spread(load.byteOffset, firstNodes, firstValues, samples.byteOffset, taken, count, points, components)
    }
  }
}

/** Gives the function that sets a load to (data, v), at fixed nodes too. */
export function makeLoader(arena: Arena, shape: FieldShape): Layout["load"] {
  const loaders = shape.nodes.bases.map((_, block) => blockLoader(arena, shape, block))
  return (data, time, load) => {
    load.fill(0)
    for (const add of loaders) add(data, time, load)
  }
}
