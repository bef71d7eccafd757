// What monitors and output read of the inner fluid.

import { lazy, type InnerFluid, type TermContext, type Vector } from "@leray/core"
import { spacingsOf, type Cells } from "../cells.ts"
import { copiesModule } from "../generated/copies.ts"
import { measureModule } from "../generated/measure.ts"
import { diameterOf } from "./drops.ts"

/** Fluid whose mean of exp(2πi x/L) is smaller than this is spread all along a periodic axis. */
const gathered = 0.2

/** Plans the readings. */
export function makeInnerFluid({ arena, problem, space }: TermContext, cells: Cells): InnerFluid {
  const { grid } = cells
  const { domain } = problem.flow
  const sumMoments = cells.sweep("cells", measureModule, "sumMoments")
  const sumArea = cells.sweep("band", measureModule, "sumArea")
  const copyFraction = cells.sweep("padded", copiesModule, "copyFraction")
  const axes = grid.axes.slice(0, grid.dimension)
  const cellVolume = spacingsOf(cells).reduce((product, spacing) => product * spacing)
  const table = arena.vector(Math.max(...axes.map((axis) => axis.cells)))
  const [moments, speeds] = [cells.partials(), cells.partials()]
  const copy = lazy(() => arena.vector(space.pressure.size))

  /** The mean over the inner fluid of a function of the position along an axis, as a share of its length. */
  function meanOf(axis: number, f: (share: number) => number, velocity?: Vector): number {
    const { cells: count, first, total } = axes[axis]
    for (let i = 0; i < count; i++) table[i] = f((first + i + 0.5) / total)
    const u = velocity?.byteOffset ?? 0
    sumMoments(axis, table.byteOffset, u, moments.byteOffset, speeds.byteOffset)
    return grid.sum(moments) / (cells.locate() || 1)
  }

  /** Where to cut a periodic axis open: opposite the inner fluid. */
  function cutOf(axis: number): number {
    if (domain.kind !== "box" || !domain.periodic[axis]) return 0
    const [x, y] = [Math.cos, Math.sin].map((wave) => meanOf(axis, (share) => wave(2 * Math.PI * share)))
    return Math.hypot(x, y) < gathered ? 0 : 0.5 + Math.atan2(y, x) / (2 * Math.PI)
  }

  return {
    fraction() {
      cells.locate()
      copyFraction(copy().byteOffset)
      return copy()
    },
    measure(u) {
      const filled = cells.locate()
      const volume = filled * cellVolume
      const means = axes.map(({ origin, spacing, total }, axis) => {
        const cut = cutOf(axis)
        const share = meanOf(axis, (it) => (it < cut ? it + 1 : it), u) % 1
        return { place: origin + share * spacing * total, speed: grid.sum(speeds) / (2 * (filled || 1)) }
      })
      sumArea(moments.byteOffset)
      const area = grid.sum(moments) * cellVolume
      const round = Math.PI * diameterOf(grid.dimension, volume) ** (grid.dimension - 1)
      const [centroid, velocity] = [means.map(({ place }) => place), means.map(({ speed }) => speed)]
      return { volume, centroid, velocity, area, circularity: area > 0 ? round / area : 0 }
    },
  }
}
