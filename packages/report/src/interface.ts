// The interface of two fluids, as the line on which the inner one's fraction is ½.

import type { SampledFields } from "@leray/core"
import { planeOf } from "./region.ts"
import { tag, type Frame } from "./svg.ts"

/** The cell centres along an axis and its two ends, as shares of its length. */
function sharesOf(cells: number): number[] {
  return [0, ...Array.from({ length: cells }, (_, i) => (i + 0.5) / cells), 1]
}

/** Draws the interface by marching squares, in a colour that the map of speeds lacks. Nothing for a single fluid. */
export function paintInterface(frame: Frame, { domain, fraction }: SampledFields): string {
  if (!fraction || domain.kind !== "box") return ""
  const { across, up, cut } = planeOf(domain)
  const [xs, ys] = [across, up].map((axis) => sharesOf(domain.cells[axis]))
  const placeOf = (axis: number, share: number): number => domain.origin[axis] + share * domain.size[axis]
  const corners = ys.map((y) =>
    xs.map((x) => {
      const point = domain.size.map((_, axis) => (axis === cut?.axis ? cut.at : placeOf(axis, axis === across ? x : y)))
      return { x: frame.x + x * frame.width, y: frame.y + (1 - y) * frame.height, level: fraction.at(point) - 0.5 }
    }),
  )

  let d = ""
  for (let j = 1; j < ys.length; j++) {
    for (let i = 1; i < xs.length; i++) {
      const square = [corners[j - 1][i - 1], corners[j - 1][i], corners[j][i], corners[j][i - 1]]
      const crossings = square.flatMap((from, k) => {
        const to = square[(k + 1) % 4]
        if (from.level > 0 === to.level > 0) return []
        const share = from.level / (from.level - to.level)
        return `${(from.x + share * (to.x - from.x)).toFixed(2)} ${(from.y + share * (to.y - from.y)).toFixed(2)}`
      })
      d += crossings.map((point, k) => `${k % 2 ? "L" : "M"}${point}`).join("")
    }
  }
  const line = (stroke: string, width: number): string =>
    tag("path", { d, fill: "none", stroke, "stroke-width": width, "stroke-linecap": "round" })
  return d && line("#ffffff", 6) + line("#d7263d", 3)
}
