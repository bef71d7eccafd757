// curl ψ = (∂ψ/∂y, −∂ψ/∂x), which is free of divergence at every point, and the ways back from a velocity to ψ.

import type { BoxSide, Vector } from "@leray/core"
import { filtered, identity } from "../line/rows.ts"
import { sumOf, transposedTerms, type Apply, type TensorTerm } from "../space/forms.ts"
import { entryOf, keeps, type Grid } from "../space/grid.ts"
import { entryOnSide } from "../space/wall-data.ts"

function curlTerms({ stream, velocity }: Grid): TensorTerm[] {
  return velocity.map((block, component) => ({
    from: stream,
    to: block,
    sign: component === 0 ? 1 : -1,
    matrices: stream.factors.map(({ splines }, axis) =>
      axis === component ? identity(splines.count) : splines.derivative(),
    ),
  }))
}

/** From the coefficients of ψ to those of its curl. */
export function makeCurl(grid: Grid): Apply {
  return sumOf(grid, curlTerms(grid))
}

/** From a velocity's load to its values at the curls of the stream functions that the sides keep. */
export function makeCurlTest(grid: Grid): Apply {
  const terms = transposedTerms(curlTerms(grid)).map((term) => ({
    ...term,
    matrices: term.matrices.map((matrix, axis) => filtered(matrix, (row) => keeps(grid.stream.factors[axis], row))),
  }))
  return sumOf(grid, terms)
}

/** Sets ψ to the stream function of a solenoidal velocity without a mean flow, with ψ = 0 at the origin. */
export function integrateStream({ stream, velocity, stride }: Grid, field: Vector, psi: Vector): void {
  const [x, y] = stream.factors.map(({ splines }) => splines)
  const [widths, heights] = [x.lower().integrals, y.lower().integrals]
  psi.fill(0)
  for (let i = 1; i < x.count; i++) psi[i] = psi[i - 1] - widths[i - 1] * field[velocity[1].offset + i - 1]
  for (let j = 1; j < y.count; j++) {
    const below = stride * (j - 1)
    for (let i = 0; i < x.count; i++) psi[below + stride + i] = psi[below + i] + heights[j - 1] * field[below + i]
  }
}

/**
 * Gives the function that sets `lifting` to a solenoidal field with the boundary values of a velocity. Its stream
 * function has only the outer rings of coefficients: the first sets the normal velocity, the second the tangential.
 */
export function makeLifting(grid: Grid, curl: Apply): (field: Vector, lifting: Vector) => void {
  const { stream, sweeps } = grid
  const psi = sweeps.arena.vector(sweeps.size)
  const droppedAt = ({ axis, high }: BoxSide): number => stream.factors[axis].dropped[Number(high)]
  // A high side starts at a corner that a low side has set.
  const sides = grid.box.sides.filter(droppedAt).toSorted((a, b) => Number(a.high) - Number(b.high))
  const means = [0, 0]

  function setRings(side: BoxSide, field: Vector): void {
    const { axis, high } = side
    const sign = axis === 0 ? 1 : -1
    const across = stream.factors[axis].splines
    const { count, line, lower } = stream.factors[1 - axis].splines
    const { integrals } = lower()
    const outer = entryOf(grid, stream, axis, high ? across.count - 1 : 0, 0)
    const step = entryOf(grid, stream, axis, 0, 1)
    const inward = entryOf(grid, stream, axis, high ? -1 : 1, 0)
    let mean = 0
    for (let k = 0; line.periodic && k < count; k++) mean += field[entryOnSide(grid, side, axis, k)] / count
    means[axis] = mean
    for (let k = 1; k < count; k++) {
      const normal = field[entryOnSide(grid, side, axis, k - 1)] - mean
      psi[outer + step * k] = psi[outer + step * (k - 1)] + sign * integrals[k - 1] * normal
    }
    if (droppedAt(side) < 2) return
    const depth = (high ? sign : -sign) * across.lower().integrals[0]
    const inset = line.periodic ? 0 : 1
    for (let k = inset; k < count - inset; k++) {
      psi[outer + inward + step * k] = psi[outer + step * k] + depth * field[entryOnSide(grid, side, 1 - axis, k)]
    }
  }

  return (field, lifting) => {
    for (const side of sides) setRings(side, field)
    curl(psi, 1, false, lifting)
    grid.velocity.forEach(({ offset, factors: [x, y] }, component) => {
      for (let j = 0; means[component] !== 0 && j < y.splines.count; j++) {
        for (let i = 0; i < x.splines.count; i++) lifting[offset + i + grid.stride * j] += means[component]
      }
    })
  }
}
