// The toolkit of integrals whose coefficients change during a run.

import { CompositionError, onNewTime } from "@leray/core"
import type { Domain, Layout, LocalFluctuation, PointForms, Sampler, Vector, WeakForms } from "@leray/core"
import type { Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import type { LayoutParts } from "../layout.ts"
import type { Nodes } from "../nodes.ts"
import { productForm } from "./assemble.ts"
import { edgeLengths, patchesOf, singleCells } from "./groups.ts"
import { makeOperands, memo, type Entry, type Operands } from "./operands.ts"
import { makeBatch, type Batch, type Tables } from "./tables.ts"

/** What the space lends to these forms. */
export interface PointSurroundings {
  readonly assembler: Assembler
  readonly domain: Domain
  readonly velocity: FemLayout
  own(layout: Layout): FemLayout
  addLayout(parts: LayoutParts): FemLayout
}

/** Data at the points of a batch, times their weights. It is sampled again only at a new time. */
function weightedSamples({ weights, positions }: Batch, data: Sampler): (time: number) => Float64Array {
  const samples = new Float64Array(weights.length * data.components)
  const update = onNewTime([data], (time) => {
    for (let q = 0, k = 0; q < weights.length; q++) {
      const value = data.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], time)
      for (let c = 0; c < data.components; c++) samples[k++] = weights[q] * value[c]
    }
  })
  return (time) => {
    update(time)
    return samples
  }
}

type Speeds = Pick<PointForms, "speeds" | "meanSpeeds">

function setSpeeds({ speeds, meanSpeeds }: Speeds, all: readonly Tables[], velocity: Vector, dimension: number): void {
  let group = 0
  for (const { nodes, count } of all) {
    for (let first = 0; first < nodes.length; first += count) {
      let largest = 0
      let sum = 0
      for (let k = first; k < first + count; k++) {
        let square = 0
        for (let c = 0; c < dimension; c++) square += velocity[nodes[k] * dimension + c] ** 2
        largest = Math.max(largest, square)
        sum += Math.sqrt(square)
      }
      meanSpeeds[group] = sum / count
      speeds[group++] = Math.sqrt(largest)
    }
  }
}

function pointForms({ assembler, domain, velocity, own }: PointSurroundings, kind: LocalFluctuation): PointForms {
  const { arena } = assembler
  const { mesh, bases } = velocity.nodes
  if (mesh.revolved) throw new CompositionError({ message: "These integrals lack the terms of axisymmetric flow." })
  const groups = kind === "none" ? singleCells(mesh) : patchesOf(mesh, domain)
  const carrier = { velocity: arena.vector(velocity.size), shape: velocity, rate: 0, revision: 0 }
  const batches = groups.map((it) =>
    makeOperands(assembler, makeBatch(arena, mesh, it, bases[it.block]), kind, carrier),
  )
  const shortest = edgeLengths(mesh, groups, Math.min)
  const speeds = { speeds: new Float64Array(shortest.length), meanSpeeds: new Float64Array(shortest.length) }
  const ofCarrier = batches.map(({ tablesOf }) => tablesOf(velocity.nodes))
  const samplesOf = memo((data: Sampler) => batches.map(({ batch }) => weightedSamples(batch, data)))

  // To the pattern of a matrix, a patch is a cell with more nodes.
  const grouped = memo((nodes: Nodes): Nodes => {
    if (kind === "none") return nodes
    const tables = batches.map(({ tablesOf }) => tablesOf(nodes))
    const wide = nodes.bases.map((basis, b) => ({ ...basis, nodes: Array(tables[b].count).fill(basis.nodes[0]) }))
    return { ...nodes, bases: wide, ofCells: tables.map((it) => it.nodes) }
  })

  const source: PointForms["source"] = (test, { values: weights }, data) => {
    const layout = own(test.layout)
    const expanded = batches.map(({ expand }) => expand(test, layout))

    function addBatch(operands: Operands, entries: Entry[][], samples: Float64Array, first: number, add: Adding): void {
      const { nodes, count, stride } = operands.tablesOf(layout.nodes)
      const { points, groups: within } = operands.batch
      entries.forEach((list, c) => {
        for (const entry of list) {
          const table = entry.table()
          for (let at = 0; at < within.count * count; at++) {
            const group = Math.floor(at / count)
            let sum = 0
            for (let q = group * points; q < (group + 1) * points; q++) {
              sum += table[q * stride + (at % count)] * samples[q * data.components + c]
            }
            add.load[nodes[at] * layout.components + entry.component] += add.scale * weights[first + group] * sum
          }
        }
      })
    }

    return (time, scale, load) => {
      for (let block = 0, first = 0; block < batches.length; first += groups[block++].count) {
        addBatch(batches[block], expanded[block], samplesOf(data)[block](time), first, { scale, load })
      }
    }
  }

  return {
    degree: bases[0].degree,
    shortest,
    longest: edgeLengths(mesh, groups, Math.max),
    ...speeds,
    source,
    carry(field, rate) {
      let same = 0
      while (same < field.length && field[same] === carrier.velocity[same]) same++
      if (same === field.length && rate === carrier.rate) return false
      carrier.velocity.set(field)
      carrier.rate = rate
      carrier.revision++
      setSpeeds(speeds, ofCarrier, field, mesh.dimension)
      return true
    },
    form(pairs, weights) {
      const [row, column] = pairs[0].map(({ layout }) => own(layout))
      const coupling = assembler.coupling(grouped(row.nodes), grouped(column.nodes))
      return productForm(assembler, { row, column, pairs, weights, carrier, batches, coupling })
    },
  }
}

interface Adding {
  readonly scale: number
  readonly load: Vector
}

/** The part of the weak forms that stabilizers are written with. */
export function pointToolkit(surroundings: PointSurroundings): Pick<WeakForms, "atPoints" | "unconstrained"> {
  return {
    atPoints: (fluctuation) => pointForms(surroundings, fluctuation),
    unconstrained: memo((layout: Layout) =>
      surroundings.addLayout({
        name: `unconstrained ${layout.name}`,
        shape: surroundings.own(layout),
        constraints: { entries: new Int32Array(0), data: [] },
        floating: true,
      }),
    ),
  }
}
