// The convection of a quadratic velocity by itself, which is most of a step's work, on its own kernel.

import type { Vector } from "@leray/core"
import { convectionModule } from "../generated/convection.ts"
import { range } from "../line/rows.ts"
import type { Sampling } from "../line/sampling.ts"
import type { Grid } from "./grid.ts"

/** Computes (u·∇)u on the 8 lattice rows from `first` on, and tests it along x. Gives each component's panel. */
export type FusedConvection = (velocity: Vector, first: number) => readonly number[]

/** Plans the kernel, or gives nothing unless the splines are quadratic and each cell has three points. */
export function makeFusedConvection(grid: Grid, [x, y]: readonly Sampling[]): FusedConvection | undefined {
  const { box, degree, stride, sweeps, velocity } = grid
  const [cells] = box.cells
  if (degree !== 2 || x.points.length !== 3 * cells) return undefined
  const { arena } = sweeps
  const { convect } = arena.kernels(convectionModule)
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

  const lines = arena.vector(6 * 8 * stride)
  const loads = lines.subarray(4 * 8 * stride)
  const gap = 64 * stride
  const results = [4, 5].map((k) => lines.byteOffset + k * gap)
  const alongY = velocity
    .flatMap(({ factors: [, { splines }] }) => [y.values(splines), y.slopes(splines)])
    .map(sweeps.store)
  return (field, first) => {
    for (let k = 0; k < 4; k++) {
      sweeps.gather(alongY[k], first, field.byteOffset + 8 * velocity[k >> 1].offset, lines.byteOffset + k * gap)
    }
    loads.fill(0)
    convect(slots.byteOffset, table.byteOffset, cells, lines.byteOffset, gap)
    return results
  }
}
