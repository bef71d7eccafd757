// The derivative of N(w, w) = (w·∇)w + s (∇·w) w by its carrier, for Newton's method:
//
//     J u = (u·∇)w + s (∇·u) w,    and −½ (u·n) w on outflow sides where w·n < 0.
//
// It couples the components, so its matrix has a row for each component of a node.

import { lazy, type CarriedForm, type Vector } from "@leray/core"
import { matrixOn, type SparseMatrix } from "@leray/linalg"
import { integration, wholeMesh, type Integration, type Region } from "../integration.ts"
import { valueAt } from "../nodes.ts"
import type { ConvectionParts } from "./convection.ts"

/** Writes component a of J (φⱼ e_b) at point q, at (a · count + j) · dimension + b. False if all are zero. */
type Fill = (trial: Float64Array, w: Vector, cell: number, q: number) => boolean

function share({ assembler, velocity }: ConvectionParts, at: Integration, fill: Fill) {
  const { nodes, components: dimension } = velocity
  const { block } = at.region
  const { count, values: phi } = at.shapes(nodes.bases[block])
  const { pattern, slots } = assembler.coupling(nodes, nodes)
  const trial = new Float64Array(dimension * count * dimension)
  const local = new Float64Array(count * trial.length)

  function scatter({ rowStart, values }: SparseMatrix, cell: number): void {
    for (let i = 0, e = 0; i < count; i++) {
      const node = nodes.ofCells[block][cell * count + i]
      for (let a = 0; a < dimension; a++) {
        const start = rowStart[node * dimension + a] - dimension * pattern.rowStart[node]
        for (let j = 0; j < count; j++) {
          const place = start + dimension * slots[block][(cell * count + i) * count + j]
          for (let b = 0; b < dimension; b++) values[place + b] += local[e++]
        }
      }
    }
  }

  return (w: Vector, matrix: SparseMatrix): void =>
    at.forEachCell((cell) => {
      local.fill(0)
      for (let q = 0; q < at.weights.length; q++) {
        if (!fill(trial, w, cell, q)) continue
        for (let i = 0, e = 0; i < count; i++) {
          const test = at.weights[q] * phi[q * count + i]
          for (let k = 0; k < trial.length; k++) local[e++] += test * trial[k]
        }
      }
      scatter(matrix, cell)
    })
}

function inCells(parts: ConvectionParts, at: Integration, s: number) {
  const { nodes, components: dimension } = parts.velocity
  const { block } = at.region
  const { count, values, gradients } = at.shapes(nodes.bases[block], true)
  const cellNodes = nodes.ofCells[block]
  return share(parts, at, (trial, w, cell, q) => {
    for (let a = 0; a < dimension; a++) {
      const speed = valueAt(parts.velocity, w, block, cell, values, q, a)
      for (let b = 0; b < dimension; b++) {
        // In a body of revolution, ∇·u has the term u_r / r.
        let slope = b === 1 && nodes.mesh.revolved ? (s * speed) / at.positions[3 * q + 1] : 0
        for (let k = 0; k < count; k++) {
          slope += gradients[(q * count + k) * dimension + b] * w[cellNodes[cell * count + k] * dimension + a]
        }
        for (let j = 0, e = q * count; j < count; j++, e++) {
          trial[(a * count + j) * dimension + b] = slope * values[e] + s * speed * gradients[e * dimension + b]
        }
      }
    }
    return true
  })
}

/** Gives the function that adds the derivative of the backflow term, on some outflow facets. */
export function onOutlet(parts: ConvectionParts, region: Region) {
  const { nodes, components: dimension } = parts.velocity
  const basis = nodes.bases[region.block]
  const at = integration(nodes.mesh, region, 3 * basis.degree)
  const { count, values } = at.shapes(basis)
  const speeds = new Float64Array(dimension)
  return share(parts, at, (trial, w, cell, q) => {
    let outward = 0
    for (let a = 0; a < dimension; a++) {
      speeds[a] = valueAt(parts.velocity, w, region.block, cell, values, q, a)
      outward += speeds[a] * at.normals[q * dimension + a]
    }
    if (outward >= 0) return false
    for (let k = 0; k < trial.length; k++) {
      const [a, j] = [Math.floor(k / (count * dimension)), Math.floor(k / dimension) % count]
      trial[k] = -0.5 * speeds[a] * values[q * count + j] * at.normals[q * dimension + (k % dimension)]
    }
    return true
  })
}

/** The derivative of the velocity's convection. `degreeOf` gives the degree of that form's quadrature in a block. */
export function convectionDerivative(
  parts: ConvectionParts,
  s: number,
  degreeOf: (block: number) => number,
): CarriedForm {
  const { assembler, velocity, layout, outlets } = parts
  const { nodes, components } = velocity
  const matrix = lazy(() => matrixOn(assembler.arena, assembler.coupling(nodes, nodes).blocked(components, components)))
  const shares = lazy(() => [
    ...wholeMesh(nodes.mesh).map((region) =>
      inCells(parts, integration(nodes.mesh, region, degreeOf(region.block)), s),
    ),
    ...outlets.map((region) => onOutlet(parts, region)),
  ])
  return assembler.carriedForm({ layout, width: 1, ignoresConstants: false, matrix }, (w) => {
    for (const add of shares()) add(w, matrix())
  })
}
