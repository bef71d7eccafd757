// The stream function along the boundary of a plane mesh: dψ = u·n ds, with the fluid on the left.

import { InputError } from "@leray/core"
import { integration, type Integration } from "../integration.ts"
import { nodesOnFacet, valueAt, type FieldShape, type Nodes } from "../nodes.ts"
import { facetRule } from "../quadrature.ts"

/** A loop whose net flux is more than this share of ∫ |u·n| round it holds a source. Less is the mesh's error. */
const sourceShare = 0.05

/** The closed curves that bound a mesh. */
export interface Loops {
  /** The nodes of each, in order. The outer one comes first, and starts at its lowest point, the leftmost of them. */
  readonly nodes: readonly (readonly number[])[]
  /** Sets ψ at those nodes, from zero at the start of each loop. */
  integrate(velocity: Float64Array, psi: Float64Array): void
}

/** Half an edge, from one node of a quadratic element to the next. */
interface Link {
  readonly from: number
  readonly to: number
  flux: number
}

/** The halves of the edges that only one cell has, with their rules. */
function halvesOf({ mesh, bases, ofCells, count, positions }: Nodes): { at: Integration; links: Link[] }[] {
  const uses = new Int32Array(count)
  for (const node of ofCells.flatMap((list) => [...list])) uses[node]++
  return bases.flatMap((basis, block) =>
    basis.cell.entities[1].flatMap((ends, facet) => {
      const perCell = basis.nodes.length
      const middle = nodesOnFacet(basis, facet).find((i) => basis.nodes[i].dimension === 1)!
      const all = new Int32Array(ofCells[block].length / perCell).map((_, cell) => cell)
      const cells = all.filter((cell) => uses[ofCells[block][cell * perCell + middle]] === 1)
      const whole = facetRule(basis.cell, facet, 6)
      return ends.map((end) => {
        const points = whole.points.map((point) => point.map((x, a) => (x + basis.nodes[end].point[a]) / 2))
        const at = integration(
          mesh,
          { block, facet, cells },
          { ...whole, points, weights: whole.weights.map((w) => w / 2) },
        )
        const links: Link[] = []
        at.forEachCell((cell) => {
          const [a, b] = [end, middle].map((i) => ofCells[block][cell * perCell + i])
          const [dx, dy] = [0, 1].map((axis) => positions[3 * b + axis] - positions[3 * a + axis])
          const forward = at.normals[0] * dy - at.normals[1] * dx > 0
          links.push({ from: forward ? a : b, to: forward ? b : a, flux: 0 })
        })
        return { at, links }
      })
    }),
  )
}

/** Finds the loops of a quadratic element's nodes, on the velocity's mesh without its periodicity. */
export function loopsOf(nodes: Nodes, velocity: FieldShape): Loops {
  const { positions, mesh } = nodes
  const halves = halvesOf(nodes).map((it) => ({
    ...it,
    shapes: it.at.traces(velocity.nodes.bases[it.at.region.block]),
  }))
  const lowestFirst = halves
    .flatMap(({ links }) => links)
    .toSorted(
      ({ from: a }, { from: b }) => positions[3 * a + 1] - positions[3 * b + 1] || positions[3 * a] - positions[3 * b],
    )
  const left = new Map(lowestFirst.map((link) => [link.from, link]))
  const loops: Link[][] = []
  for (const start of left.values()) {
    const loop: Link[] = []
    for (let link: Link | undefined = start; link; link = left.get(link.to)) {
      loop.push(link)
      left.delete(link.from)
    }
    loops.push(loop)
  }

  function measure(field: Float64Array): void {
    for (const { at, links, shapes } of halves) {
      at.forEachCell((cell, index) => {
        const along = (q: number, b: number): number =>
          at.normals[2 * q + b] * valueAt(velocity, field, at.region.block, cell, shapes.values, q, b)
        links[index].flux = at.weights.reduce((sum, weight, q) => sum + weight * (along(q, 0) + along(q, 1)), 0)
      })
    }
  }

  return {
    nodes: loops.map((loop) => loop.map((link) => link.from)),
    integrate(field, psi) {
      measure(field)
      // Round-off and the gaps between the nodes of a curved side are judged by the flux that such speeds could carry.
      const speed = field.reduce((most, it) => Math.max(most, Math.abs(it)), 0)
      for (const loop of loops) {
        const net = loop.reduce((sum, link) => sum + link.flux, 0)
        const gross = loop.reduce((sum, link) => sum + Math.abs(link.flux), 0)
        const extent = loop.reduce((sum, { from, to }) => {
          const length = Math.hypot(...[0, 1].map((axis) => positions[3 * to + axis] - positions[3 * from + axis]))
          return sum + length * (mesh.revolved ? 2 * Math.PI * positions[3 * from + 1] : 1)
        }, 0)
        if (loop !== loops[0] && Math.abs(net) > sourceShare * gross + 1e-6 * speed * extent) {
          const where = `the hole at [${[...positions.subarray(3 * loop[0].from, 3 * loop[0].from + 2)].join(", ")}]`
          const flux = Number(Math.abs(net).toPrecision(3))
          throw new InputError({
            message: `The flow has no stream function: a net flux of ${flux} crosses ${where}. Use the vorticity instead.`,
          })
        }
        let level = 0
        for (const { from, flux } of loop) {
          psi[from] = level / (mesh.revolved ? 2 * Math.PI : 1)
          level += flux === 0 ? 0 : flux - (net * Math.abs(flux)) / gross
        }
      }
    },
  }
}
