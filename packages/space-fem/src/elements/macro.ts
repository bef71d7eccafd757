import { lagrange, monomials } from "@leray/mesh"
import type { Element } from "./element.ts"

/** The children of a simplex, by dimension, as nodes of P2. The inner tetrahedra share the edge from node 5 to 7. */
const children = ["", "02 21", "035 314 542 345", "0467 4158 6529 7893 5746 5769 5798 5784"]

/** P1 on the simplices that halving every edge gives (Bercovier and Pironneau 1979). It has the nodes of P2. */
export const refinedLinear: Element = (cell) => ({
  cell,
  degree: 1,
  nodes: lagrange(cell, 2).nodes,
  span: monomials("P", 1, cell.dimension),
  pieces: children[cell.dimension].split(" ").map((child) => Array.from(child, Number)),
})
