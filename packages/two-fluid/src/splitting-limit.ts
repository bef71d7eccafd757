// The step that keeps the error of the pressure splitting small.
//
// In the heavy fluid a step corrects p̂ by only the share r = ρ₀/ρ of its error. With linear extrapolation the pressure
// therefore follows the true one as a barely damped oscillator of frequency √r / δt, and a motion of frequency ω has
// the relative error (ω δt)² (1 − r) / r. So the step shrinks with √r.

import type { Action, StageContext } from "@leray/core"
import { cellsOf, spacingsOf } from "./cells.ts"
import { meanSquareOf } from "./interface/curvature.ts"

/** The relative error of the automatic step, and that at which a fixed step draws a warning. */
const shares = { accurate: 0.01, stable: 0.1 }
/** The wave number, times the spacing, of the shortest motion that it is asked of: some 25 cells to a wave. */
const resolved = 0.25

/** Gives the limit at the current interface. */
export function makeSplittingLimit(context: StageContext): Action["largestStep"] {
  const cells = cellsOf(context)
  const { inner, outer, surfaceTension } = cells.fluids
  const [light, heavy] = [Math.min(inner.density, outer.density), Math.max(inner.density, outer.density)]
  const spacing = Math.min(...spacingsOf(cells))
  const k = resolved / spacing
  const g = Math.hypot(...(context.problem.flow.gravity ?? []))
  const ofWaves = (g * k * (heavy - light) + surfaceTension * k ** 3) / (heavy + light)
  const meanSquare = meanSquareOf(context)
  return ({ courant }, aim) => {
    // The jump σκ moves with the interface. Its lag acts as an added mass, which this frequency stands for.
    const ofJump = (2 * surfaceTension * meanSquare[0]) / (heavy * spacing)
    const square = Math.max(ofWaves, ofJump, (resolved * courant) ** 2)
    return Math.sqrt((shares[aim] * light) / ((heavy - light) * square))
  }
}
