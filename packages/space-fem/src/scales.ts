// The sizes of cells, and the limits that they put on a time step.

import type { GridScales } from "@leray/core"
import { cellMap, cellOffsets, centreOf, invert, type Mesh, type NodalBasis } from "@leray/mesh"
import { linear } from "./elements/lagrange.ts"
import { integration, total, wholeMesh } from "./integration.ts"
import { lazy, type Nodes } from "./nodes.ts"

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
  bases.forEach(({ cell: reference, degree, nodes }, block) => {
    const at = integration(mesh, { block }, { points: [centreOf(reference)], weights: [1] })
    const { gradients } = at.shapes(linear(reference), true)
    at.forEachCell((cell) => {
      for (let axis = 0; axis < dimension; axis++) {
        // Along the cell's longest chord in this direction, the vertex functions change by 2 in all.
        let change = 0
        for (let k = axis; k < gradients.length; k += dimension) change += Math.abs(gradients[k])
        for (let i = 0; i < nodes.length; i++) {
          const entry = ofCells[block][cell * nodes.length + i] * dimension + axis
          inverses[entry] = Math.max(inverses[entry], (degree * change) / 2)
        }
      }
    })
  })
  return inverses
}

function product(size: number, a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(size * size)
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < size; k++) {
      for (let j = 0; j < size; j++) result[i * size + j] += a[i * size + k] * b[k * size + j]
    }
  }
  return result
}

/** An upper bound of the eigenvalues of M⁻¹K, which are not negative: (trace (M⁻¹K)⁶⁴)^(1/64). */
function eigenvalueBound(size: number, mass: Float64Array, stiffness: Float64Array): number {
  const inverse = new Float64Array(size * size)
  invert(size, mass, inverse)
  let power = product(size, inverse, stiffness)
  let bound = 1
  for (let exponent = 1; exponent <= 64; exponent *= 2) {
    const trace = total(power.filter((_, k) => k % (size + 1) === 0))
    bound *= trace ** (1 / exponent)
    const scaled = power.map((entry) => entry / trace)
    power = product(size, scaled, scaled)
  }
  return bound
}

/** No eigenvalue of the assembled matrices passes the largest of a cell's own (Irons and Treharne 1971). */
function diffusionBound({ mesh, bases }: Nodes): number {
  const { dimension } = mesh
  let largest = 0
  bases.forEach((basis, block) => {
    const at = integration(mesh, { block }, 2 * basis.degree)
    const { count, values, gradients } = at.shapes(basis, true)
    const seen = new Set<string>()
    at.forEachCell(() => {
      // Affine cells with the same Jacobian, to single precision, have the same eigenvalues.
      const key = Float32Array.from(at.inverse).join()
      if (at.affine && seen.has(key)) return
      seen.add(key)
      const mass = new Float64Array(count * count)
      const stiffness = new Float64Array(count * count)
      at.weights.forEach((weight, q) => {
        for (let entry = 0; entry < count * count; entry++) {
          const i = q * count + Math.floor(entry / count)
          const j = q * count + (entry % count)
          mass[entry] += weight * values[i] * values[j]
          for (let b = 0; b < dimension; b++) {
            stiffness[entry] += weight * gradients[i * dimension + b] * gradients[j * dimension + b]
          }
        }
      })
      largest = Math.max(largest, eigenvalueBound(count, mass, stiffness))
    })
  })
  return largest * (1 + 1e-6)
}

/**
 * On a uniform line with consistent mass, the fastest wave has √3 for degree 1 and 3/√2 for degree 2, and so it has
 * on cubes. On simplices it is faster, by a measured factor of less than 1.4.
 */
function fastestWave({ cell, degree }: NodalBasis): number {
  return (degree > 1 ? 3 / Math.SQRT2 : Math.sqrt(3)) * (cell.simplex ? 1.4 : 1)
}

/** The scales of the velocity's nodes. The bound of diffusion is computed only if it is read. */
export function gridScales(nodes: Nodes, inverses: Float64Array): GridScales {
  const diffusion = lazy(() => diffusionBound(nodes))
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
      for (let k = 0; k < shapes.values.length; k++) {
        const node = ofCells[block][cell * shapes.count + (k % shapes.count)]
        volumes[node] += at.weights[Math.floor(k / shapes.count)] * Math.abs(shapes.values[k])
      }
    })
  })
  return volumes
}
