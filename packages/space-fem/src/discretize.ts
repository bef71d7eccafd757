import { Input, isOpen, type Discretization, type SpaceContext } from "@leray/core"
import type { FacetGroup, Mesh } from "@leray/mesh"
import { balanced } from "./boundary/balance.ts"
import { pressureConstraints, velocityConstraints } from "./boundary/constraints.ts"
import { fluxMeter, forceMeter } from "./boundary/measures.ts"
import type { ElementPair } from "./elements/element.ts"
import { makeAssembler } from "./forms/assembler.ts"
import { integralForm } from "./forms/integrals.ts"
import { structuresOf } from "./forms/structure.ts"
import { femModule } from "./generated/fem.ts"
import { makeLayout } from "./layout.ts"
import { lazy, numberNodes } from "./nodes.ts"
import { geometryOf, makeView } from "./reader.ts"
import { gridScales, inverseSpacings, nodeVolumes, volumeOf } from "./scales.ts"
import { makeToolkit, ownLayout } from "./toolkit.ts"

/** Makes something for a side when it is first wanted. */
function bySide<T>({ sides }: Mesh, make: (facets: readonly FacetGroup[]) => T): (side: string) => T {
  const made = new Map(Object.entries(sides).map(([side, facets]) => [side, lazy(() => make(facets))]))
  return (side) => {
    if (!made.has(side)) Input.check("The side", Input.oneOf(...made.keys()), side)
    return made.get(side)!()
  }
}

/** A pair of elements on a mesh, with the boundary conditions of a problem. */
export function discretize(context: SpaceContext, mesh: Mesh, elements: ElementPair): Discretization {
  const { arena, vectors, problem } = context
  const { dimension } = mesh
  const facetsOf = (kind: string): FacetGroup[] =>
    Object.entries(mesh.sides).flatMap(([side, facets]) => (problem.conditions[side].kind === kind ? facets : []))
  const closed = !Object.values(problem.conditions).some(isOpen)

  const nodes = numberNodes(mesh, elements.velocity)
  const pressureNodes = elements.pressure === elements.velocity ? nodes : numberNodes(mesh, elements.pressure)
  const vector = { nodes, components: dimension }
  const scalar = { nodes: pressureNodes, components: 1 }
  const assembler = makeAssembler(context, mesh)
  const view = makeView(mesh, nodes.bases[0].degree)

  const given = velocityConstraints(vector, problem)
  const velocity = makeLayout(assembler, view, {
    name: "velocity",
    shape: vector,
    constraints: closed ? balanced(given, vector, problem) : given,
    floating: given.entries.length === 0,
  })
  const pressure = makeLayout(assembler, view, {
    name: "pressure",
    shape: scalar,
    constraints: pressureConstraints(scalar, problem),
    floating: closed,
  })

  const divergence = integralForm(assembler, pressure, velocity, [{ test: "value", trial: "divergence" }])
  // −(p, ∇·v) is (∇p, v) − ∮ p v·n. Outflow sides keep that traction; pressure sides get it back.
  const gradient = integralForm(assembler, velocity, pressure, [
    { test: "divergence", trial: "value", weight: -1 },
    { test: "normal", trial: "value", regions: facetsOf("pressure") },
  ])

  const { largestSum } = arena.kernels(femModule)
  const inverses = arena.vector(velocity.size)
  inverses.set(inverseSpacings(nodes))
  const speeds = { speed: 0, courant: 0 }
  const tested = arena.vector(pressure.size)
  const perVolume = arena.vector(pressure.size)
  perVolume.set(nodeVolumes(pressureNodes).map((volume, node) => (pressure.unknownOf[node] < 0 ? 0 : 1 / volume)))
  const flux = bySide(mesh, (facets) => fluxMeter(vector, facets))
  const force = bySide(mesh, (facets) => forceMeter(vector, scalar, problem.viscosity, facets))
  const geometry = lazy(() => geometryOf(view))

  return {
    volume: volumeOf(mesh),
    get geometry() {
      return geometry()
    },
    scales: gridScales(nodes, inverses),
    toolkit: makeToolkit(assembler, velocity, pressure, facetsOf("outflow")),
    velocity,
    pressure,
    gradient,
    divergence,
    exactProjection: false,
    structures: (layout, forms) => structuresOf(assembler, ownLayout([velocity, pressure], layout), forms),
    speeds(u) {
      speeds.speed = vectors.maxAbs(u)
      speeds.courant = largestSum(u.byteOffset, inverses.byteOffset, nodes.count, dimension)
      return speeds
    },
    maxDivergence(u) {
      divergence.set(u, 1, tested)
      vectors.multiply(tested, tested, perVolume)
      return vectors.maxAbs(tested)
    },
    flux: (side, u) => flux(side)(u),
    force: (side, u, p) => force(side)(u, p),
  }
}
