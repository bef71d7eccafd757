// Approximate minimum degree (Amestoy, Davis and Duff 1996). An eliminated vertex becomes an *element*, which stands
// for the clique of its neighbours. Vertices with equal neighbours merge into one *variable* of greater weight.

import { Buckets } from "./buckets.ts"
import type { Graph } from "./graph.ts"

/** The vertices in an order of elimination with little fill. Those marked in `held` count as neighbours but are left out. */
export function minimumDegree(graph: Graph, held: Uint8Array = new Uint8Array(graph.size)): Int32Array {
  const { size } = graph
  const integers = (value: number): Int32Array => new Int32Array(size).fill(value)

  // A variable lists its elements and then its variables; an element lists its variables.
  let lists = new Int32Array(2 * graph.neighbour.length + size)
  lists.set(graph.neighbour)
  let top = graph.neighbour.length
  const start = graph.start.slice(0, size)
  const end = graph.start.slice(1)
  const elementsEnd = start.slice()

  /** The vertices that a variable stands for; 0 once it is merged or eliminated. */
  const weight = integers(1)
  const nextMerged = integers(-1)
  const lastMerged = integers(0).map((_, v) => v)
  const degree = end.map((last, v) => last - start[v])
  /** The weight of an element's variables; 0 once another element has absorbed it. */
  const extent = integers(0)
  /** The part of that weight which lies outside the pivot's element. */
  const outside = integers(0)
  /** The last pivot whose element held this variable, or met this element. */
  const metBy = integers(-1)
  const hash = integers(0)
  const firstWithHash = integers(-1)
  const nextWithHash = integers(-1)
  const listedIn = integers(-1)
  let comparisons = 0

  const queue = new Buckets(size, size)
  const order = integers(0)
  let eliminated = 0

  function eliminate(variable: number): void {
    for (let v = variable; v >= 0; v = nextMerged[v]) order[eliminated++] = v
    weight[variable] = 0
  }

  function collect(pivot: number, from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const v = lists[at]
      if (weight[v] === 0 || metBy[v] === pivot) continue
      metBy[v] = pivot
      extent[pivot] += weight[v]
      lists[top++] = v
      queue.remove(v)
    }
  }

  /** Turns the pivot into the element of all its neighbours. It absorbs the elements that it was in. */
  function formElement(pivot: number): void {
    if (top + size > lists.length) {
      const larger = new Int32Array(2 * lists.length)
      larger.set(lists)
      lists = larger
    }
    const first = top
    for (let at = start[pivot]; at < elementsEnd[pivot]; at++) {
      const element = lists[at]
      if (extent[element] > 0) collect(pivot, start[element], end[element])
      extent[element] = 0
    }
    collect(pivot, elementsEnd[pivot], end[pivot])
    start[pivot] = first
    end[pivot] = top
  }

  /** |Lₑ \ Lₚ| for every element e that meets the pivot's (Algorithm 2). */
  function measureOutside(pivot: number): void {
    for (let member = start[pivot]; member < end[pivot]; member++) {
      const v = lists[member]
      for (let at = start[v]; at < elementsEnd[v]; at++) {
        const element = lists[at]
        outside[element] = (metBy[element] === pivot ? outside[element] : extent[element]) - weight[v]
        metBy[element] = pivot
      }
    }
  }

  /** Puts the pivot's element in place of all that it covers in v's list, and bounds v's degree outside it. */
  function prune(pivot: number, v: number): void {
    let kept = start[v]
    let reach = 0
    let sum = 0
    for (let at = kept; at < elementsEnd[v]; at++) {
      const element = lists[at]
      if (outside[element] <= 0) {
        extent[element] = 0
        continue
      }
      reach += outside[element]
      sum = (sum + element) | 0
      lists[kept++] = element
    }
    const firstVariable = kept
    for (let at = elementsEnd[v]; at < end[v]; at++) {
      const other = lists[at]
      if (weight[other] === 0 || metBy[other] === pivot) continue
      reach += weight[other]
      sum = (sum + other) | 0
      lists[kept++] = other
    }
    if (reach === 0 && held[v] === 0) {
      // Its neighbours are the pivot's, so it can go at once, with no more fill.
      extent[pivot] -= weight[v]
      return eliminate(v)
    }
    // There is room: the list has lost the pivot, or an element that the pivot absorbed.
    lists[kept] = lists[firstVariable]
    lists[firstVariable] = lists[start[v]]
    lists[start[v]] = pivot
    elementsEnd[v] = firstVariable + 1
    end[v] = kept + 1
    degree[v] = Math.min(degree[v], reach)
    hash[v] = (sum & 0x3fffffff) % size
    nextWithHash[v] = firstWithHash[hash[v]]
    firstWithHash[hash[v]] = v
  }

  /** Whether `other` has the list of v, which is marked in `listedIn`. */
  function isTwin(v: number, other: number): boolean {
    if (weight[other] === 0 || held[other] !== held[v] || end[other] - start[other] !== end[v] - start[v]) return false
    for (let at = start[other]; at < end[other]; at++) {
      if (listedIn[lists[at]] !== comparisons) return false
    }
    return true
  }

  function mergeTwins(bucket: number): void {
    for (let v = firstWithHash[bucket]; v >= 0 && nextWithHash[v] >= 0; v = nextWithHash[v]) {
      if (weight[v] === 0) continue
      comparisons++
      for (let at = start[v]; at < end[v]; at++) listedIn[lists[at]] = comparisons
      for (let other = nextWithHash[v]; other >= 0; other = nextWithHash[other]) {
        if (!isTwin(v, other)) continue
        weight[v] += weight[other]
        weight[other] = 0
        nextMerged[lastMerged[v]] = other
        lastMerged[v] = lastMerged[other]
      }
    }
    firstWithHash[bucket] = -1
  }

  /** Gives the element's variables their new degrees (equation 4), and drops those that are gone. */
  function requeue(pivot: number): void {
    top = start[pivot]
    for (let member = top; member < end[pivot]; member++) {
      const v = lists[member]
      if (weight[v] === 0) continue
      degree[v] = Math.min(degree[v] + extent[pivot], size - eliminated) - weight[v]
      if (held[v] === 0) queue.insert(v, degree[v])
      lists[top++] = v
    }
    end[pivot] = top
  }

  function step(pivot: number): void {
    eliminate(pivot)
    formElement(pivot)
    measureOutside(pivot)
    for (let member = start[pivot]; member < end[pivot]; member++) prune(pivot, lists[member])
    for (let member = start[pivot]; member < end[pivot]; member++) mergeTwins(hash[lists[member]])
    requeue(pivot)
  }

  for (let v = 0; v < size; v++) {
    if (held[v] === 0) queue.insert(v, degree[v])
  }
  for (let pivot = queue.take(); pivot >= 0; pivot = queue.take()) step(pivot)
  return order.subarray(0, eliminated)
}
