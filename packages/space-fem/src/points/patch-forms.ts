// Fields on the two levels of a refined mesh, through the dense stiffness matrix of each patch.

import type { Arena, Domain, PatchForms, Vector } from "@leray/core"
import type { FieldShape } from "../nodes.ts"
import { coarseInterpolants } from "./fluctuations.ts"
import { edgeLengths, patchesOf, type Groups } from "./groups.ts"
import { cellWidths, makeBatch, makeTables, productsIn, type Batch, type Tables } from "./tables.ts"

/** (∇φⱼ, ∇φᵢ) in each patch. */
function stiffnesses(batch: Batch, tables: Tables): Float64Array {
  const size = tables.count ** 2
  const matrices = new Float64Array(batch.groups.count * size)
  for (let k = 0; k < batch.groups.count; k++) matrices.set(productsIn(batch, tables, tables.slopes, k), k * size)
  return matrices
}

/** What is done to one patch of a block. `read` comes first, and takes its values of one component. */
function patchesIn(arena: Arena, { nodes: all, components }: FieldShape, groups: Groups) {
  const basis = all.bases[groups.block]
  const batch = makeBatch(arena, all.mesh, groups, basis)
  const tables = makeTables(arena, batch, all)
  const { count, nodes } = tables
  const matrices = stiffnesses(batch, tables)
  const interpolants = coarseInterpolants(batch, basis, tables)
  const [values, fine, product] = [0, 1, 2].map(() => new Float64Array(count))
  let [patch, component] = [0, 0]

  /** Sets `product` to K x, and gives x · K x. */
  function energy(x: Float64Array): number {
    let total = 0
    for (let i = 0, at = patch * count * count; i < count; i++) {
      let sum = 0
      for (let j = 0; j < count; j++) sum += matrices[at++] * x[j]
      product[i] = sum
      total += sum * x[i]
    }
    return total
  }

  function setFine(): void {
    fine.set(values)
    for (const { node, values: shape } of interpolants[patch]) {
      for (let i = 0; i < count; i++) fine[i] -= values[node] * shape[i]
    }
  }

  function scatter(from: Float64Array, scale: number, to: Vector): void {
    for (let i = 0; i < count; i++) to[nodes[patch * count + i] * components + component] += scale * from[i]
  }

  return {
    count: groups.count,
    widths: cellWidths(batch).map((width) => width * groups.size ** (1 / all.mesh.dimension)),
    /** The level of the first node is taken off, which keeps a constant exactly without slope. */
    read(field: Vector, ofPatch: number, ofComponent: number): void {
      patch = ofPatch
      component = ofComponent
      const level = field[nodes[patch * count] * components + component]
      for (let i = 0; i < count; i++) values[i] = field[nodes[patch * count + i] * components + component] - level
    },
    roughness(): number {
      setFine()
      const whole = energy(values)
      return whole > 0 ? Math.sqrt(Math.max(energy(fine), 0) / whole) : 0
    },
    removeFine(field: Vector): void {
      setFine()
      scatter(fine, -1, field)
    },
    addDiffusion(scale: number, load: Vector): void {
      energy(values)
      scatter(product, scale, load)
    },
  }
}

/** The forms of a field. Throws a `CompositionError` if the domain has no patches. */
export function patchForms(arena: Arena, domain: Domain, shape: FieldShape): PatchForms {
  const { mesh } = shape.nodes
  const groups = patchesOf(mesh, domain)
  const blocks = groups.map((it) => patchesIn(arena, shape, it))

  function sweep(field: Vector, component: number, act: (block: (typeof blocks)[number], index: number) => void): void {
    let index = 0
    for (const block of blocks) {
      for (let patch = 0; patch < block.count; patch++) {
        block.read(field, patch, component)
        act(block, index++)
      }
    }
  }

  return {
    widths: Float64Array.from(blocks.flatMap(({ widths }) => [...widths])),
    shortest: edgeLengths(mesh, groups, Math.min),
    coarsen(field) {
      // The interpolant is continuous, so a node that an earlier patch has moved has no fine part left.
      for (let c = 0; c < shape.components; c++) sweep(field, c, (block) => block.removeFine(field))
    },
    roughness: (field, component, ratios) => sweep(field, component, (block, k) => (ratios[k] = block.roughness())),
    addDiffusion: (field, component, weights, scale, load) =>
      sweep(field, component, (block, k) => block.addDiffusion(scale * weights[k], load)),
  }
}
