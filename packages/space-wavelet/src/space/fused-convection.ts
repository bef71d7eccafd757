// The convection of a quadratic velocity by itself, which is most of a step's work, on its own kernel.

import type { Vector } from "@leray/core"
import { convectionModule } from "../generated/convection.ts"
import { range } from "../line/rows.ts"
import type { Sampling } from "../line/sampling.ts"
import type { Grid } from "./grid.ts"

/** Computes scale (u·∇)u on the lattice, and tests it along x. Each component goes to the array at an address. */
export type FusedConvection = (velocity: Vector, scale: number, halfway: readonly number[]) => void

/** Plans the kernel, or gives nothing unless the splines are quadratic and each cell has three points. */
export function makeFusedConvection(grid: Grid, [x, y]: readonly Sampling[]): FusedConvection | undefined {
  const { box, degree, stride, sweeps, velocity } = grid
  const [cells] = box.cells
  if (degree !== 2 || x.points.length !== 3 * cells) return undefined
  const { arena } = sweeps
  const convect = arena.shared(convectionModule, "convect", 7 * 8 * stride)
  const parts = velocity.map(({ factors: [{ splines }] }) => ({
    functions: (cell: number) => range(splines.degree + 1).map((r) => (cell + r) % splines.count),
    atPoints: [x.values(splines), x.slopes(splines)],
    tests: x.tests(splines),
  }))
  const slots = arena.indices(5 * cells)
  const table = arena.vector(45 * cells)
  for (let cell = 0; cell < cells; cell++) {
    const points = range(3).map((q) => 3 * cell + q)
    const atPoint = (point: number): number[] =>
      parts.flatMap(({ functions, atPoints }) =>
        atPoints.flatMap((a) => functions(cell).map((k) => a[point].get(k) ?? 0)),
      )
    const tested = parts.flatMap(({ functions, tests }) =>
      functions(cell).flatMap((k) => points.map((q) => tests[k].get(q)!)),
    )
    table.set([...points.flatMap(atPoint), ...tested], 45 * cell)
    slots.set(
      parts.flatMap(({ functions }) => functions(cell).map((k) => 64 * k)),
      5 * cell,
    )
  }

  const alongY = arena.indices(4)
  const matrices = velocity.flatMap(({ factors: [, { splines }] }) => [y.values(splines), y.slopes(splines)])
  alongY.set(matrices.map((matrix) => sweeps.store(matrix).address))
  const tables = [slots.byteOffset, table.byteOffset, cells, alongY.byteOffset] as const
  const strips = Math.ceil(y.points.length / 8)
  return (field, scale, [loadU, loadV]) => {
    const [u, v] = velocity.map(({ offset }) => field.byteOffset + 8 * offset)
    convect(strips, x.points.length * y.points.length, ...tables, u, v, scale, loadU, loadV, stride)
  }
}
