// Flow without swirl round the x axis. The domain is a section of it, with y the radius.

import { referenceCells } from "@leray/mesh"
import type { Boundary } from "./boundary.ts"
import type { Domain } from "./domain.ts"

/** A radius that is a smaller share of the domain's is zero, but for the digits that a mesh file drops. */
const nearAxis = 1e-10

/** For each facet of a side, its largest radius. */
function radiiOf(domain: Domain, name: string): number[] {
  if (domain.kind === "box") return [domain.origin[1] + (name === "bottom" ? 0 : domain.size[1])]
  const { blocks, points, sides } = domain.mesh
  return sides[name].flatMap(({ block, facet, cells }) => {
    const { entities, vertices } = referenceCells[blocks[block].shape]
    const radius = (cell: number, corner: number): number =>
      points[2 * blocks[block].vertices[cell * vertices.length + corner] + 1]
    return Array.from(cells, (cell) => Math.max(...entities[1][facet].map((corner) => radius(cell, corner))))
  })
}

/** What is wrong with a flow's axis, with the remedy; or nothing. */
export function axisObjection(
  domain: Domain,
  boundaries: Readonly<Record<string, Boundary>>,
  axisymmetric: boolean,
): string | undefined {
  const axes = Object.keys(boundaries).filter((side) => boundaries[side].kind === "axis")
  if (!axisymmetric) {
    if (axes.length === 0) return undefined
    return `side ${axes[0]} is Boundary.axis(), which needs axisymmetric: true. A plane of symmetry is Boundary.slip().`
  }
  const meaning = "in axisymmetric flow x is the axis and y the radius"
  if (domain.dimension !== 2) return `${meaning}, so the domain must have 2 dimensions, and not ${domain.dimension}.`
  const zero = nearAxis * domain.size[1]
  if (domain.origin[1] < -zero) return `${meaning}, but the domain reaches down to y = ${domain.origin[1]}. Keep y ≥ 0.`
  if (domain.kind === "box" && domain.periodic[1]) return `${meaning}, so y cannot be periodic. Give it two sides.`
  for (const side of Object.keys(boundaries)) {
    const onAxis = radiiOf(domain, side).map((radius) => radius <= zero)
    if (onAxis.includes(true) && onAxis.includes(false)) {
      return `only part of side ${side} lies on the axis y = 0. Make that part a side of its own, with Boundary.axis().`
    }
    if (onAxis[0] && !axes.includes(side)) return `side ${side} lies on the axis y = 0. Give it Boundary.axis().`
    if (!onAxis[0] && axes.includes(side))
      return `side ${side} is Boundary.axis(), but it does not lie on y = 0. Give it another condition.`
  }
  return undefined
}
