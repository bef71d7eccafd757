import { Plugin, firstThatFits, type Rules, type SpacePlugin } from "@leray/core"
import { Convection, Viscosity } from "@leray/operators"
import { cholesky } from "@leray/poisson-direct"
import { bicgstab } from "@leray/poisson-krylov"
import { discretize } from "./discretize.ts"
import type { ElementPair } from "./elements/element.ts"
import { linear, quadratic } from "./elements/lagrange.ts"
import { meshOf, meshRefusal, type Cells } from "./meshing.ts"

/** A finite element space. Besides matrices and weak forms, it provides `Extra`. */
export type FemSpace<Extra extends string = never> = SpacePlugin<
  Rules<"sparse" | "weak-forms" | Extra, never, never, never>
>

interface Definition<Extra extends string> extends ElementPair {
  readonly name: string
  readonly summary: string
  readonly source?: string
  readonly cells: Cells
  readonly order: number
  readonly provides?: readonly Extra[]
}

function space<const Extra extends string = never>(definition: Definition<Extra>): FemSpace<NoInfer<Extra>> {
  const { name, summary, source, cells, order, provides = [] } = definition
  return Plugin.space({
    id: `Fem.${name}`,
    package: "@leray/space-fem",
    name,
    summary,
    source,
    traits: { order, convection: "linearized" },
    provides: ["sparse", "weak-forms", ...provides],
    refuses: ({ domain }) => meshRefusal(domain, cells, name),
    defaults: [
      { terms: Convection.skew() },
      { terms: Viscosity.laplacian() },
      { slot: "poisson", solver: cholesky() },
      { slot: "mass", solver: cholesky() },
      { slot: "momentum", solver: firstThatFits(cholesky(), bicgstab()) },
    ],
    build: (context) => discretize(context, meshOf(context.problem.domain, cells), definition),
  })
}

const taylorHood = {
  velocity: quadratic,
  pressure: linear,
  order: 3,
  provides: ["stable-pressure"],
  source: "Taylor and Hood (1973)",
} as const
const bothLinear = { velocity: linear, pressure: linear, order: 2 }
const bothQuadratic = { velocity: quadratic, pressure: quadratic, order: 3 }

/** Finite element spaces, in 2D and 3D. Pairs of equal order are not inf-sup stable. */
export const Fem = {
  /** Quadratic velocity and linear pressure on triangles or tetrahedra. */
  p2p1: (): FemSpace<"stable-pressure"> =>
    space({ ...taylorHood, name: "p2p1", cells: "simplices", summary: "P2 velocity and P1 pressure." }),

  /** Linear velocity and pressure on triangles or tetrahedra. */
  p1p1: (): FemSpace =>
    space({ ...bothLinear, name: "p1p1", cells: "simplices", summary: "P1 velocity and pressure." }),

  /** Quadratic velocity and pressure on triangles or tetrahedra. */
  p2p2: (): FemSpace =>
    space({ ...bothQuadratic, name: "p2p2", cells: "simplices", summary: "P2 velocity and pressure." }),

  /** Biquadratic velocity and bilinear pressure on quadrilaterals, and their like on hexahedra. */
  q2q1: (): FemSpace<"stable-pressure"> =>
    space({ ...taylorHood, name: "q2q1", cells: "cubes", summary: "Q2 velocity and Q1 pressure." }),

  /** Bilinear velocity and pressure on quadrilaterals, and their like on hexahedra. */
  q1q1: (): FemSpace => space({ ...bothLinear, name: "q1q1", cells: "cubes", summary: "Q1 velocity and pressure." }),

  /** Biquadratic velocity and pressure on quadrilaterals, and their like on hexahedra. */
  q2q2: (): FemSpace => space({ ...bothQuadratic, name: "q2q2", cells: "cubes", summary: "Q2 velocity and pressure." }),
}
