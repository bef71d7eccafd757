import { Domain } from "@leray/core"
import { withGrid } from "../src/analysis/expansion.ts"
import { entriesOf, makeBases } from "../src/space/grid.ts"

/** Seeded numbers from 0 to 1 (Park and Miller). */
export function uniform(seed = 20150399) {
  return () => (seed = (seed * 16807) % 2147483647) / 2147483647
}

/** Seeded standard normal numbers. */
export function normal(seed) {
  const next = uniform(seed)
  return () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next())
}

/** Lends a grid. `dropped` is one number for all sides, or a number for each. */
export function onGrid({ cells, size = [1, 1], periodic = [], degree = 2, dropped = 2 }, use) {
  const box = Domain.box({ size, cells, periodic })
  const bases = makeBases(box, degree, (side) => dropped[side] ?? dropped)
  return withGrid(bases, use)
}

/** A vector with random unknowns, and zero elsewhere. */
export function randomOn(grid, blocks, next = normal()) {
  const vector = grid.sweeps.arena.vector(blocks.length * grid.sweeps.size)
  for (const entry of entriesOf(grid, blocks, true)) vector[entry] = next()
  return vector
}

/** max |aᵢ| */
export const largest = (a) => a.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** max |aᵢ − bᵢ| / max |bᵢ| */
export const gap = (a, b) => largest(Array.from(a, (value, i) => value - b[i])) / largest(b)

/** A line matrix as arrays. */
export const dense = (matrix, columns) =>
  matrix.map((row) => Array.from({ length: columns }, (_, j) => row.get(j) ?? 0))
