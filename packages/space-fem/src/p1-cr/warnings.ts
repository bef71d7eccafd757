// The domains on which the results of the space may mislead.

import type { Domain, Flow } from "@leray/core"
import { trianglesOf } from "./triangles.ts"

/** Only on cross grids are there known to be enough solenoidal P1 fields (Bejanov et al. 2005, Lemma 2.1). */
function lockingWarning(domain: Domain): string | undefined {
  const risk = "over many small steps the velocity nears a solenoidal P1 field, and there may be few or none"
  if (domain.kind === "box") {
    if ((domain.cut ?? "cross") === "cross") return undefined
    return `The space p1-cr may lock on the cut "${domain.cut}": ${risk}. Leave cut out, or use cut: "cross".`
  }
  if (domain.mesh.blocks.every(({ shape }) => shape === "quadrilateral")) return undefined
  return `The space p1-cr may lock on a mesh of triangles: ${risk}. Mesh the domain with quadrilaterals, which it cuts along both diagonals.`
}

/** The recovery integrates the vorticity along the walls, and that is singular where the fluid wraps round a corner. */
function cornerWarning(domain: Domain): string | undefined {
  if (domain.kind === "box") return undefined
  const { points, blocks } = trianglesOf(domain)
  const { vertices } = blocks[0]
  const turns = new Float64Array(points.length / 2)
  vertices.forEach((vertex, at) => {
    const [[ax, ay], [bx, by]] = [1, 2].map((k) => {
      const other = vertices[at - (at % 3) + ((at + k) % 3)]
      return [points[2 * other] - points[2 * vertex], points[2 * other + 1] - points[2 * vertex + 1]]
    })
    turns[vertex] += Math.atan2(Math.abs(ax * by - ay * bx), ax * bx + ay * by) / (2 * Math.PI)
  })
  // The angles round an inner vertex make a whole turn; on a smooth side, about a half.
  const corner = turns.findIndex((turn) => turn > 2 / 3 && turn < 1 - 1e-9)
  if (corner < 0) return undefined
  const place = [0, 1].map((axis) => Number(points[2 * corner + axis].toPrecision(4))).join(", ")
  return (
    `The domain has a re-entrant corner, at [${place}], so the pressure that p1-cr recovers, and the forces, ` +
    "may be far off. The velocity does not depend on them. For pressures and forces use Fem.p2p1() or Fem.q2q1()."
  )
}

/** All that there is to say of a flow; or nothing. */
export function warningFor({ domain }: Flow): string | undefined {
  return [lockingWarning(domain) ?? [], cornerWarning(domain) ?? []].flat().join(" ") || undefined
}
