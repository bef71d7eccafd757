import { lazy, type Layout, type Toolkit } from "@leray/core"
import { massOf } from "../forms/mass.ts"
import type { Region } from "../integration.ts"
import { memo } from "../points/operands.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { nodalConvection } from "./convection.ts"
import { nodeGraph } from "./graph.ts"
import { nodalProducts } from "./products.ts"

/** The forms of a linear pair that are made from integrals stored for each pair of nodes. */
export function nodalToolkit(host: Host, outflow: readonly Region[]): NonNullable<Toolkit["nodal"]> {
  const { assembler, velocity, own } = host
  const graph = lazy(() => nodeGraph(assembler, velocity.nodes))
  const interpolant = memo((layout: Layout) => assembler.arena.vector(layout.size))
  return (options) => ({
    convection: (layout, form, { backflow }) =>
      nodalConvection({ assembler, velocity, layout: own(layout), form, outlets: backflow ? outflow : [] }, graph()),
    products: () => nodalProducts(host, graph(), options),
    load(layout, data, time, load) {
      layout.interpolate(data, time, interpolant(layout))
      massOf(assembler, own(layout), "consistent").set(interpolant(layout), 1, load)
    },
  })
}
