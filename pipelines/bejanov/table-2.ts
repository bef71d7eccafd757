// Table II of Bejanov, Guermond and Minev 2005, beside the paper's figures: npx jiti pipelines/bejanov/table-2.ts
// A number after the command is the most cells along a side, as in "… table-2.ts 32".

import { Fem, Schemes } from "leray"
import { chosenCells, printRow, steps, tableTwo } from "./tables.ts"
import { errorsInTime, waves } from "./waves.ts"

const scheme = Schemes.bejanovP1Cr(Fem.p1CrouzeixRaviart())

console.log("Errors of the predictor up to t = 5, at Re 100, with all diagonals in one direction.")
printRow("h", "dt", "L2", "paper")
for (const cells of chosenCells(tableTwo)) {
  for (const [k, dt] of steps.entries()) {
    const { l2 } = await errorsInTime(waves({ cells, cut: "antidiagonal" }), scheme, dt)
    printRow(`1/${cells}`, String(dt), l2, tableTwo[cells][k])
  }
}
