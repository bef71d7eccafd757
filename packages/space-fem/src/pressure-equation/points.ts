import type { Vector } from "@leray/core"
import type { Integration } from "../integration.ts"
import type { FieldShape } from "../nodes.ts"

/** A vector field at one quadrature point. */
export interface PointValues {
  readonly value: Float64Array
  /** ∂u_c/∂x_b, at `c * dimension + b`. */
  readonly gradient: Float64Array
  /** Evaluates both at point `q` of the cell that the integration is on. */
  read(field: Vector, cell: number, q: number): void
}

/** Reads the fields of one shape at the points of an integration. */
export function pointValues({ nodes, components: dimension }: FieldShape, at: Integration): PointValues {
  const { block } = at.region
  const { count, values, gradients } = at.shapes(nodes.bases[block], true)
  const ofCells = nodes.ofCells[block]
  const value = new Float64Array(dimension)
  const gradient = new Float64Array(dimension ** 2)

  function read(field: Vector, cell: number, q: number): void {
    const solid = dimension === 3
    for (let c = 0; c < dimension; c++) {
      let sum = 0
      let alongX = 0
      let alongY = 0
      let alongZ = 0
      for (let i = 0, e = q * count; i < count; i++, e++) {
        const nodal = field[ofCells[cell * count + i] * dimension + c]
        sum += values[e] * nodal
        alongX += gradients[e * dimension] * nodal
        alongY += gradients[e * dimension + 1] * nodal
        if (solid) alongZ += gradients[e * dimension + 2] * nodal
      }
      value[c] = sum
      gradient[c * dimension] = alongX
      gradient[c * dimension + 1] = alongY
      if (solid) gradient[c * dimension + 2] = alongZ
    }
  }

  return { value, gradient, read }
}

/** The normal component of a vector at point `q` of a facet. */
export function normalPart({ normals }: Integration, q: number, vector: Float64Array): number {
  let sum = 0
  for (let b = 0; b < vector.length; b++) sum += vector[b] * normals[q * vector.length + b]
  return sum
}
