import { centreOf, monomials, nodesAtCentres } from "@leray/mesh"
import type { Element } from "./element.ts"

/** P0: the mean of each cell. */
export const constant: Element = (cell) => ({
  cell,
  degree: 0,
  nodes: nodesAtCentres(cell, [cell.dimension]),
  span: monomials("P", 0, cell.dimension),
  means: true,
})

/** Regular simplices round the origin, whose vertices have the identity for their covariance. */
const regular: Readonly<Record<number, readonly (readonly number[])[]>> = {
  2: [0, 1, 2].map((k) => [Math.cos, Math.sin].map((wave) => Math.SQRT2 * wave((2 * Math.PI * k) / 3))),
  3: ["+++", "+--", "-+-", "--+"].map((signs) => Array.from(signs, (sign) => (sign === "+" ? 1 : -1))),
}

/**
 * P1 in the physical coordinates of each cell, with no continuity. The mapped version would lose an order on general
 * quadrilaterals (Arnold, Boffi and Falk 2002). The nodes make the basis orthogonal on a parallelogram.
 */
export const brokenLinear: Element = (cell) => {
  const { dimension } = cell
  const points = regular[dimension].map((offset) => centreOf(cell).map((x, axis) => x + offset[axis] / Math.sqrt(12)))
  return {
    cell,
    degree: 1,
    nodes: points.map((point) => ({ dimension, entity: 0, point })),
    span: monomials("P", 1, dimension),
    unmapped: true,
  }
}
