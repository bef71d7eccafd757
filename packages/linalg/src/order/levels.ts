// Nested dissection by level structures (George and Liu 1978): the vertices at one distance from a landmark separate
// the nearer ones from the farther. Near a part of a mesh such fronts are almost straight, so the distances from a few
// landmarks serve many cuts. In 2D that is as good as the multilevel method, in a tenth of its time.

import { subgraph, type Graph } from "./graph.ts"
import { minimumDegree } from "./minimum-degree.ts"

const landmarks = 4
/** Parts of this size are left to minimum degree. */
const largestPart = 100
/** The least that each side of a cut holds of the part. */
const leastShare = 0.2
/** A cut through a square has √size vertices. With more than √(this × size), a part gets its own landmarks. */
const poorCut = 1.6

/** The distances from a seed. Further components follow after an empty level. `queue` lists the vertices so. */
function distancesFrom({ size, start, neighbour }: Graph, seed: number, queue: Int32Array): Int32Array {
  const distance = new Int32Array(size).fill(-1)
  distance[seed] = 0
  queue[0] = seed
  for (let head = 0, tail = 1, unseen = 0; head < size; head++) {
    if (head === tail) {
      while (distance[unseen] >= 0) unseen++
      distance[unseen] = distance[queue[head - 1]] + 2
      queue[tail++] = unseen
    }
    const v = queue[head]
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const other = neighbour[at]
      if (distance[other] >= 0) continue
      distance[other] = distance[v] + 1
      queue[tail++] = other
    }
  }
  return distance
}

/** The distances from each landmark. The next one is always the vertex that is farthest from those before. */
function survey(graph: Graph): Int32Array[] {
  const queue = new Int32Array(graph.size)
  const nearest = new Int32Array(graph.size).fill(2 * graph.size)
  distancesFrom(graph, 0, queue)
  let seed = queue[graph.size - 1]
  return Array.from({ length: landmarks }, () => {
    const distance = distancesFrom(graph, seed, queue)
    let farthest = -1
    for (let v = 0; v < nearest.length; v++) {
      if (distance[v] < nearest[v]) nearest[v] = distance[v]
      if (nearest[v] <= farthest) continue
      farthest = nearest[v]
      seed = v
    }
    return distance
  })
}

interface Cut {
  readonly distance: Int32Array
  readonly level: number
  readonly size: number
}

/** The level that is shortest beside the product of its two sides. `counts` holds zeros before and after. */
function bestCut(distances: readonly Int32Array[], part: Int32Array, counts: Int32Array): Cut | undefined {
  let best: Cut | undefined
  let least = Infinity
  for (const distance of distances) {
    let lowest = counts.length
    for (let k = 0; k < part.length; k++) {
      const level = distance[part[k]]
      counts[level]++
      if (level < lowest) lowest = level
    }
    for (let level = lowest, nearer = 0; nearer < part.length; level++) {
      const size = counts[level]
      const farther = part.length - nearer - size
      const cost = (size + 0.5) / (nearer * farther)
      if (cost < least && Math.min(nearer, farther) >= leastShare * part.length) {
        best = { distance, level, size }
        least = cost
      }
      nearer += size
      counts[level] = 0
    }
  }
  return best
}

/** An order of elimination. The smallest parts are ordered by minimum degree, which sees the separators around them. */
export function levelDissection(whole: Graph): Int32Array {
  const order = new Int32Array(whole.size)
  const held = new Uint8Array(whole.size)
  const counts = new Int32Array(2 * whole.size)
  const local = new Int32Array(whole.size).fill(-1)
  let free = whole.size

  /** Holds the separator back, and gives the two sides. A vertex of the level with nothing beyond it is nearer. */
  function split({ start, neighbour }: Graph, names: Int32Array, part: Int32Array, cut: Cut): Int32Array[] {
    const { distance, level } = cut
    const farther = new Int32Array(part.length)
    let nearCount = 0
    let farCount = 0
    for (let k = 0; k < part.length; k++) {
      const v = part[k]
      let separates = false
      for (let at = start[v]; distance[v] === level && at < start[v + 1]; at++) {
        separates ||= distance[neighbour[at]] > level && held[names[neighbour[at]]] === 0
      }
      if (separates) {
        held[names[v]] = 1
        order[--free] = names[v]
      } else if (distance[v] > level) farther[farCount++] = v
      else part[nearCount++] = v
    }
    return [part.subarray(0, nearCount), farther.subarray(0, farCount)]
  }

  function dissect(graph: Graph, names: Int32Array): void {
    const distances = survey(graph)
    const parts: Int32Array[] = [names.map((_, v) => v)]
    for (let part = parts.pop(); part; part = parts.pop()) {
      if (part.length <= largestPart) continue
      const cut = bestCut(distances, part, counts)
      const isSurveyed = part.length === graph.size
      if (cut && (isSurveyed || cut.size ** 2 <= poorCut * part.length)) parts.push(...split(graph, names, part, cut))
      else if (!isSurveyed) {
        const partNames = part.map((v) => names[v])
        dissect(subgraph(graph, part, local), partNames)
      }
    }
  }

  const everyVertex = order.map((_, v) => v)
  if (whole.size > largestPart) dissect(whole, everyVertex)
  order.set(minimumDegree(whole, held))
  return order
}
