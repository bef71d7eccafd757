// Loads of functions that are known at the points of a lattice. The lattice is never stored: 8 of its rows at a time
// pass through panels that stay in the cache.

import type { Sampler, Vector } from "@leray/core"
import { stripsModule } from "../generated/strips.ts"
import { gaussSampling, type Sampling } from "../line/sampling.ts"
import { coordinateOf } from "../line/splines.ts"
import { padded } from "../tensor/sweeps.ts"
import type { Block, Grid } from "./grid.ts"
import { linesOf } from "./reader.ts"

/** Integrates functions against the blocks of a layout. */
export interface Integration {
  /** For each block, the function on 8 rows of the lattice: entry 8 i + r belongs to point i of row r. */
  readonly panels: readonly Vector[]
  /** `fill` sets the panels for the rows from `first` on. The load is set, or added to. */
  run(fill: (first: number) => void, scale: number, adding: boolean, load: Vector): void
  /** For each block, the address of the lattice's rows after they have been tested along x. */
  readonly halfway: readonly number[]
  /** Tests those along y, as `run` does last. */
  finish(adding: boolean, load: Vector): void
}

/** Plans the integration on the lattice of two samplings. */
export function makeIntegration(grid: Grid, blocks: readonly Block[], [x, y]: readonly Sampling[]): Integration {
  const { sweeps, stride, rows, vectors } = grid
  const { arena } = sweeps
  const combineRows = arena.shared(stripsModule, "combineRows")
  const parts = blocks.map(({ offset, factors }) => ({
    offset,
    alongX: sweeps.store(x.tests(factors[0].splines)),
    alongY: sweeps.store(y.tests(factors[1].splines)),
    panel: arena.vector(8 * x.points.length),
    halfway: arena.vector(stride * padded(y.points.length)).byteOffset,
  }))
  const result = arena.vector(blocks.length * sweeps.size)

  function finish(adding: boolean, load: Vector): void {
    const target = (adding ? result : load).byteOffset
    for (const { offset, alongY, halfway } of parts) {
      combineRows(rows, stride * y.points.length, alongY.address, halfway, target + 8 * offset, stride)
    }
    if (adding) vectors.add(load, 1, result)
  }

  return {
    panels: parts.map(({ panel }) => panel),
    halfway: parts.map(({ halfway }) => halfway),
    finish,
    run(fill, scale, adding, load) {
      for (let first = 0; first < y.points.length; first += 8) {
        fill(first)
        for (const { alongX, panel, halfway } of parts) {
          sweeps.scatter(alongX, panel.byteOffset, scale, false, halfway + 8 * first * stride)
        }
      }
      finish(adding, load)
    },
  }
}

/** Gives the function that sets a load to (data, v), by a Gauss rule that is exact for data of the space's degree. */
export function makeLoad(grid: Grid, blocks: readonly Block[]): (data: Sampler, time: number, load: Vector) => void {
  const lines = linesOf(grid)
  const samplings = lines.map((line) => gaussSampling(line, grid.degree + 1))
  const [xs, ys] = samplings.map(({ points }, axis) => points.map((point) => coordinateOf(lines[axis], point)))
  const { panels, run } = makeIntegration(grid, blocks, samplings)

  function sample(data: Sampler, time: number, first: number): void {
    for (let r = 0; r < Math.min(8, ys.length - first); r++) {
      for (let i = 0; i < xs.length; i++) {
        const values = data.at(xs[i], ys[first + r], 0, time)
        for (let c = 0; c < panels.length; c++) panels[c][8 * i + r] = values[c]
      }
    }
  }

  return (data, time, load) => run((first) => sample(data, time, first), 1, false, load)
}
