import { Input, isOpen, lazy, type Discretization, type SpaceContext } from "@leray/core"
import { referenceCells, type FacetGroup, type Mesh } from "@leray/mesh"
import { balanced } from "./boundary/balance.ts"
import { pressureConstraints, velocityConstraints } from "./boundary/constraints.ts"
import { residualForces } from "./boundary/force.ts"
import { fluxMeter, forceMeter } from "./boundary/measures.ts"
import { makeSides, tractionLoad } from "./boundary/sides.ts"
import { quadratureValuesOf } from "./characteristics/values.ts"
import { isContinuous, type ElementPair } from "./elements/element.ts"
import { makeAssembler } from "./forms/assembler.ts"
import { divergenceAndGradient, withGivenPressure } from "./forms/divergence.ts"
import { offDiagonalOf } from "./forms/off-diagonal.ts"
import { structuresOf } from "./forms/structure.ts"
import { femModule } from "./generated/fem.ts"
import type { FemMesh } from "./integration.ts"
import { makeLayout } from "./layout.ts"
import { nodalToolkit } from "./nodal/toolkit.ts"
import { numberNodes } from "./nodes.ts"
import { pointToolkit } from "./points/forms.ts"
import { pressureEquations, type Host } from "./pressure-equation/equation.ts"
import { geometryOf, makeView } from "./reader.ts"
import { scalarLayouts } from "./scalars/layouts.ts"
import { gridScales, inverseSpacings, nodeVolumes, volumeOf } from "./scales.ts"
import { slidingParts } from "./sliding.ts"
import { makeToolkit, ownLayout } from "./toolkit.ts"

/** Makes something for a side when it is first wanted. */
function bySide<T>({ sides }: Mesh, make: (facets: readonly FacetGroup[]) => T): (side: string) => T {
  const made = new Map(Object.entries(sides).map(([side, facets]) => [side, lazy(() => make(facets))]))
  return (side) => {
    if (!made.has(side)) Input.check("The side", Input.oneOf(...made.keys()), side)
    return made.get(side)!()
  }
}

/** A pair of elements on a mesh, with the boundary conditions of a problem. `extend` adds to it, or overrides. */
export function discretize(
  context: SpaceContext,
  cells: Mesh,
  elements: ElementPair,
  extend?: (host: Host) => Partial<Discretization>,
): Discretization {
  const { arena, vectors, problem } = context
  const basis = elements.velocity(referenceCells[cells.blocks[0].shape])
  const mesh: FemMesh = { ...cells, split: basis.pieces !== undefined, revolved: problem.flow.axisymmetric }
  const lumped = elements.mass === "lumped"
  const { dimension } = mesh
  const closed = !Object.values(problem.conditions).some(isOpen)

  const nodes = numberNodes(mesh, elements.velocity)
  const ownNodes = elements.pressure === elements.velocity ? nodes : numberNodes(mesh, elements.pressure)
  const broken = isContinuous(ownNodes.bases[0]) ? undefined : withGivenPressure(ownNodes, problem)
  const pressureNodes = broken?.nodes ?? ownNodes
  const vector = { nodes, components: dimension }
  const scalar = { nodes: pressureNodes, components: 1 }
  const assembler = makeAssembler(context, mesh)
  const view = makeView(mesh, [...nodes.bases, ...pressureNodes.bases])

  const given = velocityConstraints(vector, problem)
  const velocity = makeLayout(assembler, view, {
    name: "velocity",
    shape: vector,
    constraints: closed && problem.equations !== "transport" ? balanced(given, vector, problem) : given,
    floating: given.entries.length === 0 && !given.frames?.length,
    addSideLoad: tractionLoad(vector, problem),
    mass: elements.mass,
  })
  const pressure = makeLayout(assembler, view, {
    name: "pressure",
    shape: scalar,
    constraints: broken?.constraints ?? pressureConstraints(scalar, problem),
    floating: closed,
  })

  const sides = makeSides(assembler, velocity, problem)
  const sealed = sides.bends.filter(({ kind }) => kind === "slip")
  const { divergence, gradient } = divergenceAndGradient(assembler, [velocity, pressure], problem, sealed)
  const algebraic = { divergence, gradient, lumped, spuriousModes: elements.spuriousModes === true }

  const layouts = [velocity, pressure]
  const host: Host = {
    assembler,
    problem,
    velocity,
    pressure,
    own: (layout) => ownLayout(layouts, layout),
    addLayout(parts) {
      layouts.push(makeLayout(assembler, view, parts))
      return layouts.at(-1)!
    },
  }
  const pressureEquation = pressureEquations(host)
  const atPoints = pointToolkit({ ...host, domain: problem.domain })

  const conforming = isContinuous(basis) && {
    quadratureValues: lazy(() => quadratureValuesOf(vector, pressureNodes, problem)),
    slidingVelocity: lazy(() => {
      layouts.push(makeLayout(assembler, view, slidingParts(vector, problem, elements)))
      return layouts.at(-1)!
    }),
  }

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
    scales: gridScales(nodes, inverses, lumped),
    toolkit: {
      ...makeToolkit(assembler, host, sides, algebraic, atPoints),
      ...conforming,
      pressureEquation,
      nodal: ownNodes === nodes && basis.degree === 1 ? nodalToolkit(host, sides.facets("outflow")) : undefined,
    },
    velocity,
    pressure,
    scalars: scalarLayouts(host, elements.mass),
    gradient,
    divergence,
    exactProjection: lumped && broken !== undefined,
    divergenceBound: isContinuous(basis) ? 1 : dimension,
    structures: (layout, forms) => structuresOf(assembler, ownLayout(layouts, layout), forms),
    offDiagonal: (row, column, forms) =>
      offDiagonalOf(assembler, ownLayout(layouts, row), ownLayout(layouts, column), forms),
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
    force: (side, u, p) => force(side)(u, p).map((part, axis) => (mesh.revolved && axis === 1 ? 0 : part)),
    forceFromResidual: residualForces(assembler, [velocity, pressure], sides),
    ...extend?.(host),
  }
}
