// A facet of a mesh may be in several sides, but has one condition.

import { facetKey, groupFacets, listFacets, prober, type Facet } from "@leray/mesh"
import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import type { Boundary } from "./boundary.ts"
import type { Domain } from "./domain.ts"

/** A condition that `otherwise` gave. The mark lasts, so that a flow's own options make the same flow again. */
type Marked = Boundary & { readonly givesWay?: true }

/** Constants are compared by value, and functions by identity. */
function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b
  const keys = Object.keys({ ...a, ...b }).filter((key) => key !== "givesWay")
  return keys.every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key)))
}

function isAtRest(boundary: Boundary): boolean {
  if (boundary.kind !== "velocity") return boundary.kind === "wall"
  return typeof boundary.data !== "function" && boundary.data.every((component) => component === 0)
}

/**
 * Gives each facet to the one side whose condition it gets. `named` are the sides that have not got theirs from
 * `otherwise`. Throws an `InputError` if two of them disagree on a facet.
 */
export function settleOverlaps<Condition extends Boundary>(
  domain: Domain,
  boundaries: Readonly<Record<string, Condition>>,
  named: (side: string) => boolean,
): { domain: Domain; boundaries: Readonly<Record<string, Condition>> } {
  if (domain.kind !== "mesh") return { domain, boundaries }
  const { mesh } = domain
  const whole = mesh.groups ?? mesh.sides
  const isFirm = (side: string): boolean => named(side) && !(boundaries[side] as Marked).givesWay
  const rank = (side: string): number => (!isFirm(side) ? 2 : boundaries[side].kind === "wall" ? 0 : 1)
  const owners = new Map<string, string>()
  const coveredBy = new Map<string, string>()
  const owned = new Map<string, Facet[]>()

  function checkAgreement(first: string, second: string, { block, facet, cell }: Facet): void {
    const [a, b] = [boundaries[first], boundaries[second]]
    if (!isFirm(second) || isEqual(a, b) || (isAtRest(a) && isAtRest(b))) return
    const place = Input.show(prober(mesh, block, facet)(cell).point.map((x) => Number(x.toPrecision(6))))
    const kinds = a.kind === b.kind ? `two of the kind ${a.kind}` : `${a.kind} and ${b.kind}`
    throw new InputError({
      message:
        `Flow.make: the sides "${first}" and "${second}" share the face at ${place}, but their conditions differ: ` +
        `${kinds}. Give both the very same condition, or leave one of them to otherwise, which gives way.`,
    })
  }

  for (const side of Object.keys(whole).sort((a, b) => rank(a) - rank(b))) {
    owned.set(side, [])
    for (const facet of listFacets(whole[side])) {
      const owner = owners.get(facetKey(facet))
      if (owner === undefined) {
        owners.set(facetKey(facet), side)
        owned.get(side)!.push(facet)
      } else if (owner !== side) {
        checkAgreement(owner, side, facet)
        coveredBy.set(side, owner)
      }
    }
  }
  if (coveredBy.size === 0) return { domain, boundaries }

  const sides = Object.fromEntries(Object.keys(whole).map((side) => [side, groupFacets(owned.get(side)!)]))
  const settled = Object.keys(whole).map((side) => {
    // A side that is left with no facet must not open a closed domain, or ask anything of a scheme.
    const condition = boundaries[sides[side].length > 0 ? side : (coveredBy.get(side) ?? side)]
    return [side, isFirm(side) ? condition : { ...condition, givesWay: true }]
  })
  return { domain: { ...domain, mesh: { ...mesh, sides, groups: whole } }, boundaries: Object.fromEntries(settled) }
}
