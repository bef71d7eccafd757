// A symmetric cycle of cell-centred multigrid: red–black Gauss–Seidel, sums for the restriction and copies for the
// prolongation, and on a coarse face the mean coefficient of the fine faces that it covers. It only preconditions, so
// it works in single precision, which halves its memory traffic and doubles its lanes.

import type { Arena, StaggeredStructure } from "@leray/core"
import { cycleModule } from "../generated/cycle.ts"
import { hierarchyModule } from "../generated/hierarchy.ts"
import { inSweepOrder, makeLevels, type Level } from "./level.ts"

/** The α, γ and δ of α p − D ((γ + δ β) G p). */
export type Shares = readonly [mass: number, uniform: number, weighted: number]

/** Multigrid on one grid. */
export interface Cycle {
  readonly finest: Level
  /** Works out the coefficients of every level, up to a common factor. */
  update(shares: Shares): void
  /** Approximates the finest level's solution from its load. */
  run(): void
}

/** Sweeps of both colours before and after the coarse correction. Coarse levels are cheap, and get more. */
const sweepsAt = (depth: number): number => (depth === 0 ? 2 : 3)

/** Takes the memory of all levels. */
export function makeCycle(arena: Arena, { grid, coefficients }: StaggeredStructure): Cycle {
  const start = arena.shared(cycleModule, "start")
  const relax = arena.shared(cycleModule, "relax")
  const restrict = arena.shared(cycleModule, "restrict")
  const prolong = arena.shared(cycleModule, "prolong")
  const weigh = arena.shared(hierarchyModule, "weigh")
  const coarsen = arena.shared(hierarchyModule, "coarsen")
  const sumDiagonal = arena.shared(hierarchyModule, "sumDiagonal")
  const levels = makeLevels(arena, grid)
  const [, rowStride, planeStride] = inSweepOrder(grid, grid.block.strides).map((stride) => 8 * stride)
  const components = inSweepOrder(grid, [0, 1, 2])
  const axes = grid.dimension === 3 ? [0, 1, 2] : [0, 2]
  const shortest = Math.min(...grid.axes.slice(0, grid.dimension).map(({ spacing }) => spacing))

  function update([mass, uniform, weighted]: Shares): void {
    // Single precision has a short range, so the units are taken out.
    const size = mass + (uniform + weighted) / shortest ** 2
    for (const [depth, { address, planes, cost }] of levels.entries()) {
      for (const axis of axes) {
        const layers = axis === 2 ? planes + 1 : planes
        const component = components[axis]
        const unit = 1 / (size * grid.axes[component].spacing ** 2)
        const beta = coefficients ? coefficients.byteOffset + 8 * (component * grid.block.size + grid.block.corner) : 0
        if (depth > 0) coarsen(layers, 4 * cost, levels[depth - 1].address, address, axis)
        else weigh(layers, cost, address, axis, unit * uniform, unit * weighted, beta, rowStride, planeStride)
      }
      sumDiagonal(planes, cost, address, mass / size)
    }
  }

  function descend(depth: number): void {
    const { address, planes, cost, across, exchange } = levels[depth]
    const coarse = levels.at(depth + 1)
    start(planes, cost, address)
    if (across === 1) return
    // The last level has more than one cell only if there are several ranks.
    const halves = 2 * (coarse ? sweepsAt(depth) : across)
    for (let half = 1; half < halves; half++) {
      exchange()
      relax(planes, cost, address, half % 2)
    }
    if (coarse) {
      exchange()
      restrict(coarse.planes, cost, address, coarse.address)
      descend(depth + 1)
      prolong(planes, cost, address, coarse.address)
    }
    for (let half = halves - 1; half >= 0; half--) {
      exchange()
      relax(planes, cost, address, half % 2)
    }
  }

  return { finest: levels[0], update, run: () => descend(0) }
}
