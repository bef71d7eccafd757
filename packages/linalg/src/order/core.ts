// A vertex is *covered* by a neighbour that has all of its neighbours, as the node on an edge of a quadratic element is
// by the edge's two ends. Eliminating it just before that neighbour makes no fill of its own (George and Liu 1989,
// §3.4, on outmatched nodes). So only the rest, the core, needs ordering: a quarter of the vertices for P2 triangles.

import { subgraph, type Graph } from "./graph.ts"
import type { Quotient } from "./groups.ts"

/** For each vertex, the neighbours that it covers. Of two with the same neighbours, the first covers the second. */
function coveredBy({ size, start, neighbour }: Graph): Graph {
  const near = new Int32Array(size).fill(-1)
  const first = new Int32Array(size + 1)
  const covered = new Int32Array(neighbour.length)
  let count = 0
  for (let v = 0; v < size; v++) {
    const from = start[v]
    const to = start[v + 1]
    near[v] = v
    for (let at = from; at < to; at++) near[neighbour[at]] = v
    for (let at = from; at < to; at++) {
      const other = neighbour[at]
      let k = start[other]
      const end = start[other + 1]
      if (end - k + (other < v ? 1 : 0) > to - from) continue
      while (k < end && near[neighbour[k]] === v) k++
      if (k === end) covered[count++] = other
    }
    first[v + 1] = count
  }
  return { size, start: first, neighbour: covered.subarray(0, count) }
}

/** The graph among the vertices that nothing covers. */
export function coreOf(graph: Graph): Quotient {
  const { size, start, neighbour: covered } = coveredBy(graph)
  const isCovered = new Uint8Array(size)
  for (let at = 0; at < covered.length; at++) isCovered[covered[at]] = 1
  const members = new Int32Array(size)
  let count = 0
  for (let v = 0; v < size; v++) if (!isCovered[v]) members[count++] = v

  function expand(coreOrder: Int32Array): Int32Array {
    const order = new Int32Array(size)
    const isWaiting = isCovered.slice()
    for (let k = 0, placed = 0; k < coreOrder.length; k++) {
      const v = members[coreOrder[k]]
      for (let at = start[v]; at < start[v + 1]; at++) {
        if (isWaiting[covered[at]]) order[placed++] = covered[at]
        isWaiting[covered[at]] = 0
      }
      order[placed++] = v
    }
    return order
  }

  return { ...subgraph(graph, members.subarray(0, count)), expand }
}
