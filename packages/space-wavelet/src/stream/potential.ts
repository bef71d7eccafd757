// The pressure of a projection. A load r that vanishes at every solenoidal field is exactly G φ for some φ in V⁰⊗V⁰.
// With q = M₀ φ M₀ and w = ∫φ⁰, the entries of r are the differences of q/w, so running sums give q in O(N).

import type { Vector } from "@leray/core"
import { keeps, type Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import { makeCornerModes } from "./corners.ts"

/** Gives the function that finds the φ of zero mean whose gradient is a load. */
export function makePotential(grid: Grid): (load: Vector, phi: Vector) => void {
  const { box, pressure, stride, sweeps, vectors, velocity } = grid
  const [wx, wy] = pressure.factors.map(({ splines }) => Float64Array.from(splines.integrals))
  const solves = pressure.factors.map(({ splines }) => inverseOf(sweeps, splines.mass()))
  const corners = makeCornerModes(grid)
  const perWidth = wx.map((width) => 1 / width)
  const [areas, inside] = [0, 1].map(() => sweeps.arena.vector(sweeps.size))
  wy.forEach((height, j) => wx.forEach((width, i) => (areas[i + stride * j] = width * height)))
  areas.forEach((area, k) => (inside[k] = Math.sign(area)))
  const [columns, last] = [wx.length, wx.length - 1]
  const [holdsLow, holdsHigh] = velocity[1].factors[0].dropped
  const second = velocity[1].offset

  /** Along the second row, then up and down each column, and last into the columns whose load does not count. */
  function integrate(load: Vector, means: Vector): void {
    means[stride] = 0
    for (let i = 1; i < columns; i++) means[stride + i] = means[stride + i - 1] + load[stride + i] / wy[1]
    for (let i = 0; i < columns; i++) means[i] = means[stride + i] - load[second + stride + i] * perWidth[i]
    for (let row = 2 * stride; row < stride * wy.length; row += stride) {
      for (let i = 0; i < columns; i++) means[row + i] = means[row - stride + i] + load[second + row + i] * perWidth[i]
    }
    for (let j = 0; j < wy.length; j++) {
      const row = stride * j
      const weight = keeps(velocity[0].factors[1], j) ? 1 / wy[j] : 0
      if (holdsLow) means[row] = means[row + 1] - weight * load[row + 1]
      if (holdsHigh) means[row + last] = means[row + last - 1] + weight * load[row + last]
    }
  }

  return (load, phi) => {
    integrate(load, phi)
    vectors.multiply(phi, phi, areas)
    sweeps.apply(solves, phi.byteOffset)
    corners?.filter(phi)
    vectors.add(phi, -vectors.dot(phi, areas) / (box.size[0] * box.size[1]), inside)
  }
}
