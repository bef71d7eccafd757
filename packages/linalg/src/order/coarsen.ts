import type { Graph } from "./graph.ts"

/** A graph whose vertices and edges stand for several of a finer one. */
export interface WeightedGraph extends Graph {
  readonly weight: Int32Array
  readonly edgeWeight: Int32Array
}

/** Each vertex's mate across its heaviest free edge, or the vertex itself (Karypis and Kumar 1998, section 3.1). */
function match({ size, start, neighbour, weight, edgeWeight }: WeightedGraph, heaviest: number): Int32Array {
  const mate = new Int32Array(size).fill(-1)
  for (let v = 0; v < size; v++) {
    if (mate[v] >= 0) continue
    let best = v
    let bestScore = 0
    for (let at = start[v]; at < start[v + 1]; at++) {
      const other = neighbour[at]
      if (mate[other] >= 0 || weight[v] + weight[other] > heaviest) continue
      // Dividing by the weight keeps the coarse vertices even and compact.
      const score = edgeWeight[at] / weight[other]
      if (score <= bestScore) continue
      best = other
      bestScore = score
    }
    mate[v] = best
    mate[best] = v
  }
  return mate
}

/** Merges pairs of neighbours that weigh at most `heaviest` together. `coarseOf` gives each vertex's new number. */
export function coarsen(graph: WeightedGraph, heaviest: number): { coarse: WeightedGraph; coarseOf: Int32Array } {
  const mate = match(graph, heaviest)
  const coarseOf = new Int32Array(graph.size)
  let size = 0
  for (let v = 0; v < graph.size; v++) coarseOf[v] = mate[v] < v ? coarseOf[mate[v]] : size++

  const start = new Int32Array(size + 1)
  const weight = new Int32Array(size)
  const neighbour = new Int32Array(graph.start[graph.size])
  const edgeWeight = new Int32Array(neighbour.length)
  const place = new Int32Array(size).fill(-1)
  let count = 0
  for (let v = 0; v < graph.size; v++) {
    if (mate[v] < v) continue
    const merged = coarseOf[v]
    for (let member = v; ; member = mate[v]) {
      weight[merged] += graph.weight[member]
      for (let at = graph.start[member]; at < graph.start[member + 1]; at++) {
        const other = coarseOf[graph.neighbour[at]]
        if (other === merged) continue
        if (place[other] < start[merged]) {
          place[other] = count
          neighbour[count++] = other
        }
        edgeWeight[place[other]] += graph.edgeWeight[at]
      }
      if (member === mate[v]) break
    }
    start[merged + 1] = count
  }
  return { coarse: { size, start, neighbour, weight, edgeWeight }, coarseOf }
}
