// Sums of forms as solvers see them.

import type { Arena, SeparableAxis, SeparableStructure, SparseStructure, Structures } from "@leray/core"
import { diffusionOf, type ConvectionStencil, type Stencil } from "./forms.ts"
import type { Grid } from "./grid.ts"
import { entryOf, forEachPoint, lengthOf, unknownsOf, type Lattice, type Line } from "./lattice.ts"
import { stepOf, weightsAt, wholeOf, type PointWeights } from "./metric.ts"
import { makePattern, type Pattern } from "./pattern.ts"

/** A line's unknowns over all ranks. */
function separableAxis(line: Line, idle: boolean): SeparableAxis {
  const { total, parts, stride, spacing, centring, low, high } = line
  const node = centring === "node"
  const first = node && low === "value" ? 1 : 0
  const count = total - first + (node && high === "slope" ? 1 : 0)
  const cuts = parts?.cuts.map((cut) => (cut === total ? count : Math.max(cut - first, 0)))
  const whole = wholeOf(line)
  const uneven = line.lines && {
    lengths: Float64Array.from({ length: count }, (_, k) => lengthOf(whole, first + k)),
    steps: Float64Array.from({ length: count + 1 }, (_, k) => stepOf(whole, centring, first + k)),
  }
  return { count, stride, spacing, uneven, idle, centring, low, high, parts: parts && { ...parts, cuts: cuts! } }
}

function separable(grid: Grid, lattices: readonly Lattice[], stencils: readonly Stencil[]): SeparableStructure {
  const along = stencils.find((it) => it.kind === "diffusion")?.along
  // Between two closed sides one cell apart, the normal component has no unknowns.
  const filled = lattices.filter(({ lines }) => lines.every((line) => line.count > 0))
  return {
    blocks: filled.map((lattice) => ({
      offset: entryOf(lattice, lattice.lines[0].first, lattice.lines[1].first, lattice.lines[2].first),
      axes: lattice.lines.slice(0, grid.dimension).map((line, axis) => separableAxis(line, along?.[axis] === 0)),
    })),
    identity: stencils.map(({ kind }) => (kind === "mass" ? 1 : 0)),
    diffusion: stencils.map(({ kind }) => (kind === "diffusion" ? 1 : 0)),
  }
}

/** Visits the rows of a matrix in order, each with the weights of its point along the three axes. */
type Rows = (visit: (row: number, lattice: Lattice, weights: readonly PointWeights[]) => void) => void

function rowsOf(lattices: readonly Lattice[]): Rows {
  const tables = lattices.map(({ lines }) =>
    lines.map((line) => Array.from({ length: line.points }, (_, index) => weightsAt(line, line.centring, index))),
  )
  return (visit) => {
    const weights: PointWeights[] = []
    let row = 0
    for (const [component, lattice] of lattices.entries()) {
      const [x, y, z] = tables[component]
      forEachPoint(unknownsOf(lattice), (i, j, k) => {
        weights[0] = x[i]
        weights[1] = y[j]
        weights[2] = z[k]
        visit(row++, lattice, weights)
      })
    }
  }
}

/** Adds mass u − Σ diffusion ∂²u, over the axes. */
function addHelmholtz(grid: Grid, pattern: Pattern, eachRow: Rows, mass: number, diffusion: readonly number[]): void {
  const { arms, places, factors } = pattern
  const { values } = pattern.matrix
  eachRow((row, _lattice, weights) => {
    const centre = arms * row
    let diagonal = mass
    for (let axis = 0; axis < grid.dimension; axis++) {
      const low = diffusion[axis] * weights[axis].low
      const high = diffusion[axis] * weights[axis].high
      const arm = centre + 1 + 2 * axis
      values[places[arm]] -= low * factors[arm]
      values[places[arm + 1]] -= high * factors[arm + 1]
      diagonal += low + high
    }
    values[places[centre]] += diagonal * factors[centre]
  })
}

/** Adds the coefficients of the stencils in `assembly/shared/flux.ts`, and those of the open sides. */
function addConvection(grid: Grid, pattern: Pattern, eachRow: Rows, stencil: ConvectionStencil, weight: number): void {
  const { arms, entries, rows, places, factors } = pattern
  const { values } = pattern.matrix
  const { carrier, form, open } = stencil
  if (carrier === undefined) return
  const advective = form === "advective"
  const conservative = form === "divergence"

  eachRow((row, { component, faceAxis, back, lines }, weights) => {
    const centre = arms * row
    for (let axis = 0; axis < grid.dimension; axis++) {
      const { stride } = lines[axis]
      const at = entries[row] + (axis - component) * grid.block
      const before = faceAxis < 0 || axis === faceAxis ? 1 : weights[faceAxis].before
      let low = (2 - before) * carrier[at] + before * carrier[at - back]
      let high = (2 - before) * carrier[at + stride] + before * carrier[at + stride - back]
      if (advective) {
        low = axis === faceAxis ? 2 * carrier[at] : (low + high) / 2
        high = low
      }
      const scale = (weight * weights[axis].over) / 4
      const arm = centre + 1 + 2 * axis
      values[places[arm]] -= scale * low * factors[arm]
      values[places[arm + 1]] += scale * high * factors[arm + 1]
      if (conservative) values[places[centre]] += scale * (high - low) * factors[centre]
    }
  })

  for (const layer of open.layers) {
    const inward = 2 * layer.side.axis + (layer.side.high ? 1 : 2)
    for (let n = 0; n < layer.entries.length; n++) {
      const centre = arms * rows[layer.entries[n]]
      values[places[centre]] += weight * layer.centre[n] * factors[centre]
      values[places[centre + inward]] += weight * layer.inner[n] * factors[centre + inward]
    }
  }
}

function sparse(
  grid: Grid,
  pattern: Pattern,
  lattices: readonly Lattice[],
  stencils: readonly Stencil[],
): SparseStructure {
  const eachRow = rowsOf(lattices)
  return {
    matrix: pattern.matrix,
    width: 1,
    update(weights) {
      const mass = stencils.reduce((sum, { kind }, k) => sum + (kind === "mass" ? weights[k] : 0), 0)
      pattern.matrix.values.fill(0)
      addHelmholtz(grid, pattern, eachRow, mass, diffusionOf(stencils, weights))
      for (const [k, stencil] of stencils.entries()) {
        if (stencil.kind === "convection") addConvection(grid, pattern, eachRow, stencil, weights[k])
      }
    },
  }
}

/** The structures of a sum of stencils on a layout with `count` unknowns. */
export function structuresOf(
  arena: Arena,
  grid: Grid,
  lattices: readonly Lattice[],
  count: number,
  stencils: readonly Stencil[],
): Structures {
  const directions = new Set(stencils.flatMap((it) => (it.kind === "diffusion" ? it.along.join() : [])))
  const constant = directions.size <= 1 && stencils.every(({ kind }) => kind !== "convection")
  return {
    // A sparse matrix cannot reach the unknowns of another rank.
    sparse:
      arena.ranks.count > 1
        ? undefined
        : () => sparse(grid, makePattern(arena, grid, lattices, count), lattices, stencils),
    separable: constant ? () => separable(grid, lattices, stencils) : undefined,
  }
}
