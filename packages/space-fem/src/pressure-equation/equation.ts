import { CompositionError, Input, isOpen, lazy } from "@leray/core"
import type { Layout, PressureEquation, PressureEquationOptions, Problem } from "@leray/core"
import { pressureConstraints } from "../boundary/constraints.ts"
import type { Freedom } from "../boundary/freedom.ts"
import { isContinuous } from "../elements/element.ts"
import { linear, quadratic } from "../elements/lagrange.ts"
import type { Assembler } from "../forms/assembler.ts"
import { integralForm, type FemLayout } from "../forms/integrals.ts"
import { wholeMesh } from "../integration.ts"
import type { LayoutParts } from "../layout.ts"
import { nodesOnSide, numberNodes, type Nodes } from "../nodes.ts"
import { cellShare, wallShare } from "./load.ts"
import { outletValues, type Outlet } from "./outlets.ts"

/** The space that pressure equations, and further parts of a space, are built on. */
export interface Host {
  readonly assembler: Assembler
  readonly problem: Problem
  readonly velocity: FemLayout & Freedom
  readonly pressure: FemLayout
  /** The layout, as one of the space's own. */
  own(layout: Layout): FemLayout
  /** Makes a further layout of the space. */
  addLayout(parts: LayoutParts): FemLayout
}

const fields = {
  degree: Input.optional(Input.oneOf(1, 2)),
  convection: Input.optional(Input.oneOf("advective", "divergence", "skew")),
  backflow: Input.optional(Input.flag),
  velocity: Input.optional(Input.record("a layout")),
  convected: Input.optional(Input.record("a layout")),
}

function nodesOf({ pressure }: Host, degree: PressureEquationOptions["degree"]): Nodes {
  if (degree) return numberNodes(pressure.nodes.mesh, degree === 1 ? linear : quadratic)
  if (isContinuous(pressure.nodes.bases[0])) return pressure.nodes
  throw new CompositionError({ message: "The pressure of this space is not continuous. Give its equation a degree." })
}

/** A layout that is fixed on all the open sides, its Laplacian, and the nodes that have a given pressure. */
function operatorOf(host: Host, open: readonly Outlet[], degree: PressureEquationOptions["degree"]) {
  const nodes = nodesOf(host, degree)
  const shape = { nodes, components: 1 }
  const regions = open.map(({ region }) => region)
  const entries = Int32Array.from(nodesOnSide(nodes, regions)).sort()
  const layout = host.addLayout({
    name: degree ? `pressure of degree ${degree}` : "consistent pressure",
    shape,
    constraints: { entries, data: Array.from(entries, () => undefined) },
    floating: open.length === 0,
  })
  const laplacian = integralForm(host.assembler, layout, layout, [{ test: "gradient", trial: "gradient" }])
  return { layout, laplacian, given: pressureConstraints(shape, host.problem) }
}

/** Gives the function that builds pressure equations. Those of one degree share their layout and their matrix. */
export function pressureEquations(host: Host): (options: PressureEquationOptions) => PressureEquation {
  const { assembler, problem } = host
  const facets = Object.entries(assembler.mesh.sides).flatMap(([side, regions]) =>
    regions.map((region) => ({ region, condition: problem.conditions[side] })),
  )
  const open = facets.filter(({ condition }) => isOpen(condition))
  const closed = facets.filter(({ condition }) => !isOpen(condition))
  const outlets = open.filter(({ condition }) => condition.kind !== "pressure")
  const operators = ([undefined, 1, 2] as const).map((degree) => lazy(() => operatorOf(host, open, degree)))

  return (options) => {
    Input.checkOptions("toolkit.pressureEquation", fields, options)
    const { layout, laplacian, given } = operators[options.degree ?? 0]()
    const { nodes } = layout
    const { convection } = options
    const velocity = host.own(options.velocity ?? host.velocity)
    const parts = { problem, nodes, velocity, convected: host.own(options.convected ?? velocity), convection }
    const shares = [
      ...wholeMesh(assembler.mesh).map((region) => cellShare(parts, region)),
      ...closed.map(({ region }) => wallShare(parts, region)),
    ]
    const backflow = convection !== undefined && options.backflow === true
    const setOutlets = outlets.length > 0 ? outletValues(assembler.arena, parts, outlets, backflow) : undefined
    return {
      layout,
      laplacian,
      load(sources, load) {
        load.fill(0)
        for (const add of shares) add(sources, load)
      },
      constrain(sources, field) {
        setOutlets?.(sources, field)
        given.entries.forEach((node, k) => (field[node] = nodes.sample(given.data[k]!, node, sources.time)[0]))
      },
    }
  }
}
