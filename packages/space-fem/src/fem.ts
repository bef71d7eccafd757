import { Input, InputError, Plugin, type Domain, type Rules, type SpacePlugin } from "@leray/core"
import { referenceCells } from "@leray/mesh"
import { Convection, Viscosity } from "@leray/operators"
import { discretize } from "./discretize.ts"
import { meshOf, meshRefusal, type Cells } from "./meshing.ts"
import { p1CrouzeixRaviart } from "./p1-cr/space.ts"
import { pairs, type Definition } from "./pairs.ts"
import { scalarSpace } from "./scalars/spaces.ts"
import { sizeOf } from "./size.ts"
import { defaultParts } from "./solvers.ts"

/** A finite element space. Besides matrices and weak forms, it provides `Extra`. */
export type FemSpace<Extra extends string = never> = SpacePlugin<
  Rules<"sparse" | "weak-forms" | "traction" | "friction" | "scalars" | Extra, never, never, never>
>

type Mass = "consistent" | "lumped"

/** The options of a finite element space. */
export interface FemOptions<Kind extends Mass = Mass> {
  /**
   * The velocity's mass matrix. The default is `"lumped"` on the non-conforming spaces and `"consistent"` on the
   * others. A lumped mass is diagonal, and makes the projection of a discontinuous pressure exact.
   */
  readonly mass?: Kind | undefined
}

/** A mesh with cells of a mixing space's own kind may have the other kind too. */
function cellsOf({ cells, mixes }: Definition, domain: Domain): Cells {
  if (!mixes || domain.kind === "box") return cells
  const hasOwn = domain.mesh.blocks.some(({ shape }) => referenceCells[shape].simplex === (cells === "simplices"))
  return hasOwn ? "any" : cells
}

/** What a space provides, given what its pair does. */
type Provided<Extra extends string, Kind> =
  Extra | ("continuous-pressure" extends Extra ? never : [Kind] extends ["lumped"] ? "exact-projection" : never)

function space<Extra extends string, Usual extends Mass = "consistent">(
  id: keyof typeof pairs,
  definition: Definition<Extra> & { readonly mass?: Usual },
) {
  const { name, summary, source, order, provides } = definition
  const has = (capability: string): boolean => provides.some((it) => it === capability)
  return <Kind extends Mass = Usual>(options: FemOptions<Kind> = {}): FemSpace<NoInfer<Provided<Extra, Kind>>> => {
    Input.checkOptions(`Fem.${id}`, { mass: Input.optional(Input.oneOf("consistent", "lumped")) }, options)
    const mass = options.mass ?? definition.mass ?? "consistent"
    if (mass === "lumped" && !has("lumping")) {
      const cause = "P2 cannot be lumped: the row sums of its mass are zero or negative at the vertices."
      throw new InputError({ message: `Fem.${id}: ${cause} Leave mass out, or use Fem.p1isoP2() or Fem.q2q1().` })
    }
    const exact = mass === "lumped" && !has("continuous-pressure") ? ["exact-projection"] : []
    return Plugin.space({
      id: `Fem.${id}`,
      options,
      package: "@leray/space-fem",
      name,
      summary,
      source,
      traits: { order, convection: "linearized" },
      provides: [
        "sparse",
        "weak-forms",
        "traction",
        "friction",
        "scalars",
        ...([...provides, ...exact] as Provided<Extra, Kind>[]),
      ],
      refuses: ({ domain }) => meshRefusal(domain, cellsOf(definition, domain), name),
      size: (domain) => sizeOf(domain, definition.cells, definition.velocity),
      defaults: [{ terms: Convection.skew() }, { terms: Viscosity.laplacian() }, ...defaultParts()],
      build(context) {
        const { domain } = context.problem
        return discretize(context, meshOf(domain, cellsOf(definition, domain)), { ...definition, mass })
      },
    })
  }
}

/** Finite element spaces, in 2D and 3D. Pairs of equal order are not inf-sup stable. */
export const Fem = Input.strict("Fem", {
  /** Quadratic velocity and linear pressure on triangles or tetrahedra. */
  p2p1: space("p2p1", pairs.p2p1),
  /** Linear velocity and pressure on triangles or tetrahedra. */
  p1p1: space("p1p1", pairs.p1p1),
  /** Quadratic velocity and pressure on triangles or tetrahedra. */
  p2p2: space("p2p2", pairs.p2p2),
  /** Linear pressure on triangles or tetrahedra, and linear velocity on the cells that halving their edges gives. */
  p1isoP2: space("p1isoP2", pairs.p1isoP2),
  /** Biquadratic velocity and bilinear pressure on quadrilaterals, and their like on hexahedra. */
  q2q1: space("q2q1", pairs.q2q1),
  /** Bilinear velocity and pressure on quadrilaterals, and their like on hexahedra. */
  q1q1: space("q1q1", pairs.q1q1),
  /** Biquadratic velocity and pressure on quadrilaterals, and their like on hexahedra. */
  q2q2: space("q2q2", pairs.q2q2),
  /** Bilinear velocity and a constant pressure in each cell. Its checkerboard pressures are found and left out. */
  q1p0: space("q1p0", pairs.q1p0),
  /** Biquadratic velocity, and a discontinuous pressure that is linear in the physical coordinates. */
  q2p1: space("q2p1", pairs.q2p1),
  /** Non-conforming linear velocity and constant pressure on simplices. Cubes among them get the element below. */
  crouzeixRaviart: space("crouzeixRaviart", pairs.crouzeixRaviart),
  /** Non-conforming rotated bilinear velocity and constant pressure on cubes. Simplices among them get the one above. */
  rannacherTurek: space("rannacherTurek", pairs.rannacherTurek),
  p1CrouzeixRaviart,
  /** Linear scalars on triangles or tetrahedra, for `equations: "transport"`. */
  p1: scalarSpace("p1", pairs.p1p1),
  /** Quadratic scalars on triangles or tetrahedra, for `equations: "transport"`. */
  p2: scalarSpace("p2", pairs.p2p2),
  /** Bilinear or trilinear scalars on quadrilaterals or hexahedra, for `equations: "transport"`. */
  q1: scalarSpace("q1", pairs.q1q1),
  /** Biquadratic or triquadratic scalars on quadrilaterals or hexahedra, for `equations: "transport"`. */
  q2: scalarSpace("q2", pairs.q2q2),
})
