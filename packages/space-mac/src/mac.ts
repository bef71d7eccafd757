import { firstThatFits, Input, Plugin, type Box, type Rules, type SpacePlugin } from "@leray/core"
import { Convection, Transport, Viscosity } from "@leray/operators"
import { fft } from "@leray/poisson-fft"
import { bicgstab } from "@leray/poisson-krylov"
import { discretize } from "./discretization.ts"
import { gridRefusal } from "./grid.ts"
import { largestPart } from "./partition.ts"

const provided = [
  "separable",
  "staggered",
  "sparse",
  "stable-pressure",
  "wall-shift",
  "exact-projection",
  "distributed",
  "scalars",
  "bounded-advection",
  "immersed-boundary",
] as const

const noInterval =
  "The staggered grid works in 2D and 3D. Give the box a second axis with one periodic cell, or use Wavelet.periodic()."

const conducting =
  "Scalars diffuse through the obstacles as through fluid at rest, for they take no condition there. " +
  "Give a source or a reaction inside an obstacle to heat it."

/** The staggered (marker-and-cell) space. */
export const Mac = Input.strict("Mac", {
  /** An even or stretched grid on a box in 2D or 3D: the pressure in the cells, the normal velocity on their faces. */
  grid: (): SpacePlugin<Rules<(typeof provided)[number], never, never, never>> =>
    Plugin.space({
      id: "Mac.grid",
      package: "@leray/space-mac",
      name: "mac",
      summary: "A staggered grid: the pressure in the cells, the normal velocity on their faces, centred differences.",
      source: "Harlow and Welch 1965; Hou and Wetton 1993",
      traits: { order: 2, convection: "extrapolated" },
      provides: provided,
      refuses: ({ domain }) => gridRefusal(domain) ?? (domain.dimension === 1 ? noInterval : undefined),
      warns: ({ obstacles, scalars }) => (obstacles && Object.keys(scalars).length > 0 ? conducting : undefined),
      size: (domain, ranks) => largestPart(domain as Box, ranks),
      defaults: [
        { terms: Convection.skew() },
        { terms: Viscosity.laplacian() },
        { terms: Transport.advection() },
        { terms: Transport.diffusion() },
        { slot: "poisson", solver: fft() },
        { slot: "momentum", solver: firstThatFits(fft(), bicgstab()) },
      ],
      build: discretize,
    }),
})
