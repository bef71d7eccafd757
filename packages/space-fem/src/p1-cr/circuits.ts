// A basis of the solenoidal fluxes through the free edges, for any topology.
//
// Fluid that circles a vertex has the flux ψ_b − ψ_a through an edge from a to b. No more may cross an edge of a closed
// side, so its ends share their ψ: a hole, or the wall between two outlets, has one unknown. What is then still missing
// goes round a periodic direction, or from one open loop of the boundary to another. The edges that lie in neither a
// spanning tree of the cells nor one of the vertices close exactly those circuits.

import { outside, type Edges } from "./edges.ts"

/** A spanning tree of the cells, through free edges. Its root is the outside if a side is open. */
export interface CellTree {
  /** The cells, each after its parent. */
  readonly order: Int32Array
  /** For each cell, the place in `Edges.ofCells` of its edge to its parent; or −1 for a root. */
  readonly exits: Int32Array
  readonly parents: Int32Array
}

/** Grows the tree breadth first, so that its paths are short. */
export function cellTree({ ofCells, cells, signs, free, areas }: Edges): CellTree {
  const unseen = -2
  const order = new Int32Array(areas.length)
  const exits = new Int32Array(areas.length).fill(unseen)
  const parents = new Int32Array(areas.length).fill(outside)
  const beyond = (at: number): number => cells[2 * ofCells[at] + (signs[at] > 0 ? 1 : 0)]
  let found = 0

  function reach(cell: number, exit: number): void {
    if (exits[cell] !== unseen) return
    order[found++] = cell
    exits[cell] = exit
    if (exit >= 0) parents[cell] = beyond(exit)
  }

  ofCells.forEach((edge, at) => free[edge] && beyond(at) === outside && reach(Math.floor(at / 3), at))
  for (let next = 0, root = 0; next < order.length; next++) {
    while (found === next) reach(root++, -1)
    for (let at = 3 * order[next]; at < 3 * order[next] + 3; at++) {
      if (beyond(at) !== outside) reach(beyond(at), ofCells.indexOf(ofCells[at], 3 * beyond(at)))
    }
  }
  return { order, exits, parents }
}

/** Sets of vertices. `join` tells whether two sets have become one. */
function disjointSets(count: number) {
  const leaders = new Int32Array(count).map((_, vertex) => vertex)
  function find(vertex: number): number {
    let at = vertex
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]]
    return at
  }
  function join(a: number, b: number): boolean {
    const [first, second] = [find(a), find(b)]
    leaders[Math.max(first, second)] = Math.min(first, second)
    return first !== second
  }
  return { find, join }
}

/** The basis, as a matrix R from unknowns to fluxes. The unknowns are the vertices, and then the further circuits. */
export interface Circuits {
  readonly count: number
  /** The vertices that are no unknowns, ascending: those that share another's ψ, and one that fixes its level. */
  readonly idle: Int32Array
  /** Visits the row of an edge. */
  row(edge: number, add: (unknown: number, flux: number) => void): void
}

/** Finds the basis. */
export function circuitsOf(edges: Edges, tree: CellTree, vertices: number): Circuits {
  const { ends, cells, free, ofCells, signs } = edges
  const sets = disjointSets(vertices)
  free.forEach((isFree, edge) => isFree || sets.join(ends[2 * edge], ends[2 * edge + 1]))
  const leaders = new Int32Array(vertices).map((_, vertex) => sets.find(vertex))

  const inTree = new Uint8Array(edges.count)
  for (const exit of tree.exits) if (exit >= 0) inTree[ofCells[exit]] = 1
  const closing = Int32Array.from(free.keys()).filter(
    (edge) => free[edge] && !inTree[edge] && !sets.join(ends[2 * edge], ends[2 * edge + 1]),
  )

  // Fluid crosses the edge, goes up the tree from the cell on its right, and comes down to the one on its left.
  const further = Array.from(closing, (edge) => {
    const fluxes = new Map([[edge, 1]])
    for (const side of [0, 1]) {
      for (let cell = cells[2 * edge + side]; cell !== outside && tree.exits[cell] >= 0; cell = tree.parents[cell]) {
        const exit = tree.exits[cell]
        fluxes.set(ofCells[exit], (fluxes.get(ofCells[exit]) ?? 0) + (2 * side - 1) * signs[exit])
      }
    }
    return fluxes
  })

  return {
    count: vertices + further.length,
    idle: Int32Array.from(leaders.keys()).filter((at) => leaders[at] !== at || sets.find(at) === at),
    row(edge, add) {
      const [a, b] = [leaders[ends[2 * edge]], leaders[ends[2 * edge + 1]]]
      if (a !== b) {
        add(a, -1)
        add(b, 1)
      }
      further.forEach((fluxes, k) => fluxes.get(edge) && add(vertices + k, fluxes.get(edge)!))
    },
  }
}
