// Fields that are known only at the quadrature points of the groups. They are stored by point, then component.

import type { GroupWeights, Layout, PointOperand, ValuesAtPoints, Sampler, Vector } from "@leray/core"
import type { FemLayout } from "../forms/integrals.ts"
import type { Entry, Operands } from "./operands.ts"
import type { Batch, Tables } from "./tables.ts"

/** Where one entry of an operand meets a field and its values. */
interface Strides {
  readonly component: number
  readonly components: number
  /** The place of the batch's first value of this component, and the distance to the next. */
  readonly first: number
  readonly width: number
}

type Sweep = (batch: Batch, tables: Tables, table: Vector, at: Strides) => void

function evaluation(field: Vector, scale: number, values: Vector): Sweep {
  return ({ points, weights }, { nodes, count, stride }, table, { component, components, first, width }) => {
    for (let group = 0, q = 0; q < weights.length; group += count) {
      for (const end = q + points; q < end; q++) {
        let sum = 0
        for (let i = 0; i < count; i++) sum += table[q * stride + i] * field[nodes[group + i] * components + component]
        values[first + q * width] += scale * sum
      }
    }
  }
}

function integration(values: Vector, scale: number, load: Vector): Sweep {
  return ({ points, weights }, { nodes, count, stride }, table, { component, components, first, width }) => {
    for (let group = 0, start = 0; start < weights.length; group += count, start += points) {
      for (let i = 0; i < count; i++) {
        let sum = 0
        for (let q = start; q < start + points; q++) {
          sum += table[q * stride + i] * weights[q] * values[first + q * width]
        }
        load[nodes[group + i] * components + component] += scale * sum
      }
    }
  }
}

/** The values on these batches. */
export function pointValues(
  batches: readonly Operands[],
  own: (layout: Layout) => FemLayout,
): Omit<ValuesAtPoints, "setDrift"> {
  const count = batches.reduce((sum, { batch }) => sum + batch.weights.length, 0)
  const expanded = new Map<PointOperand, Entry[][][]>()

  function sweep(operand: PointOperand, action: Sweep): void {
    const layout = own(operand.layout)
    const { components } = layout
    const all = expanded.get(operand) ?? batches.map(({ expand }) => expand(operand, layout))
    expanded.set(operand, all)
    let point = 0
    batches.forEach(({ batch, tablesOf }, block) => {
      const width = all[block].length
      all[block].forEach((entries, c) => {
        for (const { component, table } of entries) {
          action(batch, tablesOf(layout.nodes), table(), { component, components, first: point * width + c, width })
        }
      })
      point += batch.weights.length
    })
  }

  function addData(data: Sampler, time: number, scale: number, values: Vector): void {
    let at = 0
    for (const { positions } of batches.map(({ batch }) => batch)) {
      for (let k = 0; k < positions.length; k += 3) {
        const value = data.at(positions[k], positions[k + 1], positions[k + 2], time)
        for (let c = 0; c < data.components; c++) values[at++] += scale * value[c]
      }
    }
  }

  function weigh({ values: weights }: GroupWeights, values: Vector): void {
    let [at, group] = [0, 0]
    for (const { batch } of batches) {
      const length = (batch.points * values.length) / count
      for (const last = group + batch.groups.count; group < last; group++) {
        for (const end = at + length; at < end; at++) values[at] *= weights[group]
      }
    }
  }

  return {
    count,
    add: (operand, field, scale, values) => sweep(operand, evaluation(field, scale, values)),
    addData,
    weigh,
    addLoad: (test, values, scale, load) => sweep(test, integration(values, scale, load)),
  }
}
