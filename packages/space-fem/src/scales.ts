// The sizes of cells, and the limits that they put on a time step.

import { lazy, type GridScales } from "@leray/core"
import { cellMap, cellOffsets, centreOf, type Mesh } from "@leray/mesh"
import { eigenvalueBound } from "./eigenvalue-bound.ts"
import { intervalsOf, type Basis } from "./elements/element.ts"
import { linear } from "./elements/lagrange.ts"
import { cellLumps } from "./forms/mass.ts"
import { integration, total, wholeMesh } from "./integration.ts"
import type { Nodes } from "./nodes.ts"

/** The largest distance between the nodes that define each cell. */
export function cellDiameters(mesh: Mesh): Float64Array {
  const { dimension } = mesh
  const offsets = cellOffsets(mesh)
  const squares = new Float64Array(offsets.at(-1)!)
  mesh.blocks.forEach((block, b) => {
    const { nodes, moveTo } = cellMap(mesh, block)
    for (let cell = offsets[b]; cell < offsets[b + 1]; cell++) {
      moveTo(cell - offsets[b])
      for (let i = 0; i < nodes.length; i += dimension) {
        for (let j = 0; j < i; j += dimension) {
          let square = 0
          for (let axis = 0; axis < dimension; axis++) square += (nodes[i + axis] - nodes[j + axis]) ** 2
          squares[cell] = Math.max(squares[cell], square)
        }
      }
    }
  })
  return squares.map(Math.sqrt)
}

/** The area or volume of a mesh. */
export function volumeOf(mesh: Mesh): number {
  let volume = 0
  for (const region of wholeMesh(mesh)) {
    const at = integration(mesh, region, 0)
    at.forEachCell(() => (volume += total(at.weights)))
  }
  return volume
}

/** For each node and axis, 1 / the distance between nodes along the axis, in the smallest cell at the node. */
export function inverseSpacings({ mesh, count, bases, ofCells }: Nodes): Float64Array {
  const { dimension } = mesh
  const inverses = new Float64Array(count * dimension)
  bases.forEach((basis, block) => {
    const { cell: reference, nodes } = basis
    const intervals = intervalsOf(basis)
    const at = integration(mesh, { block }, { points: [centreOf(reference)], weights: [1] })
    const { gradients } = at.shapes(linear(reference), true)
    at.forEachCell((cell) => {
      for (let axis = 0; axis < dimension; axis++) {
        // Along the cell's longest chord in this direction, the vertex functions change by 2 in all.
        let change = 0
        for (let k = axis; k < gradients.length; k += dimension) change += Math.abs(gradients[k])
        for (let i = 0; i < nodes.length; i++) {
          const entry = ofCells[block][cell * nodes.length + i] * dimension + axis
          inverses[entry] = Math.max(inverses[entry], (intervals * change) / 2)
        }
      }
    })
  })
  return inverses
}

/** No eigenvalue of the assembled matrices passes the largest of a cell's own (Irons and Treharne 1971). */
function diffusionBound(nodes: Nodes, lumped: boolean): number {
  const { mesh, bases } = nodes
  const { dimension } = mesh
  let largest = 0
  bases.forEach((basis, block) => {
    const at = integration(mesh, { block }, 2 * basis.degree)
    const { count, values, gradients } = at.shapes(basis, true)
    const seen = new Set<string>()
    const lumps = lumped ? cellLumps(nodes, block) : undefined
    at.forEachCell((cell) => {
      // Affine cells with the same Jacobian, to single precision, have the same eigenvalues.
      const key = Float32Array.from(at.inverse).join()
      if (at.affine && !mesh.revolved && seen.has(key)) return
      seen.add(key)
      const mass = new Float64Array(count * count)
      const stiffness = new Float64Array(count * count)
      at.weights.forEach((weight, q) => {
        for (let entry = 0; entry < count * count; entry++) {
          const i = q * count + Math.floor(entry / count)
          const j = q * count + (entry % count)
          mass[entry] += weight * values[i] * values[j]
          if (mesh.revolved) stiffness[entry] += (weight * values[i] * values[j]) / at.positions[3 * q + 1] ** 2
          for (let b = 0; b < dimension; b++) {
            stiffness[entry] += weight * gradients[i * dimension + b] * gradients[j * dimension + b]
          }
        }
      })
      if (lumps) mass.set(mass.map((_, k) => (k % (count + 1) === 0 ? lumps[cell * count + (k % count)] : 0)))
      largest = Math.max(largest, eigenvalueBound(count, mass, stiffness))
    })
  })
  return largest * (1 + 1e-6)
}

/**
 * On a uniform line with consistent mass, the fastest wave has √3 for degree 1 and 3/√2 for degree 2, and so it has
 * on cubes. On simplices it is faster, by a measured factor of less than 1.4. Crouzeix–Raviart tetrahedra reach 3.
 */
function fastestWave(basis: Basis): number {
  if (basis.means && basis.cell.simplex) return 3 * 1.4
  return (basis.degree > 1 ? 3 / Math.SQRT2 : Math.sqrt(3)) * (basis.cell.simplex ? 1.4 : 1)
}

/** The scales of the velocity's nodes. The bound of diffusion is computed only if it is read. */
export function gridScales(nodes: Nodes, inverses: Float64Array, lumped = false): GridScales {
  const diffusion = lazy(() => diffusionBound(nodes, lumped))
  return {
    spacing: 1 / inverses.reduce((largest, it) => Math.max(largest, it)),
    get diffusion() {
      return diffusion()
    },
    convection: Math.max(...nodes.bases.map(fastestWave)),
  }
}

/** ∫ |φᵢ| for each node, by quadrature. Unlike ∫ φᵢ, it is positive for every element. */
export function nodeVolumes({ mesh, count, bases, ofCells }: Nodes): Float64Array {
  const volumes = new Float64Array(count)
  bases.forEach((basis, block) => {
    const at = integration(mesh, { block }, 2 * basis.degree)
    const shapes = at.shapes(basis)
    at.forEachCell((cell) => {
      for (let q = 0, k = 0; q < at.weights.length; q++) {
        for (let i = cell * shapes.count; i < (cell + 1) * shapes.count; i++) {
          volumes[ofCells[block][i]] += at.weights[q] * Math.abs(shapes.values[k++])
        }
      }
    })
  })
  return volumes
}
