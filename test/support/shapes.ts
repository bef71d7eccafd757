// Boxes that are turned or bent into other domains.

import { boxMesh, cellCount, cellMap, lagrange, referenceCells } from "@leray/mesh"
import { boxSideNames } from "@leray/core"
import { Boundary, Domain, Flow } from "leray"

/** The image of the unit square or cube under a map. With `curved`, the cells are of second order. */
export function mapped(cells, map, { cubes = false, curved = false, periodic = [] } = {}) {
  const dimension = cells.length
  const mesh = boxMesh({
    lines: cells.map((count) => Array.from({ length: count + 1 }, (_, i) => i / count)),
    cut: cubes ? undefined : "diagonal",
    sides: cells.flatMap((_, axis) => boxSideNames[axis].map((name, end) => ({ name, axis, high: end === 1 }))),
  })
  const [block] = mesh.blocks
  const flat = cellMap(mesh, block)
  const nodes = lagrange(referenceCells[block.shape], 2).nodes.map((node) => node.point)
  const table = flat.tabulate(nodes)
  const place = new Float64Array(dimension)
  const second = Array.from({ length: cellCount(block) }, (_, cell) => {
    flat.moveTo(cell)
    return nodes.map((_node, q) => (flat.place(table, q, place, 0), map([...place])))
  })
  const vertices = Array.from({ length: mesh.points.length / dimension }, (_, k) => [
    ...mesh.points.subarray(k * dimension, (k + 1) * dimension),
  ])
  // The two ends of a closed axis become the same vertices.
  const key = (vertex) => vertex.map((s, axis) => (periodic.includes(axis) ? s % 1 : s)).join()
  const kept = [...new Map(vertices.map((vertex) => [key(vertex), vertex])).values()]
  const numbers = new Map(kept.map((vertex, k) => [key(vertex), k]))
  const open = Object.entries(mesh.sides).filter(
    ([side]) => !periodic.some((axis) => boxSideNames[axis].includes(side)),
  )
  return Domain.mesh({
    ...mesh,
    points: Float64Array.from(kept.flatMap(map)),
    sides: Object.fromEntries(open),
    blocks: [
      {
        shape: block.shape,
        vertices: block.vertices.map((vertex) => numbers.get(key(vertices[vertex]))),
        curved: curved ? Float64Array.from(second.flat(2)) : undefined,
      },
    ],
  })
}

/** A ring with the side `left` at r = 1 and `right` at r = 2; in 3D, of height 1. `skew` makes its cells uneven. */
export function annulus(count, { skew = 0, layers = 0, around = 6 * count, ...options } = {}) {
  const map = ([s, t, ...z]) => {
    const angle = 2 * Math.PI * t + skew * Math.sin(2 * Math.PI * t) * (1 + Math.sin(2 * (z[0] ?? 0)) / 2)
    return [(1 + s) * Math.cos(angle), (1 + s) * Math.sin(angle), ...z]
  }
  return mapped([count, around, ...(layers ? [layers] : [])], map, { curved: true, periodic: [1], ...options })
}

/** Couette flow in a ring: the inner side turns, and the outer one is a slip side with a friction of 3. */
export function couetteInRing(domain) {
  const velocity = ({ x, y }) => [-y, x].map((it) => it * (1 - 6 / (x * x + y * y)))
  const boundaries = { left: Boundary.velocity(velocity), right: Boundary.slip({ friction: 3 }) }
  return Flow.make({ domain, viscosity: 1, equations: "stokes", boundaries, exact: { velocity, pressure: 0 } })
}

/** The flow of a source in a ring, which leaves it at a given pressure. */
export function sourceInRing(domain) {
  const velocity = ({ x, y }) => [x, y].map((it) => it / (x * x + y * y))
  const pressure = ({ x, y }) => -0.5 / (x * x + y * y)
  const boundaries = { left: Boundary.velocity(velocity), right: Boundary.pressure(pressure) }
  return Flow.make({ domain, viscosity: 1, boundaries, exact: { velocity, pressure } })
}

/** Turns a vector by 30° round z and then, in 3D, by 20° round x; or back again. */
export function turn(vector, back = false) {
  const inPlane = (it, a, degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(((back ? -degrees : degrees) * Math.PI) / 180))
    return a + 1 < it.length ? it.with(a, cos * it[a] - sin * it[a + 1]).with(a + 1, sin * it[a] + cos * it[a + 1]) : it
  }
  return back ? inPlane(inPlane(vector, 1, 20), 0, 30) : inPlane(inPlane(vector, 0, 30), 1, 20)
}
