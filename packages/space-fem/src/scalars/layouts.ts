// The layouts of scalars. They have the velocity's element or, if that is non-conforming, the linear one.

import { lazy, type Sampler, type ScalarLayout, type ScalarProblem } from "@leray/core"
import type { Constraints } from "../boundary/constraints.ts"
import { sideLoad } from "../boundary/sides.ts"
import { isContinuous } from "../elements/element.ts"
import { linear } from "../elements/lagrange.ts"
import { nodesOnSide, numberNodes, type Nodes } from "../nodes.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { fluxMeters } from "./flux.ts"

/** Where two sides with given values meet, the node takes their mean. */
function constraintsOf(nodes: Nodes, { conditions }: ScalarProblem): Constraints {
  const given = new Map<number, Sampler[]>()
  for (const [side, regions] of Object.entries(nodes.mesh.sides)) {
    const { kind, data } = conditions[side]
    if (kind !== "value") continue
    for (const node of nodesOnSide(nodes, regions)) given.set(node, [...(given.get(node) ?? []), data])
  }
  const sorted = [...given].toSorted(([a], [b]) => a - b)
  return {
    entries: Int32Array.from(sorted, ([node]) => node),
    data: sorted.map(([, all]) => (all.length === 1 ? all[0] : undefined)),
    junctions: sorted
      .filter(([, all]) => all.length > 1)
      .map(([node, all]) => ({ node, parts: all.map((data) => ({ data, columns: [[1 / all.length]] })) })),
  }
}

/** For each node of the velocity, the nodes of a scalar whose mean it takes: itself, or the vertices of its facet. */
function sourcesOf(velocity: Nodes, nodes: Nodes): number[][] {
  const sources = Array.from({ length: velocity.count }, (_, node) => [node])
  if (nodes === velocity) return sources
  velocity.bases.forEach(({ cell, nodes: own }, block) => {
    velocity.ofCells[block].forEach((node, at) => {
      const { dimension, entity } = own[at % own.length]
      const first = Math.floor(at / own.length) * cell.vertices.length
      sources[node] = cell.entities[dimension][entity].map((vertex) => nodes.ofCells[block][first + vertex])
    })
  })
  return sources
}

/** The layout of each scalar of the problem, by name. */
export function scalarLayouts(host: Host, mass: "consistent" | "lumped" | undefined): Record<string, ScalarLayout> {
  const { problem, velocity } = host
  if (problem.scalars.length === 0) return {}
  const nodes = isContinuous(velocity.nodes.bases[0]) ? velocity.nodes : numberNodes(velocity.nodes.mesh, linear)
  const shape = { nodes, components: 1 }
  const sources = lazy(() => sourcesOf(velocity.nodes, nodes))
  const { positions } = nodes

  const map: ScalarLayout["map"] = (field, law, out) => {
    for (let i = 0; i < nodes.count; i++) {
      out[i] = law(field[i], positions[3 * i], positions[3 * i + 1], positions[3 * i + 2])
    }
  }

  const addAlong: ScalarLayout["addAlong"] = (direction, field, reference, out) => {
    const all = sources()
    for (let node = 0, entry = 0; node < all.length; node++) {
      let sum = 0
      for (let k = 0; k < all[node].length; k++) sum += field[all[node][k]] - reference
      for (let c = 0; c < direction.length; c++) out[entry++] += (direction[c] * sum) / all[node].length
    }
  }

  const layouts = problem.scalars.map((scalar) => {
    const constraints = constraintsOf(nodes, scalar)
    const fluxOn = (side: string): Sampler | undefined => {
      const { kind, data } = scalar.conditions[side]
      return kind === "flux" && data.constant?.[0] !== 0 ? data : undefined
    }
    const addOutflow = sideLoad(shape, fluxOn)
    const layout = host.addLayout({
      name: `scalar ${scalar.name}`,
      shape,
      constraints,
      floating: constraints.entries.length === 0,
      mass,
      addSideLoad: addOutflow && ((time, scale, load) => addOutflow(time, -scale, load)),
    })
    return [scalar.name, Object.assign(layout, { map, addAlong, fluxFromResidual: fluxMeters(nodes, scalar) })] as const
  })
  return Object.fromEntries(layouts)
}
