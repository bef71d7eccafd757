// The pairs of elements that are offered as spaces.

import { brokenLinear, constant } from "./elements/discontinuous.ts"
import type { ElementPair } from "./elements/element.ts"
import { linear, quadratic } from "./elements/lagrange.ts"
import { refinedLinear } from "./elements/macro.ts"
import { facetMeans } from "./elements/nonconforming.ts"

/** A pair of elements, and what a space says of it. */
export interface Definition<Extra extends string = string> extends ElementPair {
  readonly name: string
  readonly summary: string
  readonly source?: string
  readonly cells: "simplices" | "cubes"
  /** Whether a mesh may have cells of the other kind too. */
  readonly mixes?: boolean
  /** Of the velocity, in L². */
  readonly order: number
  readonly provides: readonly Extra[]
}

const conforming = ["continuous-velocity", "axisymmetric"] as const
const continuous = [...conforming, "continuous-pressure"] as const
const taylorHood = { velocity: quadratic, pressure: linear, order: 3, source: "Taylor and Hood (1973)" }
const bothLinear = {
  velocity: linear,
  pressure: linear,
  order: 2,
  provides: [...continuous, "lumping", "nodal-integrals"],
} as const
const bothQuadratic = { velocity: quadratic, pressure: quadratic, order: 3 }
const broken = { cells: "cubes", provides: [...conforming, "stable-pressure", "lumping"] } as const
const nonconforming = {
  velocity: facetMeans,
  pressure: constant,
  mass: "lumped",
  mixes: true,
  order: 2,
  provides: ["non-conforming", "stable-pressure", "lumping"],
} as const

/** By the name of the function that makes the space. */
export const pairs = {
  p2p1: {
    ...taylorHood,
    name: "p2p1",
    cells: "simplices",
    summary: "P2 velocity and P1 pressure.",
    provides: [...continuous, "stable-pressure"],
  },
  p1p1: { ...bothLinear, name: "p1p1", cells: "simplices", summary: "P1 velocity and pressure." },
  p2p2: {
    ...bothQuadratic,
    name: "p2p2",
    cells: "simplices",
    summary: "P2 velocity and pressure.",
    provides: continuous,
  },
  p1isoP2: {
    name: "p1isop2",
    velocity: refinedLinear,
    pressure: linear,
    order: 2,
    cells: "simplices",
    summary: "P1 pressure, and P1 velocity on the once-refined mesh.",
    source: "Bercovier and Pironneau (1979)",
    provides: [...continuous, "stable-pressure", "lumping"],
  },
  q2q1: {
    ...taylorHood,
    name: "q2q1",
    cells: "cubes",
    summary: "Q2 velocity and Q1 pressure.",
    provides: [...continuous, "stable-pressure", "lumping"],
  },
  q1q1: { ...bothLinear, name: "q1q1", cells: "cubes", summary: "Q1 velocity and pressure." },
  q2q2: {
    ...bothQuadratic,
    name: "q2q2",
    cells: "cubes",
    summary: "Q2 velocity and pressure.",
    provides: [...continuous, "lumping"],
  },
  q1p0: {
    ...broken,
    name: "q1p0",
    velocity: linear,
    pressure: constant,
    spuriousModes: true,
    // Without its spurious modes it serves every coupling, though its inf-sup constant still falls with the spacing.
    provides: [...broken.provides, "filtered-pressure"],
    order: 2,
    summary: "Q1 velocity and P0 pressure, less its checkerboard modes.",
  },
  q2p1: {
    ...broken,
    name: "q2p1",
    velocity: quadratic,
    pressure: brokenLinear,
    order: 3,
    summary: "Q2 velocity and discontinuous P1 pressure.",
  },
  crouzeixRaviart: {
    ...nonconforming,
    name: "crouzeix-raviart",
    cells: "simplices",
    summary: "Non-conforming P1 velocity and P0 pressure.",
    source: "Crouzeix and Raviart (1973)",
    // On tetrahedra the lumped mass errs in a linear field. On cubes that error cancels between neighbours.
    provides: [...nonconforming.provides, "biased-lumping"],
  },
  rannacherTurek: {
    ...nonconforming,
    name: "rannacher-turek",
    cells: "cubes",
    summary: "Non-conforming rotated Q1 velocity and P0 pressure.",
    source: "Rannacher and Turek (1992)",
  },
} as const satisfies Readonly<Record<string, Definition>>
