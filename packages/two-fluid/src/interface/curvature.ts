import { Input, Plugin, type TermContext, type Vector } from "@leray/core"
import { cellsOf } from "../cells.ts"
import { common, withInterface } from "../common.ts"
import { curvatureModule } from "../generated/curvature.ts"

/** The options of `TwoFluid.findCurvature`. */
export interface FindCurvatureOptions {
  /** A curvature to take in place of the measured one, to show the balance of forces by itself. */
  readonly imposed?: number | undefined
}

/** κ in the cells near the interface, and in their ghosts; NaN in those that hold none of it. */
export const curvatureOf = (context: TermContext): Vector => cellsOf(context).work("curvature")

/** The mean of κ² over the interface, as one number of the state. */
export const meanSquareOf = ({ state }: TermContext): Vector => state.values("mean square curvature", 1)

/** Finds the curvature of the interface from height functions, to second order. Without surface tension it rests. */
export function findCurvature(options: FindCurvatureOptions = {}) {
  const id = "TwoFluid.findCurvature"
  Input.checkOptions(id, { imposed: Input.optional(Input.finite) }, options)
  const { imposed = NaN } = options
  return Plugin.stage({
    ...common,
    id,
    options,
    summary: "Sums C along columns to the heights H of the interface, and differences them or fits a surface to them.",
    equations: ["κ = −∇·(∇H / √(1 + |∇H|²))"],
    source: "Cummins, Francois and Kothe 2005, Comput. Struct. 83, 425–434",
    provides: ["curvature"],
    requires: withInterface,
    build(context) {
      const cells = cellsOf(context)
      if (cells.fluids.surfaceTension === 0) return () => {}
      const { grid } = cells
      const measureHeights = cells.sweep("band", curvatureModule, "measureHeights")
      const work = context.arena.kernels(curvatureModule).workSize()
      const settleCurvature = cells.sweep("band", curvatureModule, "settleCurvature", work)
      const [found, curvature, meanSquare] = [cells.work("first"), curvatureOf(context), meanSquareOf(context)]
      const [squares, weights] = [cells.partials(), cells.partials()]
      const [first, second] = [squares.byteOffset, weights.byteOffset]
      const fill = cells.block.ghosts({ layers: 2, mirror: true })
      return () => {
        cells.locate()
        measureHeights(found.byteOffset)
        fill(found)
        settleCurvature(found.byteOffset, imposed, curvature.byteOffset, first, second)
        fill(curvature)
        meanSquare[0] = grid.sum(squares) / (grid.sum(weights) || 1)
      }
    },
  })
}
