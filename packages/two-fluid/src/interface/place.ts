import { innerFluidPort, Plugin } from "@leray/core"
import { cellsOf } from "../cells.ts"
import { common, onGrid } from "../common.ts"
import { setFractions } from "./fractions.ts"
import { makeInnerFluid } from "./inner-fluid.ts"
import { sizeWarnings } from "./small-drops.ts"

/** Gives each cell its share of the inner fluid, from the flow's level set. It is the first stage at t = 0. */
export function placeInterface() {
  return Plugin.stage({
    ...common,
    id: "TwoFluid.placeInterface",
    summary: "Integrates the level set over each cell, to the inner fluid's share C of it.",
    equations: ["C = |{ x in the cell : levelSet(x) < 0 }| / |cell|"],
    source: "Saye 2015, SIAM J. Sci. Comput. 37, A993–A1019",
    requires: onGrid,
    build(context) {
      const cells = cellsOf(context)
      context.state.shared(innerFluidPort, () => makeInnerFluid(context, cells))
      let warnings: string[] = []
      function place(): void {
        setFractions(cells)
        cells.changed("everywhere")
        warnings = sizeWarnings(cells, context.arena.ranks)
      }
      return Object.assign(place, { warnings: () => warnings })
    },
  })
}
