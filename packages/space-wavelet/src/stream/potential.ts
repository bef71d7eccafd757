// The pressure of a projection. A load r that vanishes at every solenoidal field is exactly G φ for some φ in V⁰⊗V⁰.
// With q = M₀ φ M₀ and w = ∫φ⁰, the entries of r are the differences of q/w, so running sums give q in O(N).

import type { Vector } from "@leray/core"
import { sumsModule } from "../generated/sums.ts"
import { keeps, type Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import { padded } from "../tensor/sweeps.ts"
import { makeCornerModes } from "./corners.ts"

/** Gives the function that finds the φ of zero mean whose gradient is a load. */
export function makePotential(grid: Grid): (load: Vector, phi: Vector) => void {
  const { box, pressure, stride, sweeps, vectors, velocity } = grid
  const [wx, wy] = pressure.factors.map(({ splines }) => Float64Array.from(splines.integrals))
  const solves = pressure.factors.map(({ splines }) => inverseOf(sweeps, splines.mass()))
  const corners = makeCornerModes(grid)
  const [areas, inside] = [0, 1].map(() => sweeps.arena.vector(sweeps.size))
  wy.forEach((height, j) => wx.forEach((width, i) => (areas[i + stride * j] = width * height)))
  areas.forEach((area, k) => (inside[k] = Math.sign(area)))
  const { runningSum, stepAside } = sweeps.arena.kernels(sumsModule)
  const [ones, up, down, across] = [
    wx.map(() => 1),
    wx.map((width) => 1 / width),
    wx.map((width) => -1 / width),
    wy.map((height, j) => (keeps(velocity[0].factors[1], j) ? 1 / height : 0)),
  ].map((values) => {
    const vector = sweeps.arena.vector(padded(values.length))
    vector.set(values)
    return vector.byteOffset
  })
  const [holdsLow, holdsHigh] = velocity[1].factors[0].dropped
  const [row, last] = [8 * stride, 8 * (wx.length - 1)]

  /** Along the second row, then up and down each column, and last into the columns whose load does not count. */
  function integrate(load: number, means: number): void {
    const { sumOfProducts } = sweeps.kernels
    const upward = load + 8 * velocity[1].offset
    runningSum(load + row, 1 / wy[1], means + row, wx.length)
    sumOfProducts(means, means + row, ones, upward + row, down, stride)
    for (let at = 2 * row; at < row * wy.length; at += row)
      sumOfProducts(means + at, means + at - row, ones, upward + at, up, stride)
    if (holdsLow) stepAside(means + 8, -1, across, load + 8, means, wy.length, stride)
    if (holdsHigh) stepAside(means + last - 8, 1, across, load + last, means + last, wy.length, stride)
  }

  return (load, phi) => {
    integrate(load.byteOffset, phi.byteOffset)
    vectors.multiply(phi, phi, areas)
    sweeps.apply(solves, phi.byteOffset)
    corners?.filter(phi)
    vectors.add(phi, -vectors.dot(phi, areas) / (box.size[0] * box.size[1]), inside)
  }
}
