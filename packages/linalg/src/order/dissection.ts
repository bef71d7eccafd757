// Nested dissection (George 1973): each separator is eliminated after the two parts that it separates.

import { subgraph, type Graph } from "./graph.ts"
import { minimumDegree } from "./minimum-degree.ts"
import { inSeparator, separate } from "./separator.ts"

/** An order of elimination. The smallest parts are ordered by minimum degree, which sees the separators around them. */
export function nestedDissection(whole: Graph): Int32Array {
  const largestPart = Math.max(120, whole.size / 200)
  const ones = new Int32Array(Math.max(whole.size, whole.neighbour.length)).fill(1)
  const order = new Int32Array(whole.size)
  const held = new Uint8Array(whole.size)
  let free = whole.size

  function dissect(graph: Graph, names: Int32Array): void {
    const side = separate({ ...graph, weight: ones.subarray(0, graph.size), edgeWeight: ones })
    const vertices = names.map((_, v) => v)
    const parts = [0, 1].map((which) => vertices.filter((v) => side[v] === which))
    // A graph as dense as a clique has no separator.
    if (parts.some((part) => part.length < graph.size / 20)) return
    for (let v = 0; v < graph.size; v++) {
      if (side[v] !== inSeparator) continue
      held[names[v]] = 1
      order[--free] = names[v]
    }
    for (const part of parts) {
      if (part.length <= largestPart) continue
      const partNames = part.map((v) => names[v])
      dissect(subgraph(graph, part), partNames)
    }
  }

  const everyVertex = order.map((_, v) => v)
  if (whole.size > largestPart) dissect(whole, everyVertex)
  order.set(minimumDegree(whole, held))
  return order
}
