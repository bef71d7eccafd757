// From physical groups to the sides of a mesh.

import { boundaryFacets, facetKey, facetVertices, groupFacets, referenceCells } from "@leray/mesh"
import type { Facet, Mesh, Shape } from "@leray/mesh"
import { resolve, type Cells } from "./cells.ts"
import type { Contents } from "./contents.ts"
import type { Cursor } from "./cursor.ts"
import { showPoint, type NodeIndex } from "./nodes.ts"

const kinds = ["points", "curves", "surfaces", "volumes"]
const keyOf = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join()

/** Refuses two facets at one place, unless they are named: only then is a wall without thickness meant. */
function checkSeams(cursor: Cursor, { mesh, positions }: Cells, unnamed: readonly Facet[]): void {
  const { dimension, points } = mesh
  const extent = points.reduce((most, x, k) => Math.max(most, Math.abs(x - points[k % dimension])), 0)
  const seen = new Set<string>()
  for (const facet of unnamed) {
    const corners = facetVertices(mesh, facet).map((at) => [...points.subarray(at * dimension, (at + 1) * dimension)])
    const places = corners.map((corner) =>
      corner.map((x, axis) => Math.round((1e9 * (x - points[axis])) / extent)).join(),
    )
    const key = places.sort().join(" ")
    if (seen.has(key)) {
      const centre = corners[0].map((_, axis) => corners.reduce((sum, it) => sum + it[axis], 0) / corners.length)
      cursor.fail(
        `This element touches another at ${showPoint(centre)}, but they share no nodes there. Join the parts, with ` +
          "Coherence or BooleanFragments. If a thin wall is meant, put it in a physical group.",
        positions[facet.block][facet.cell],
      )
    }
    seen.add(key)
  }
}

/** The sides, and for each group that is not one, the reason. `cells.mesh` has its periodic maps. */
export function sidesOf(
  cursor: Cursor,
  contents: Contents,
  cells: Cells,
  indexOf: NodeIndex,
): { sides: Mesh["sides"]; notSides: Map<string, string> } {
  const { mesh, vertexOf } = cells
  const rank = mesh.dimension - 1
  const outer = boundaryFacets({ ...mesh, periodic: [] })
  const byVertices = new Map(outer.map((facet) => [keyOf(facetVertices(mesh, facet)), facet]))
  const open = new Set((mesh.periodic.length > 0 ? boundaryFacets(mesh) : outer).map(facetKey))

  const notSides = new Map<string, string>()
  for (const [key, name] of contents.groupNames) {
    const dimension = parseInt(key)
    const reason = dimension === rank ? "has no elements" : `holds ${kinds[dimension]}, and a side holds ${kinds[rank]}`
    const all =
      contents.version === "2" && dimension === rank ? " without Mesh.SaveAll, which drops groups in MSH 2" : ""
    const advice = `The group of that name ${reason}. Put the side's ${kinds[rank]} into it, and mesh again${all}.`
    notSides.set(name, advice)
  }
  const members = new Map<string, { tag: number; facets: Facet[] }>()
  const named = new Set<Facet>()
  for (const list of contents.elements.values()) {
    if (list.type.dimension !== rank) continue
    resolve(cursor, list, indexOf)
    const corners = referenceCells[list.type.shape as Shape].vertices.length
    list.owners.forEach((owner, element) => {
      const first = element * list.type.nodes.length
      const facet = byVertices.get(keyOf(list.nodes.slice(first, first + corners).map(vertexOf)))
      const groups = contents.version === "2" ? [owner] : (contents.groupsOfEntities.get(`${rank} ${owner}`) ?? [])
      // A negative tag stands for the same group, with the entity reversed.
      for (const tag of groups.filter((it) => it !== 0).map(Math.abs)) {
        const name = contents.groupNames.get(`${rank} ${tag}`) ?? String(tag)
        if (!facet) {
          const advice = "The group of that name is not on the fluid's boundary. Give a wall inside it a thickness."
          notSides.set(name, advice)
        } else if (!open.has(facetKey(facet))) {
          const advice = "That group is periodic. For a condition there, use Domain.gmsh(file, { periodic: false })."
          notSides.set(name, advice)
        } else {
          if (!members.has(name)) members.set(name, { tag, facets: [] })
          members.get(name)!.facets.push(facet)
          named.add(facet)
        }
      }
    })
  }
  checkSeams(
    cursor,
    cells,
    outer.filter((facet) => !named.has(facet)),
  )
  const sorted = [...members].sort(([, a], [, b]) => a.tag - b.tag)
  return { sides: Object.fromEntries(sorted.map(([name, { facets }]) => [name, groupFacets(facets)])), notSides }
}
