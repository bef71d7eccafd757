// The stencils in plain TypeScript, one point at a time, as their sources write them.

import type { ConvectionForm } from "@leray/core"
import type { Grid } from "../src/grid.ts"
import type { Lattice } from "../src/lattice.ts"

/** A stencil's value at one entry of one component. */
export type Plain = (lattice: Lattice, entry: number) => number

function sumOverAxes(grid: Grid, term: (axis: number, stride: number, h: number) => number): number {
  return grid.axes
    .slice(0, grid.dimension)
    .reduce((sum, { stride, spacing }, axis) => sum + term(axis, stride, spacing), 0)
}

export function divergence(grid: Grid, u: Float64Array): Plain {
  return (_, at) => sumOverAxes(grid, (axis, s, h) => (u[axis * grid.block + at + s] - u[axis * grid.block + at]) / h)
}

export function gradient(grid: Grid, p: Float64Array): Plain {
  return ({ component }, at) => {
    const { stride, spacing } = grid.axes[component]
    return (p[at % grid.block] - p[(at % grid.block) - stride]) / spacing
  }
}

export function diffusion(grid: Grid, u: Float64Array): Plain {
  return (_, at) => sumOverAxes(grid, (_axis, s, h) => (2 * u[at] - u[at - s] - u[at + s]) / h ** 2)
}

/** Without the terms of open sides. */
export function convection(grid: Grid, form: ConvectionForm, w: Float64Array, u: Float64Array): Plain {
  return ({ faceAxis, back }, at) =>
    sumOverAxes(grid, (axis, s, h) => {
      const here = axis * grid.block + (at % grid.block)
      if (form === "advective") {
        const mean = (w[here] + w[here - back] + w[here + s] + w[here + s - back]) / 4
        return ((axis === faceAxis ? w[here] : mean) * (u[at + s] - u[at - s])) / (2 * h)
      }
      const low = (w[here] + w[here - back]) / 2
      const high = (w[here + s] + w[here + s - back]) / 2
      const conservative = ((high * (u[at] + u[at + s])) / 2 - (low * (u[at] + u[at - s])) / 2) / h
      return form === "divergence" ? conservative : conservative - (u[at] * (high - low)) / (2 * h)
    })
}
