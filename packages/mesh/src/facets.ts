// Sets of facets.

import type { FacetGroup, Mesh } from "./mesh.ts"
import { referenceCells } from "./reference.ts"
import { entities } from "./topology.ts"

/** One facet of one cell. */
export interface Facet {
  readonly block: number
  readonly cell: number
  readonly facet: number
}

/** A text that tells a facet of a cell from all others. */
export const facetKey = ({ block, cell, facet }: Facet): string => `${block} ${cell} ${facet}`

/** The vertices of a facet. */
export function facetVertices({ blocks, dimension }: Mesh, { block, cell, facet }: Facet): number[] {
  const reference = referenceCells[blocks[block].shape]
  const first = cell * reference.vertices.length
  return reference.entities[dimension - 1][facet].map((k) => blocks[block].vertices[first + k])
}

/** The facets of some groups, one by one. */
export function listFacets(groups: readonly FacetGroup[]): Facet[] {
  return groups.flatMap(({ block, facet, cells }) => Array.from(cells, (cell) => ({ block, cell, facet })))
}

/** Gathers facets into groups, in ascending order and each once. */
export function groupFacets(facets: readonly Facet[]): FacetGroup[] {
  const groups: { block: number; facet: number; cells: Set<number> }[] = []
  for (const { block, facet, cell } of facets.toSorted((a, b) => a.block - b.block || a.facet - b.facet)) {
    if (groups.at(-1)?.block !== block || groups.at(-1)?.facet !== facet)
      groups.push({ block, facet, cells: new Set() })
    groups.at(-1)!.cells.add(cell)
  }
  return groups.map((group) => ({ ...group, cells: Int32Array.from(group.cells).sort() }))
}

/** The facets with no cell beyond them. Those of periodic ends have one. */
export function boundaryFacets(mesh: Mesh): Facet[] {
  const { count, ofCells } = entities(mesh, mesh.dimension - 1)
  const cells = new Uint8Array(count)
  for (const list of ofCells) for (let at = 0; at < list.length; at++) cells[list[at]]++
  return ofCells.flatMap((list, block) => {
    const each = referenceCells[mesh.blocks[block].shape].entities[mesh.dimension - 1].length
    const facets: Facet[] = []
    for (let at = 0; at < list.length; at++) {
      if (cells[list[at]] === 1) facets.push({ block, cell: Math.floor(at / each), facet: at % each })
    }
    return facets
  })
}

/** Splits sides that overlap. What `a` shares with `b` becomes the side "a & b", and `groups` keeps both whole. */
export function separateSides(mesh: Mesh): Mesh {
  const members = new Map<string, { facet: Facet; names: Set<string> }>()
  for (const [name, groups] of Object.entries(mesh.sides)) {
    for (const facet of listFacets(groups)) {
      if (!members.has(facetKey(facet))) members.set(facetKey(facet), { facet, names: new Set() })
      members.get(facetKey(facet))!.names.add(name)
    }
  }
  const parts = new Map<string, { names: Set<string>; facets: Facet[] }>()
  for (const { facet, names } of members.values()) {
    const side = [...names].join(" & ")
    if (!parts.has(side)) parts.set(side, { names, facets: [] })
    parts.get(side)!.facets.push(facet)
  }
  const sides = Object.fromEntries([...parts].map(([side, { facets }]) => [side, groupFacets(facets)]))
  const split = [...parts.values()].flatMap(({ names }) => (names.size > 1 ? [...names] : []))
  if (split.length === 0) return { ...mesh, sides }
  const partsOf = (name: string): string[] => [...parts].flatMap(([side, { names }]) => (names.has(name) ? side : []))
  return { ...mesh, sides, groups: Object.fromEntries(split.map((name) => [name, partsOf(name)])) }
}
