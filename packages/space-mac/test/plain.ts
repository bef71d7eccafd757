// The stencils in plain TypeScript, one point at a time, as their sources write them.

import type { ConvectionForm } from "@leray/core"
import type { Grid } from "../src/grid.ts"
import type { Lattice } from "../src/lattice.ts"
import { faceOf } from "../src/metric.ts"

/** A stencil's value at one entry of one component. */
export type Plain = (lattice: Lattice, entry: number) => number

/** The lengths around an entry along one axis. */
interface Around {
  readonly stride: number
  /** Of the cell before, of its own, and of the one after. */
  readonly widths: number[]
}

export function around(grid: Grid, axis: number, entry: number): Around {
  const line = grid.axes[axis]
  const index = (Math.floor((entry % grid.block) / line.stride) % line.extent) - 1
  return { stride: line.stride, widths: [-1, 0, 1].map((k) => faceOf(line, index + k + 1) - faceOf(line, index + k)) }
}

/** `h` is the width of the control volume, and `below` and `above` are the distances to the neighbours. */
type Along = (axis: number, stride: number, h: number, below: number, above: number) => number

function sumOverAxes(grid: Grid, faceAxis: number, entry: number, term: Along): number {
  return grid.axes.slice(0, grid.dimension).reduce((sum, { stride }, axis) => {
    const [a, b, c] = around(grid, axis, entry).widths
    return (
      sum +
      (axis === faceAxis ? term(axis, stride, (a + b) / 2, a, b) : term(axis, stride, b, (a + b) / 2, (b + c) / 2))
    )
  }, 0)
}

export function divergence(grid: Grid, u: Float64Array): Plain {
  return (_, at) =>
    sumOverAxes(grid, -1, at, (axis, s, h) => (u[axis * grid.block + at + s] - u[axis * grid.block + at]) / h)
}

export function gradient(grid: Grid, p: Float64Array): Plain {
  return ({ component }, at) => {
    const { stride, widths } = around(grid, component, at)
    return (2 * (p[at % grid.block] - p[(at % grid.block) - stride])) / (widths[0] + widths[1])
  }
}

export function diffusion(grid: Grid, u: Float64Array): Plain {
  return ({ faceAxis }, at) =>
    sumOverAxes(
      grid,
      faceAxis,
      at,
      (_axis, s, h, below, above) => ((u[at] - u[at - s]) / below + (u[at] - u[at + s]) / above) / h,
    )
}

/** Without the terms of open sides. */
export function convection(grid: Grid, form: ConvectionForm, w: Float64Array, u: Float64Array): Plain {
  return ({ faceAxis, back }, at) =>
    sumOverAxes(grid, faceAxis, at, (axis, s, h) => {
      const here = axis * grid.block + (at % grid.block)
      const [a, b] = faceAxis < 0 || axis === faceAxis ? [1, 1] : around(grid, faceAxis, at).widths
      const low = (a * w[here - back] + b * w[here]) / (a + b)
      const high = (a * w[here + s - back] + b * w[here + s]) / (a + b)
      if (form === "advective")
        return ((axis === faceAxis ? w[here] : (low + high) / 2) * (u[at + s] - u[at - s])) / (2 * h)
      const conservative = ((high * (u[at] + u[at + s])) / 2 - (low * (u[at] + u[at - s])) / 2) / h
      return form === "divergence" ? conservative : conservative - (u[at] * (high - low)) / (2 * h)
    })
}
