import { firstThatFits, Input, Plugin } from "@leray/core"
import type { Box, Domain, Flow, Rules, SpacePlugin, SpaceSize } from "@leray/core"
import { Convection, Transport, Viscosity } from "@leray/operators"
import { bicgstab } from "@leray/poisson-krylov"
import { tensor } from "../tensor/solver.ts"
import { padded } from "../tensor/sweeps.ts"
import { discretize } from "./discretization.ts"

/** The options of `Wavelet.divergenceFree`. */
export interface DivergenceFreeOptions {
  /** The degree of the stream function's splines, which is also the order of the velocity. The default is 2. */
  readonly degree?: 2 | 3 | undefined
  /**
   * How the Leray projector solves. All three give the same velocity.
   *
   * - `"auto"`, the default: by a fast transform and banded solves where the sides allow, else by diagonalization.
   * - `"cg"`: by conjugate gradients on the wavelet coefficients, with the diagonal as preconditioner.
   * - `"diagonalization"`: in the eigenvectors of each axis.
   */
  readonly projector?: "auto" | "cg" | "diagonalization" | undefined
}

const provided = [
  "tensor-products",
  "solenoidal-basis",
  "projector:no-slip",
  "projector:free-slip",
  "stable-pressure",
  "scalars",
  // The velocity cannot see one pressure mode in each corner between walls; the projector fixes it by smoothness.
  "filtered-pressure",
] as const

/** The fewest cells on which the functions of opposite sides are apart. */
export const fewestCells = 4

/** The rule of the option `degree`. */
export const degreeRule = Input.optional(Input.oneOf(2, 3))

/** Why wavelets cannot cover a domain with its cells, or nothing. */
function domainRefusal(domain: Domain): string | undefined {
  const otherwise = "Use finite elements, such as Fem.p2p1()."
  if (domain.kind !== "box") return `Divergence-free wavelets need a rectangle from Domain.box. ${otherwise}`
  if (domain.dimension !== 2) return "Divergence-free wavelets are for two dimensions. In three use Mac.grid()."
  if (domain.stretch) return `Divergence-free wavelets need equal cells, and the box is stretched. ${otherwise}`
  const axis = domain.cells.findIndex((count) => count < fewestCells || !Number.isInteger(Math.log2(count)))
  if (axis < 0) return undefined
  const count = domain.cells[axis]
  const below = 2 ** Math.floor(Math.log2(count))
  return (
    `Divergence-free wavelets need a power of two, ${fewestCells} or more, as the number of cells, and there are ` +
    `${count} along ${"xy"[axis]}. Use ${count < fewestCells ? fewestCells : `${below} or ${2 * below}`}.`
  )
}

function sizeOf({ cells, periodic }: Box, degree: number): SpaceSize {
  const [stride, rows] = cells.map((count, axis) => padded(count + (periodic[axis] ? 0 : degree)))
  return { unknowns: 2 * cells[0] * cells[1], entries: 2 * stride * rows }
}

function sideRefusal({ boundaries }: Flow): string | undefined {
  const side = Object.keys(boundaries).find((name) => !["wall", "velocity", "slip"].includes(boundaries[name].kind))
  if (side === undefined) return undefined
  return (
    `Divergence-free wavelets need the normal velocity on every side, and side ${side} is ` +
    `Boundary.${boundaries[side].kind}(). Give it a velocity, or use Mac.grid() or Fem.p2p1().`
  )
}

/**
 * Splines on a rectangle, whose curls are divergence-free at every point. Each axis has a power of two of cells, and is
 * periodic or has walls, given velocities or slip sides.
 */
export function divergenceFree(
  options: DivergenceFreeOptions = {},
): SpacePlugin<Rules<(typeof provided)[number], never, never, never>> {
  const id = "Wavelet.divergenceFree"
  const methods = Input.optional(Input.oneOf("auto", "cg", "diagonalization"))
  Input.checkOptions(id, { degree: degreeRule, projector: methods }, options)
  const { degree = 2, projector = "auto" } = options
  return Plugin.space({
    id,
    options,
    package: "@leray/space-wavelet",
    name: "wavelet",
    summary: `Divergence-free wavelets: the curls of ${degree === 2 ? "quadratic" : "cubic"} splines on a rectangle.`,
    source: "Kadri Harouna and Perrier 2015",
    traits: { order: degree, convection: "extrapolated" },
    provides: provided,
    refuses: (flow) => domainRefusal(flow.domain) ?? sideRefusal(flow),
    size: (domain) => sizeOf(domain as Box, degree),
    defaults: [
      { terms: Convection.skew() },
      { terms: Viscosity.laplacian() },
      { terms: Transport.advection() },
      { terms: Transport.diffusion() },
      { slot: "poisson", solver: tensor() },
      { slot: "mass", solver: tensor() },
      { slot: "momentum", solver: firstThatFits(tensor(), bicgstab()) },
    ],
    build: (context) => discretize(context, degree, projector),
  })
}
