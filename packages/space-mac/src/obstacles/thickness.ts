// Fluid passes through a body that is thinner than a cell. From each place where the grid meets the surface, a step of
// one cell along the inward normal must end in the solid.

import { InputError, type Ranks, type Solid } from "@leray/core"
import type { Grid } from "../grid.ts"
import { cellAt, widthOf } from "../metric.ts"
import { distanceAt, type Cut } from "./cuts.ts"

/** A body is refused if more than this share of its surface is thin, and gets a warning above the second. */
const mostThin = 0.5
const notableThin = 0.02

/** A place where a body is thin, and the cell's size across it. */
interface Thin {
  readonly place: readonly number[]
  readonly cell: number
}

function thinAt(grid: Grid, body: Solid, place: readonly number[]): Thin | undefined {
  const axes = grid.axes.slice(0, grid.dimension)
  const widths = axes.map((axis, k) => widthOf(axis, cellAt(axis, place[k]) - axis.start))
  const nudge = 1e-4 * Math.min(...widths)
  const moved = (k: number, by: number): number => distanceAt(grid, body, place.with(k, place[k] + by))
  const slopes = axes.map((_, k) => moved(k, nudge) - moved(k, -nudge))
  const normal = slopes.map((slope) => slope / (Math.hypot(...slopes) || 1))
  const cell = Math.hypot(...normal.map((part, k) => part * widths[k]))
  const inner = place.map((position, k) => position - 0.99 * cell * (normal[k] ?? 0))
  return distanceAt(grid, body, inner) > 0 ? { place: place.slice(0, axes.length), cell } : undefined
}

const brief = (value: number): number => Number(value.toPrecision(3))

/** Throws an `InputError` if the grid cannot hold a body, and gives a warning if it misses a part. */
export function checkThickness(
  ranks: Ranks,
  grid: Grid,
  [name, body]: readonly [string, Solid],
  cuts: readonly Cut[],
  solidPoints: number,
): string[] {
  const thin = cuts.flatMap(({ place }) => thinAt(grid, body, place) ?? [])
  const share = ranks.sum(thin.length) / ranks.sum(cuts.length)
  const [example] = ranks.gather(thin.slice(thin.length >> 1, (thin.length >> 1) + 1)).flat()
  const where =
    example && `near (${example.place.map(brief).join(", ")}), where a cell is ${brief(example.cell)} across`
  const remedy = "Use more cells, stretch them toward it, or thicken it."
  if (share > mostThin) {
    const message = `The obstacle "${name}" is thinner than a cell, as ${where}. Fluid would pass through it. ${remedy}`
    throw new InputError({ message })
  }
  if (ranks.sum(solidPoints) === 0) {
    const cause = "it is thinner than a cell, or lies outside the box or inside another obstacle"
    const check = "Check its place, its units and its sign, which is negative in the solid."
    const message = `No point of the grid belongs to the obstacle "${name}": ${cause}. ${check} ${remedy}`
    throw new InputError({ message })
  }
  if (!(share > notableThin)) return []
  const part = `${Math.round(100 * share)}% of its surface`
  return [`The obstacle "${name}" is thinner than a cell on ${part}, as ${where}. Fluid may pass there. ${remedy}`]
}
