import { nearestOnSide, type SidePoint } from "@leray/mesh"
import type { Domain } from "./domain.ts"

/** Gives the function that finds the nearest point of a side, and the outward unit normal there. */
export function sidePoints(domain: Domain, name: string): (point: readonly number[]) => SidePoint {
  if (domain.kind === "mesh") return nearestOnSide(domain.mesh, domain.mesh.sides[name])
  const { origin, size } = domain
  const { axis, high } = domain.sides.find((side) => side.name === name)!
  return (point) => ({
    point: point
      .map((x, a) => Math.min(Math.max(x, origin[a]), origin[a] + size[a]))
      .with(axis, origin[axis] + (high ? size[axis] : 0)),
    normal: size.map(() => 0).with(axis, high ? 1 : -1),
  })
}
