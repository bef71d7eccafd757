// The pressure of a projection. A load r that vanishes at every solenoidal field is exactly G φ for some φ in V⁰⊗V⁰.
// With q = M₀ φ M₀ and w = ∫φ⁰, the entries of r are the differences of q/w, so running sums give q in O(N).

import type { Vector } from "@leray/core"
import { inverse, Matrix } from "ml-matrix"
import { keeps, type Factor, type Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import type { LineMap } from "../tensor/sweeps.ts"

/** A mode decays by more than half from one coefficient to the next, so this many hold all of it. */
const modeLength = 52

/** For one end of an axis: the coefficients of M₀⁻¹e, and the second divided difference there. */
function endOf({ sweeps }: Grid, { splines }: Factor, solve: LineMap, high: boolean) {
  const { count, centres } = splines
  const places = Array.from({ length: Math.min(count, modeLength) }, (_, k) => (high ? count - 1 - k : k))
  const panel = sweeps.arena.vector(8 * count)
  panel[8 * places[0]] = splines.integrals[places[0]]
  solve(panel.byteOffset, 8)
  const [near, far] = [centres[1] - centres[0], centres[2] - centres[1]]
  return { places, mode: places.map((k) => panel[8 * k]), bend: [1, -1 - near / far, near / far] }
}

/**
 * Where two sides fix the velocity, its divergence at the corner is zero, so it cannot see the entry of q there.
 * That entry is set so that ∂ₓ²∂ᵧ²φ vanishes at the corner.
 */
function makeCornerRule(grid: Grid, solves: readonly LineMap[]): (phi: Vector) => void {
  const { pressure, stream, stride } = grid
  const [xs, ys] = pressure.factors.map((factor, axis) =>
    [0, 1]
      .filter((end) => stream.factors[axis].dropped[end] === 2)
      .map((end) => endOf(grid, factor, solves[axis], end === 1)),
  )
  const corners = xs.flatMap((x) => ys.map((y) => ({ x, y })))
  if (corners.length === 0) return () => {}
  type End = (typeof xs)[number]
  const bendOf = (at: End, { places, mode }: End): number =>
    at.bend.reduce((sum, weight, k) => sum + weight * (mode[places.indexOf(at.places[k])] ?? 0), 0)
  const effects = corners.map((at) => corners.map(({ x, y }) => bendOf(at.x, x) * bendOf(at.y, y)))
  const remedies = inverse(new Matrix(effects)).to2DArray()

  return (phi) => {
    const bends = corners.map(({ x, y }) => {
      let sum = 0
      for (let j = 0; j < 3; j++)
        for (let i = 0; i < 3; i++) sum += x.bend[i] * y.bend[j] * phi[x.places[i] + stride * y.places[j]]
      return sum
    })
    corners.forEach(({ x, y }, corner) => {
      const amount = bends.reduce((sum, bend, k) => sum + remedies[corner][k] * bend, 0)
      for (let j = 0; j < y.places.length; j++) {
        const row = stride * y.places[j]
        for (let i = 0; i < x.places.length; i++) phi[row + x.places[i]] -= amount * x.mode[i] * y.mode[j]
      }
    })
  }
}

/** Gives the function that finds the φ of zero mean whose gradient is a load. */
export function makePotential(grid: Grid): (load: Vector, phi: Vector) => void {
  const { box, pressure, stride, sweeps, vectors, velocity } = grid
  const [wx, wy] = pressure.factors.map(({ splines }) => Float64Array.from(splines.integrals))
  const solves = pressure.factors.map(({ splines }) => inverseOf(sweeps, splines.mass()))
  const settleCorners = makeCornerRule(grid, solves)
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
    settleCorners(phi)
    vectors.add(phi, -vectors.dot(phi, areas) / (box.size[0] * box.size[1]), inside)
  }
}
