// From a point to its reference coordinates in one cell. Nothing here allocates after set-up.

import { evaluator, lagrange } from "./basis.ts"
import { cellMap } from "./map.ts"
import type { CellBlock, Mesh } from "./mesh.ts"
import { centreOf, referenceCells } from "./reference.ts"
import { slack } from "./tree.ts"

/** Searches within the cells of one block. Both functions leave their answer in `reference`. */
export interface PullBack {
  readonly reference: Float64Array
  /** The square of the distance that `approach` found. */
  readonly squared: Float64Array
  /** Solves x(ξ) = point by Newton's method, and tells whether ξ lies in the cell. */
  solve(cell: number, point: Float64Array): boolean
  /** Finds the point of the cell's boundary that is nearest, by the Gauss–Newton method on each face and edge. */
  approach(cell: number, point: Float64Array): void
}

/** Solves a system of up to three equations by Cramer's rule. It returns no number, which would be allocated. */
function cramer(size: number, m: Float64Array, r: Float64Array, x: Float64Array): void {
  if (size === 1) x[0] = r[0] / m[0]
  if (size === 2) {
    const determinant = m[0] * m[3] - m[1] * m[2]
    x[0] = (r[0] * m[3] - m[1] * r[1]) / determinant
    x[1] = (m[0] * r[1] - r[0] * m[2]) / determinant
  }
  if (size < 3) return
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3
    const k = (i + 2) % 3
    const first = m[3 + j] * m[6 + k] - m[3 + k] * m[6 + j]
    const second = m[6 + j] * m[k] - m[6 + k] * m[j]
    const third = m[j] * m[3 + k] - m[k] * m[3 + j]
    x[i] = (r[0] * first + r[1] * second + r[2] * third) / (m[i] * first + m[3 + i] * second + m[6 + i] * third)
  }
}

/** The searches in a block's cells. */
export function pullBack(mesh: Mesh, block: CellBlock): PullBack {
  const shape = referenceCells[block.shape]
  const { dimension } = shape
  const { nodes, moveTo, affine } = cellMap(mesh, block)
  const basis = evaluator(lagrange(shape, block.curved ? 2 : 1))
  const { values, gradients } = basis
  const [reference, xi, miss, right, step] = [0, 1, 2, 3, 4].map(() => new Float64Array(dimension))
  const [jacobian, tangents, normal] = [0, 1, 2].map(() => new Float64Array(dimension * dimension))
  const squared = new Float64Array(1)
  const centre = Float64Array.from(centreOf(shape))
  // Each vertex, edge and face, by its centre and the directions that span it.
  const parts = shape.entities.slice(0, dimension).flatMap((list, rank) =>
    list.map((vertices) => {
      const [first, ...others] = vertices.map((vertex) => shape.vertices[vertex])
      const directions = others.slice(0, rank).flatMap((other) => other.map((x, a) => x - first[a]))
      return { rank, centre: Float64Array.from(centreOf(shape, vertices)), directions: Float64Array.from(directions) }
    }),
  )

  /** Sets `miss` to point − x(ξ), and the Jacobian at ξ. Offsets from the first node lose no digits. */
  function linearize(at: Float64Array, point: Float64Array): void {
    basis.moveTo(at)
    for (let b = 0; b < dimension; b++) {
      miss[b] = point[b] - nodes[b]
      for (let a = 0; a < dimension; a++) jacobian[b * dimension + a] = 0
      for (let k = 1; k < values.length; k++) {
        const offset = nodes[k * dimension + b] - nodes[b]
        miss[b] -= values[k] * offset
        for (let a = 0; a < dimension; a++) jacobian[b * dimension + a] += gradients[k * dimension + a] * offset
      }
    }
  }

  function isInside(at: Float64Array): boolean {
    let sum = 0
    for (let a = 0; a < dimension; a++) {
      if (!(at[a] >= -slack && at[a] <= 1 + slack)) return false
      sum += at[a]
    }
    return !shape.simplex || sum <= 1 + slack
  }

  /** One Gauss–Newton step of ξ within a part. Tells whether it was long enough to matter. */
  function slide({ rank, directions }: (typeof parts)[number]): boolean {
    tangents.fill(0)
    normal.fill(0)
    right.fill(0)
    for (let b = 0; b < dimension; b++) {
      for (let i = 0; i < rank; i++) {
        for (let a = 0; a < dimension; a++)
          tangents[i * dimension + b] += jacobian[b * dimension + a] * directions[i * dimension + a]
        right[i] += tangents[i * dimension + b] * miss[b]
      }
      for (let i = 0; i < rank; i++) {
        for (let j = 0; j < rank; j++) normal[i * rank + j] += tangents[i * dimension + b] * tangents[j * dimension + b]
      }
    }
    cramer(rank, normal, right, step)
    let length = 0
    for (let i = 0; i < rank; i++) {
      for (let a = 0; a < dimension; a++) xi[a] += step[i] * directions[i * dimension + a]
      length += Math.abs(step[i])
    }
    return length > 1e-12
  }

  return {
    reference,
    squared,
    solve(cell, point) {
      moveTo(cell)
      reference.set(centre)
      for (let iteration = 0; iteration < 20; iteration++) {
        linearize(reference, point)
        cramer(dimension, jacobian, miss, step)
        let length = 0
        for (let a = 0; a < dimension; a++) {
          reference[a] += step[a]
          length += Math.abs(step[a])
        }
        if (affine || !(length > slack)) return isInside(reference)
      }
      return false
    },
    approach(cell, point) {
      moveTo(cell)
      squared[0] = Infinity
      for (let p = 0; p < parts.length; p++) {
        xi.set(parts[p].centre)
        for (let iteration = 0; iteration < 20; iteration++) {
          linearize(xi, point)
          let sum = 0
          for (let b = 0; b < dimension; b++) sum += miss[b] * miss[b]
          if (sum <= squared[0] && isInside(xi)) {
            squared[0] = sum
            reference.set(xi)
          }
          if (!slide(parts[p])) break
        }
      }
    },
  }
}
