// Table I of Bejanov, Guermond and Minev 2005, beside the paper's figures: npx jiti pipelines/bejanov/table-1.ts
// A number after the command is the most cells along a side, as in "… table-1.ts 16".

import { Fem, Schemes } from "leray"
import { chosenCells, printRow, steps, tableOne } from "./tables.ts"
import { errorsInTime, waves } from "./waves.ts"

const present = Schemes.bejanovP1Cr(Fem.p1CrouzeixRaviart())
const control = Schemes.isoP2P1Incremental(Fem.p1isoP2())

console.log("Errors of the predictor up to t = 5, at Re 100, on the union jack grid.")
printRow("h", "dt", "L2", "paper", "H1", "paper", "iso-P2 L2", "iso-P2 H1")
for (const cells of chosenCells(tableOne)) {
  for (const [k, dt] of steps.entries()) {
    const own = await errorsInTime(waves({ cells, cut: "alternating" }), present, dt)
    // The cells of a box count the pressure's mesh, so half as many give the same velocity nodes.
    const other = await errorsInTime(waves({ cells: cells / 2, cut: "alternating" }), control, dt)
    const { l2, h1 } = tableOne[cells]
    printRow(`1/${cells}`, String(dt), own.l2, l2[k], own.h1, h1[k], other.l2, other.h1)
  }
}
