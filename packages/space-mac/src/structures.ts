// Sums of forms as solvers see them.

import type { Arena, SeparableAxis, SeparableStructure, SparseStructure, Structures } from "@leray/core"
import type { ConvectionStencil, Stencil } from "./forms.ts"
import type { Grid } from "./grid.ts"
import { entryOf, type Lattice, type Line } from "./lattice.ts"
import { makePattern, type Pattern } from "./pattern.ts"

/** A line's unknowns over all ranks. */
function separableAxis({ total, parts, stride, spacing, centring, low, high }: Line): SeparableAxis {
  const node = centring === "node"
  const first = node && low === "value" ? 1 : 0
  const count = total - first + (node && high === "slope" ? 1 : 0)
  const cuts = parts?.cuts.map((cut) => (cut === total ? count : Math.max(cut - first, 0)))
  return { count, stride, spacing, centring, low, high, parts: parts && { ...parts, cuts: cuts! } }
}

function separable(grid: Grid, lattices: readonly Lattice[], stencils: readonly Stencil[]): SeparableStructure {
  // Between two closed sides one cell apart, the normal component has no unknowns.
  const filled = lattices.filter(({ lines }) => lines.every((line) => line.count > 0))
  return {
    blocks: filled.map((lattice) => ({
      offset: entryOf(lattice, lattice.lines[0].first, lattice.lines[1].first, lattice.lines[2].first),
      axes: lattice.lines.slice(0, grid.dimension).map(separableAxis),
    })),
    identity: stencils.map(({ kind }) => (kind === "mass" ? 1 : 0)),
    diffusion: stencils.map(({ kind }) => (kind === "diffusion" ? 1 : 0)),
  }
}

/** Adds mass u − diffusion Δu. */
function addHelmholtz(grid: Grid, { matrix, arms, places, factors }: Pattern, mass: number, diffusion: number): void {
  const coefficients = new Float64Array(arms).fill(mass)
  for (let arm = 1; arm < arms; arm++) {
    coefficients[arm] = -diffusion / grid.axes[(arm - 1) >> 1].spacing ** 2
    coefficients[0] -= coefficients[arm]
  }
  const { values } = matrix
  for (let start = 0; start < places.length; start += arms) {
    for (let arm = 0; arm < arms; arm++) values[places[start + arm]] += coefficients[arm] * factors[start + arm]
  }
}

/** Adds the coefficients of the stencils in `assembly/shared/flux.ts`, and those of the open sides. */
function addConvection(
  grid: Grid,
  pattern: Pattern,
  lattices: readonly Lattice[],
  stencil: ConvectionStencil,
  weight: number,
): void {
  const { arms, entries, rows, places, factors } = pattern
  const { values } = pattern.matrix
  const { carrier, form, open } = stencil
  if (carrier === undefined) return
  const advective = form === "advective"
  const conservative = form === "divergence"

  let row = 0
  for (const { component, faceAxis, back, lines } of lattices) {
    for (const end = row + lines[0].count * lines[1].count * lines[2].count; row < end; row++) {
      const centre = arms * row
      for (let axis = 0; axis < grid.dimension; axis++) {
        const { stride, spacing } = lines[axis]
        const at = entries[row] + (axis - component) * grid.block
        let low = carrier[at] + carrier[at - back]
        let high = carrier[at + stride] + carrier[at + stride - back]
        if (advective) {
          low = axis === faceAxis ? 2 * carrier[at] : (low + high) / 2
          high = low
        }
        const scale = weight / (4 * spacing)
        const arm = centre + 1 + 2 * axis
        values[places[arm]] -= scale * low * factors[arm]
        values[places[arm + 1]] += scale * high * factors[arm + 1]
        if (conservative) values[places[centre]] += scale * (high - low) * factors[centre]
      }
    }
  }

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
  return {
    matrix: pattern.matrix,
    width: 1,
    update(weights) {
      const total = (kind: Stencil["kind"]): number =>
        stencils.reduce((sum, stencil, k) => sum + (stencil.kind === kind ? weights[k] : 0), 0)
      pattern.matrix.values.fill(0)
      addHelmholtz(grid, pattern, total("mass"), total("diffusion"))
      for (const [k, stencil] of stencils.entries()) {
        if (stencil.kind === "convection") addConvection(grid, pattern, lattices, stencil, weights[k])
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
  const constant = stencils.every(({ kind }) => kind !== "convection")
  return {
    // A sparse matrix cannot reach the unknowns of another rank.
    sparse:
      arena.ranks.count > 1
        ? undefined
        : () => sparse(grid, makePattern(arena, grid, lattices, count), lattices, stencils),
    separable: constant ? () => separable(grid, lattices, stencils) : undefined,
  }
}
