// M C R + R C M = B in O(N log N): a fast transform along x, and a banded solve along y for each wave.
//
// The splines of a periodic axis are diagonal in Fourier's basis, and the quadratic ones that vanish at both ends are
// odd, so sines serve. Those that vanish with their slope are the even splines with one more condition at each end.
// Cosines serve for them, with a Lagrange multiplier for each condition (a capacitance matrix). Even and odd waves
// have separate multipliers.

import type { LineMatrix, Vector } from "@leray/core"
import { realTransform, type TransformKind } from "@leray/kernels"
import { sweepsModule } from "../generated/sweeps.ts"
import { identity, range, rowOf, transposed } from "../line/rows.ts"
import { makeSplines } from "../line/splines.ts"
import { matricesOf, type Factor, type Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import { piecesOf } from "../tensor/sweeps.ts"

/** The transform along x, if there is one and the sides of y make each banded matrix definite. */
function kindAlongX({ degree, stream: { factors } }: Grid): TransformKind | undefined {
  const [{ splines, dropped }, y] = factors
  if (y.dropped[0] === 0) return undefined
  if (splines.line.periodic) return "fourier"
  if (dropped[0] === 2 && dropped[1] === 2) return degree === 2 ? "cosine2" : "cosine1"
  return dropped[0] === 1 && dropped[1] === 1 && degree === 2 ? "sine2" : undefined
}

/** The eigenvalues of M and R, far from any end, for the wave that advances by an angle from cell to cell. */
export function symbolsOf({ splines: { line, degree } }: Factor): (angle: number) => number[] {
  const { mass, stiffness } = makeSplines({ ...line, cells: 8, periodic: true }, degree)
  const [m, r] = [mass, stiffness].map((matrix) => [...matrix()[4]])
  return (angle) => [
    m.reduce((sum, [j, value]) => sum + value * Math.cos((j - 4) * angle), 0),
    r.reduce((sum, [j, value]) => sum - 2 * value * Math.sin(((j - 4) * angle) / 2) ** 2, 0),
  ]
}

/** Plans the solves along y with the matrix weights[i][0] M + weights[i][1] R in column `first` + i. */
function makeColumns(grid: Grid, first: number, weights: readonly (readonly number[])[]): (array: Vector) => void {
  const { degree: band, stride, sweeps } = grid
  const y = grid.stream.factors[1]
  const { mass, stiffness } = matricesOf(y)
  const [low, high] = y.dropped
  const rows = y.splines.count - low - high
  const factors = sweeps.arena.vector(rows * (band + 1) * stride)
  const at = (row: number, distance: number): number => first + stride * (row * (band + 1) + distance)
  for (let j = 0; j < rows; j++) {
    for (let d = Math.min(band, j); d >= 0; d--) {
      const [m, r] = [mass, stiffness].map((matrix) => matrix[low + j].get(low + j - d) ?? 0)
      for (let i = 0; i < weights.length; i++) {
        let sum = weights[i][0] * m + weights[i][1] * r
        for (let e = d + 1; e <= Math.min(band, j); e++) {
          sum -= (factors[at(j, e) + i] * factors[at(j - d, e - d) + i]) / factors[at(j - e, 0) + i]
        }
        factors[at(j, d) + i] = d === 0 ? 1 / sum : -sum * factors[at(j - d, 0) + i]
      }
    }
  }
  const solve = sweeps.arena.shared(sweepsModule, "solveColumns")
  const pieces = piecesOf(sweeps.arena, stride)
  return (array) =>
    solve(pieces, factors.length, factors.byteOffset, band, array.byteOffset + 8 * low * stride, rows, stride, pieces)
}

/** Gives the function that takes from a load the multipliers which make its solution obey the end conditions. */
function makeMultipliers(
  grid: Grid,
  angles: readonly number[],
  solve: (array: Vector) => void,
): (load: Vector) => void {
  const { degree, stride, sweeps } = grid
  const { splines, dropped } = grid.stream.factors[1]
  const trial = sweeps.arena.vector(sweeps.size)
  const panels = [0, 1].map(() => sweeps.arena.vector(8 * sweeps.rows))
  // Each wave's value at the low end, up to a factor, and its weight in the backward transform.
  const ends = Float64Array.from(angles, (angle) => (degree === 2 ? Math.cos(angle / 2) : 1 + Math.cos(angle) / 2))
  const shares = ends.map((end, k) => (k === 0 || (degree === 3 && k === angles.length - 1) ? end / 2 : end))

  const byParity = (values: Float64Array): LineMatrix =>
    [0, 1].map((parity) =>
      rowOf([...values.entries()].filter(([k]) => k % 2 === parity).map(([k, value]) => [1 + k, value])),
    )
  const sumWaves = sweeps.product(byParity(shares), identity(splines.count))
  const spreads = byParity(ends).map((row, parity) =>
    sweeps.store(transposed(parity ? [new Map(), row] : [row], stride)),
  )
  const turned = sweeps.arena.vector(64).byteOffset

  /** Each panel gets the end values of the even waves in its first lane, and those of the odd ones in its second. */
  function measure(): void {
    solve(trial)
    sumWaves(trial.byteOffset, 1, false, panels[0].byteOffset)
    panels[1].set(panels[0])
  }

  const kept = range(splines.count - dropped[1]).slice(dropped[0])
  const capacitances = [0, 1].map((): LineMatrix[number][] => range(splines.count).map(() => new Map()))
  for (const j of kept) {
    trial.fill(0).set(ends, 1 + stride * j)
    measure()
    panels.forEach((panel, parity) => (capacitances[parity][j] = rowOf(kept.map((i) => [i, panel[8 * i + parity]]))))
  }
  const inverses = capacitances.map((matrix) => inverseOf(sweeps, matrix))

  return (load) => {
    grid.vectors.scale(trial, 1, load)
    measure()
    for (let parity = 0; parity < 2; parity++) {
      sweeps.alongColumns(inverses[parity], panels[parity].byteOffset, 8)
      for (let first = 0; first < splines.count; first += 8) {
        sweeps.kernels.toPanel(panels[parity].byteOffset + 64 * first, 8, turned)
        sweeps.scatter(spreads[parity], turned, -1, true, load.byteOffset + 8 * first * stride)
      }
    }
  }
}

function makeBanded(grid: Grid, kind: TransformKind): (array: Vector) => void {
  const { stride, sweeps } = grid
  const [x, y] = grid.stream.factors
  const first = x.splines.line.periodic ? 0 : 1
  const count = x.splines.count - 2 * first
  const rows = y.splines.count - y.dropped[0] - y.dropped[1]
  const { forward, backward, gain, frequency } = realTransform(sweeps.arena, kind, count, 1)
  const angles = range(count).map(frequency)
  const weights = angles.map(symbolsOf(x)).map(([m, r]) => [gain * r, gain * m])
  const solve = makeColumns(grid, first, weights)
  const constrain = x.dropped[0] === 2 ? makeMultipliers(grid, angles, solve) : undefined
  return (array) => {
    const lines = array.byteOffset + 8 * (first + stride * y.dropped[0])
    forward(lines, lines, rows, stride)
    constrain?.(array)
    solve(array)
    backward(lines, lines, rows, stride)
    for (let j = 0; constrain && j < y.splines.count; j++) array[1 + stride * j] = array[count + stride * j] = 0
  }
}

/** With both axes periodic the matrix is diagonal. The solution has the mean zero. */
function makePeriodic({ box, stream, stride, sweeps, vectors }: Grid): (array: Vector) => void {
  const [columns, rows] = box.cells
  const transforms = box.cells.map((count, axis) => realTransform(sweeps.arena, "fourier", count, axis ? stride : 1))
  const [xs, ys] = transforms.map(({ frequency }, axis) =>
    range(box.cells[axis]).map(frequency).map(symbolsOf(stream.factors[axis])),
  )
  const [x, y] = transforms
  const inverses = sweeps.arena.vector(sweeps.size)
  ys.forEach(([my, ry], j) =>
    xs.forEach(([mx, rx], i) => (inverses[i + stride * j] = 1 / (x.gain * y.gain * (mx * ry + rx * my)))),
  )
  inverses[0] = 0
  return (array) => {
    const at = array.byteOffset
    x.forward(at, at, rows, stride)
    y.forward(at, at, columns, 1)
    vectors.multiply(array, array, inverses)
    y.backward(at, at, columns, 1)
    x.backward(at, at, rows, stride)
  }
}

/** Plans the solve that turns B into C, if the sides allow one. B must be zero at the entries that they drop. */
export function makeSpectral(grid: Grid): ((array: Vector) => void) | undefined {
  if (grid.box.sides.length === 0) return makePeriodic(grid)
  const kind = kindAlongX(grid)
  return kind && makeBanded(grid, kind)
}
