// The toolkit of integrals whose coefficients change during a run.

import { lazy, onNewTime } from "@leray/core"
import type { Domain, Layout, LocalFluctuation, PointForms, Sampler, Vector, WeakForms } from "@leray/core"
import type { Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import type { LayoutParts } from "../layout.ts"
import type { Nodes } from "../nodes.ts"
import { productForm } from "./assemble.ts"
import { makeDrift, type Speeds } from "./drift.ts"
import { edgeLengths, patchesOf, singleCells } from "./groups.ts"
import { inverseConstants } from "./inverse-constants.ts"
import { makeOperands, memo } from "./operands.ts"
import { patchForms } from "./patch-forms.ts"
import { cellWidths, makeBatch, type Tables } from "./tables.ts"
import { pointValues } from "./values.ts"

/** What the space lends to these forms. */
export interface PointSurroundings {
  readonly assembler: Assembler
  readonly domain: Domain
  readonly velocity: FemLayout
  own(layout: Layout): FemLayout
  addLayout(parts: LayoutParts): FemLayout
}

function setSpeeds({ speeds, meanSpeeds }: Speeds, all: readonly Tables[], velocity: Vector, dimension: number): void {
  let group = 0
  for (const { nodes, count } of all) {
    for (let first = 0; first < nodes.length; first += count) {
      let largest = 0
      for (let k = first; k < first + count; k++) {
        let square = 0
        for (let c = 0; c < dimension; c++) square += velocity[nodes[k] * dimension + c] ** 2
        largest = Math.max(largest, square)
      }
      let squareOfSum = 0
      for (let c = 0; c < dimension; c++) {
        let sum = 0
        for (let k = first; k < first + count; k++) sum += velocity[nodes[k] * dimension + c]
        squareOfSum += sum * sum
      }
      meanSpeeds[group] = Math.sqrt(squareOfSum) / count
      speeds[group++] = Math.sqrt(largest)
    }
  }
}

function pointForms({ assembler, domain, velocity, own }: PointSurroundings, kind: LocalFluctuation): PointForms {
  const { arena } = assembler
  const { mesh, bases } = velocity.nodes
  const groups = kind === "none" ? singleCells(mesh) : patchesOf(mesh, domain)
  const carrier = { velocity: arena.vector(velocity.size), shape: velocity, rate: 0, revision: 0, drifts: new Map() }
  const batches = groups.map((it) =>
    makeOperands(assembler, makeBatch(arena, mesh, it, bases[it.block]), kind, carrier),
  )
  const shortest = edgeLengths(mesh, groups, Math.min)
  const speeds = { speeds: new Float64Array(shortest.length), meanSpeeds: new Float64Array(shortest.length) }
  const ofCarrier = batches.map(({ tablesOf }) => tablesOf(velocity.nodes))
  const values = pointValues(batches, own)
  const drift = makeDrift(arena, batches, carrier, values, { layout: velocity, take: "value" })
  const samplesOf = memo((data: Sampler) => {
    const [samples, work] = [0, 1].map(() => arena.vector(values.count * data.components))
    return { samples, work, update: onNewTime([data], (time) => values.addData(data, time, 1, samples.fill(0))) }
  })

  // To the pattern of a matrix, a patch is a cell with more nodes.
  const grouped = memo((nodes: Nodes): Nodes => {
    if (kind === "none") return nodes
    const tables = batches.map(({ tablesOf }) => tablesOf(nodes))
    const wide = nodes.bases.map((basis, b) => ({ ...basis, nodes: Array(tables[b].count).fill(basis.nodes[0]) }))
    return { ...nodes, bases: wide, ofCells: tables.map((it) => it.nodes) }
  })

  const source: PointForms["source"] = (test, weights, data) => (time, scale, load) => {
    const { samples, work, update } = samplesOf(data)
    update(time)
    work.set(samples)
    values.weigh(weights, work)
    values.addLoad(test, work, scale, load)
  }

  return {
    degree: bases[0].degree,
    shortest,
    widths: Float64Array.from(batches.flatMap(({ batch }) => [...cellWidths(batch)])),
    longest: edgeLengths(mesh, groups, Math.max),
    inverseConstants: lazy(() =>
      Float64Array.from(batches.flatMap(({ batch }, b) => [...inverseConstants(batch, ofCarrier[b])])),
    ),
    ...speeds,
    source,
    values: { ...values, setDrift: drift.set },
    carry(field, rate) {
      let same = 0
      while (same < field.length && field[same] === carrier.velocity[same]) same++
      if (!drift.takeChange() && same === field.length && rate === carrier.rate) return false
      carrier.velocity.set(field)
      carrier.rate = rate
      carrier.revision++
      if (carrier.drifts.size > 0) drift.setSpeeds(speeds)
      else setSpeeds(speeds, ofCarrier, field, mesh.dimension)
      return true
    },
    form(pairs, weights) {
      const [row, column] = pairs[0].map(({ layout }) => own(layout))
      const coupling = assembler.coupling(grouped(row.nodes), grouped(column.nodes))
      return productForm(assembler, { row, column, pairs, weights, carrier, batches, coupling })
    },
  }
}

/** The part of the weak forms that stabilizers are written with. */
export function pointToolkit(
  surroundings: PointSurroundings,
): Pick<WeakForms, "atPoints" | "onPatches" | "unconstrained"> {
  const { assembler, domain, own } = surroundings
  return {
    atPoints: (fluctuation) => pointForms(surroundings, fluctuation),
    onPatches: memo((layout: Layout) => patchForms(assembler.arena, domain, own(layout))),
    unconstrained: memo((layout: Layout) =>
      surroundings.addLayout({
        name: `unconstrained ${layout.name}`,
        shape: own(layout),
        constraints: { entries: new Int32Array(0), data: [] },
        floating: true,
      }),
    ),
  }
}
