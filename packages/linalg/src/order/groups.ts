// Unknowns that are ordered together, such as those of one node. If they have unlike neighbours, minimum degree takes
// the sparsest kind first, which can cost ten times the work.

import type { Graph } from "./graph.ts"

/** The graph of the groups. */
export interface Quotient extends Graph {
  /** Turns an order of the groups into one of their vertices. */
  expand(order: Int32Array): Int32Array
}

/** Joins the vertices that have the same number in `groupOf`. */
export function quotientOf(graph: Graph, groupOf: Int32Array): Quotient {
  const size = groupOf.reduce((most, group) => Math.max(most, group + 1), 0)
  const members = Array.from({ length: size }, (): number[] => [])
  groupOf.forEach((group, vertex) => members[group].push(vertex))
  const start = new Int32Array(size + 1)
  const neighbour = new Int32Array(graph.neighbour.length)
  const seenFrom = new Int32Array(size).fill(-1)
  let count = 0
  for (let group = 0; group < size; group++) {
    seenFrom[group] = group
    for (const vertex of members[group]) {
      for (let at = graph.start[vertex]; at < graph.start[vertex + 1]; at++) {
        const other = groupOf[graph.neighbour[at]]
        if (seenFrom[other] !== group) neighbour[count++] = other
        seenFrom[other] = group
      }
    }
    start[group + 1] = count
  }
  const expand: Quotient["expand"] = (order) => Int32Array.from([...order].flatMap((group) => members[group]))
  return { size, start, neighbour: neighbour.subarray(0, count), expand }
}
