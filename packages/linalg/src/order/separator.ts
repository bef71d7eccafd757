// A small set of vertices that splits a graph in two, by the multilevel method (Karypis and Kumar 1998).

import { Buckets } from "./buckets.ts"
import { coarsen, type WeightedGraph } from "./coarsen.ts"

/** The side of a vertex is 0, 1 or this. */
export const inSeparator = 2

const coarsestSize = 60
const seeds = 6
/** The most that one side may hold of the whole. */
const largestShare = 0.65

/** A graph, the side of each vertex, and the weight of each side. */
interface Split {
  readonly graph: WeightedGraph
  readonly side: Uint8Array
  readonly totals: Int32Array
}

/** Small for a light separator between heavy sides. */
function costOf({ totals }: Split): number {
  const sides = totals[0] + totals[1]
  return ((totals[inSeparator] + 0.5) * sides) / Math.sqrt(totals[0] * totals[1] + 1e-3)
}

function put({ graph, side, totals }: Split, v: number, to: number): void {
  totals[side[v]] -= graph.weight[v]
  totals[to] += graph.weight[v]
  side[v] = to
}

/**
 * One pass of Fiduccia and Mattheyses's method for vertices (Ashcraft and Liu 1994). The cheapest vertex of the
 * separator moves to side `to`, which pulls its neighbours out of the other side. Moves past the best split are undone.
 */
function sweep(split: Split, to: number, queue: Buckets, pulled: Int32Array, heaviest: number): boolean {
  const { graph, side, totals } = split
  const { start, neighbour, weight } = graph
  const from = 1 - to
  const limit = largestShare * (totals[0] + totals[1] + totals[inSeparator])
  const enqueue = (v: number): void => queue.insert(v, Math.min(pulled[v] - weight[v] + heaviest, queue.largestKey))

  /** Queues a vertex of the separator. If it has just come in, its neighbours there no longer have to pull it. */
  function admit(v: number, isNew: boolean): void {
    pulled[v] = 0
    for (let at = start[v]; at < start[v + 1]; at++) {
      const other = neighbour[at]
      if (side[other] === from) pulled[v] += weight[other]
      if (!isNew || side[other] !== inSeparator) continue
      pulled[other] -= weight[v]
      queue.remove(other)
      enqueue(other)
    }
    enqueue(v)
  }

  let members = 0
  for (let v = side.indexOf(inSeparator); v >= 0; v = side.indexOf(inSeparator, v + 1)) {
    admit(v, false)
    members++
  }
  const patience = Math.min(3 * members, 400)
  const sinceBest: number[] = []
  const before = costOf(split)
  let best = before
  for (let idle = 0; idle < patience; idle++) {
    const v = queue.take()
    if (v < 0 || totals[to] + weight[v] > limit) break
    put(split, v, to)
    sinceBest.push(v)
    for (let at = start[v]; at < start[v + 1]; at++) {
      if (side[neighbour[at]] !== from) continue
      put(split, neighbour[at], inSeparator)
      sinceBest.push(neighbour[at])
      admit(neighbour[at], true)
    }
    if (costOf(split) >= best || totals[from] === 0) continue
    best = costOf(split)
    sinceBest.length = 0
    idle = 0
  }
  while (queue.take() >= 0);
  for (const v of sinceBest.reverse()) put(split, v, side[v] === to ? inSeparator : from)
  return best < before
}

function refine(split: Split): Split {
  const { size, weight } = split.graph
  const heaviest = weight.reduce((largest, each) => Math.max(largest, each), 1)
  const queue = new Buckets(size, 32 * heaviest)
  const pulled = new Int32Array(size)
  let to = split.totals[0] < split.totals[1] ? 0 : 1
  for (let pass = 0, failures = 0; pass < 12 && failures < 2; pass++, to = 1 - to) {
    failures = sweep(split, to, queue, pulled, heaviest) ? 0 : failures + 1
  }
  return split
}

/** Grows side 0 from a seed, breadth first, to half of the weight. Its front is the separator. */
function grow(graph: WeightedGraph, total: number, seed: number): Split {
  const split = { graph, side: new Uint8Array(graph.size).fill(1), totals: Int32Array.of(0, total, 0) }
  const front: number[] = []
  const reach = (v: number): void => {
    if (split.side[v] !== 1) return
    put(split, v, inSeparator)
    front.push(v)
  }
  for (let next = 0; split.totals[0] < split.totals[1]; next++) {
    // The front runs out if the graph is not connected.
    for (; next === front.length; seed = (seed + 1) % graph.size) reach(seed)
    const v = front[next]
    put(split, v, 0)
    for (let at = graph.start[v]; at < graph.start[v + 1]; at++) reach(graph.neighbour[at])
  }
  return split
}

function splitOf(graph: WeightedGraph, total: number): Split {
  if (graph.size > coarsestSize) {
    const { coarse, coarseOf } = coarsen(graph, (2 * total) / coarsestSize)
    if (coarse.size < 0.9 * graph.size) {
      const { side, totals } = splitOf(coarse, total)
      return refine({ graph, side: new Uint8Array(graph.size).map((_, v) => side[coarseOf[v]]), totals })
    }
  }
  const tries = Array.from({ length: seeds }, (_, k) =>
    refine(grow(graph, total, Math.floor((k * graph.size) / seeds))),
  )
  return tries.reduce((best, split) => (costOf(split) < costOf(best) ? split : best))
}

/** The side of each vertex of a graph with unit weights. No edge joins the sides 0 and 1. */
export function separate(graph: WeightedGraph): Uint8Array {
  return splitOf(graph, graph.size).side
}
