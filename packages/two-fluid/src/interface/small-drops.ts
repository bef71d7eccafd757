// Warns of drops and bubbles that the grid cannot resolve.

import type { Ranks } from "@leray/core"
import type { Cells } from "../cells.ts"
import { diametersBelow } from "./drops.ts"

/** Below this diameter, in cells, the columns of a height function no longer close. */
const leastDiameter = 8

/** Why the fractions may not stand for the level set. */
export function sizeWarnings(cells: Cells, ranks: Ranks): string[] {
  const volume = cells.locate()
  if (volume === 0 || volume === cells.grid.axes.reduce((product, { total }) => product * total, 1)) {
    const missing = volume === 0 ? "inner" : "outer"
    const cause = `No cell holds any of the ${missing} fluid: it is absent, or under 1 cell across.`
    return [`${cause} Check that levelSet is negative in the inner fluid only, or refine the grid.`]
  }
  return [true, false].flatMap((inner) => {
    const small = diametersBelow(0.999 * leastDiameter, cells, inner, ranks)
    if (small.length === 0) return []
    const size = Number(small.reduce((least, it) => Math.min(least, it)).toPrecision(2))
    const fluid = `of the ${inner ? "inner" : "outer"} fluid`
    const subject = small.length === 1 ? `A drop ${fluid}` : `The least of ${small.length} small drops ${fluid}`
    const remedy = `Refine the grid until it is ${leastDiameter} cells across, and better 16 or more.`
    return `${subject} is only ${size} cells across, so its shape and its surface tension are unreliable. ${remedy}`
  })
}
