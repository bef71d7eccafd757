// The gradient of a field, without arena memory.

import { InputError, lazy, type FieldReader } from "@leray/core"
import { cellMap } from "@leray/mesh"
import { referenceTabulator } from "./elements/tabulate.ts"
import { unmappedBasis } from "./elements/unmapped.ts"
import { integration } from "./integration.ts"
import { valueAt, type FieldShape } from "./nodes.ts"
import type { View } from "./reader.ts"

/** Differentiates the finite element function itself. Where cells meet, `sampleGradient` gives their mean. */
export function gradientReader(shape: FieldShape, view: View): Pick<FieldReader, "gradient" | "sampleGradient"> {
  const { nodes, components } = shape
  const { mesh, bases } = nodes
  const { dimension } = mesh
  const maps = mesh.blocks.map((block) => lazy(() => cellMap(mesh, block)))
  const tabulators = bases.map(referenceTabulator)

  return {
    gradient(field, point) {
      const found = view.locate()(point)
      if (!found)
        throw new InputError({ message: `The point [${point.join(", ")}] lies outside the domain. Choose one inside.` })
      const { block, cell, reference } = found
      const map = maps[block]()
      map.moveTo(cell)
      map.differentiate(map.tabulate([reference]), 0)
      const { values, gradients: own } = tabulators[block]([reference])
      const gradients = own.map((_, k) => {
        const first = k - (k % dimension)
        return reference.reduce((sum, _xi, a) => sum + own[first + a] * map.inverse[a * dimension + (k - first)], 0)
      })
      if (bases[block].unmapped && !map.affine) {
        const position = Float64Array.of(point[0], point[1], point[2] ?? 0)
        unmappedBasis(mesh, mesh.blocks[block], bases[block])(cell, position, values, gradients)
      }
      return Array.from({ length: components * dimension }, (_, k) => {
        const slopes = values.map((_value, i) => gradients[i * dimension + (k % dimension)])
        return valueAt(shape, field, block, cell, slopes, 0, Math.floor(k / dimension))
      })
    },
    sampleGradient(field) {
      const points = view.points()
      const width = components * dimension
      const sums = new Float64Array(points.count * width)
      const counts = new Int32Array(points.count)
      points.bases.forEach(({ nodes: places }, block) => {
        const at = integration(mesh, { block }, { points: places.map((it) => it.point), weights: places.map(() => 0) })
        const { count, gradients } = at.shapes(bases[block], true)
        at.forEachCell((cell) => {
          for (let q = 0; q < places.length; q++) {
            const place = points.ofCells[block][cell * places.length + q]
            counts[place]++
            for (let i = 0; i < count; i++) {
              const first = nodes.ofCells[block][cell * count + i] * components
              for (let k = 0; k < width; k++) {
                const slope = gradients[(q * count + i) * dimension + (k % dimension)]
                sums[place * width + k] += slope * field[first + Math.floor(k / dimension)]
              }
            }
          }
        })
      })
      return sums.map((sum, k) => sum / counts[Math.floor(k / width)])
    },
  }
}
