// Flows of two fluids. Their speeds and sizes are near 1.

import { Boundary, Domain, Flow, type FluidsOptions, type Place } from "@leray/core"
import type { Scales } from "./rescale.ts"
import { swingingFlow } from "./solutions.ts"

const { sin, cos, PI } = Math

function fluidsOf(ratio: number, surfaceTension: number, levelSet: FluidsOptions["levelSet"]): FluidsOptions {
  return {
    outer: { density: 1, viscosity: 0.01 },
    inner: { density: ratio, viscosity: 0.005 },
    surfaceTension,
    levelSet,
  }
}

function periodicBox(dimension: number, cells: number, length = 1): Domain {
  const periodic = (["x", "y", "z"] as const).slice(0, dimension)
  return Domain.box({ size: periodic.map(() => length), cells: periodic.map(() => cells), periodic })
}

/** What `stirredDrop` takes. */
export interface Stirring {
  readonly dimension?: number
  readonly cells?: number
  /** Whether gravity and surface tension act. */
  readonly forces?: boolean
  readonly units?: Scales
}

/** A drop of ten times the density, off the centre of a vortex in a periodic box. */
export function stirredDrop({ dimension = 2, cells = 24, forces = true, units }: Stirring = {}): Flow {
  const { length = 1, speed = 1, density = 1 } = units ?? {}
  const along = (vector: number[], factor: number): number[] => vector.slice(0, dimension).map((it) => factor * it)
  const distance = ({ x, y, z }: Place): number =>
    Math.hypot(...along([x / length - 0.41, y / length - 0.56, z / length - 0.47], 1))
  const wave = (2 * PI) / length
  return Flow.make({
    domain: periodicBox(dimension, cells, length),
    fluids: {
      outer: { density, viscosity: 0.01 * length * speed },
      inner: { density: 10 * density, viscosity: 0.005 * length * speed },
      surfaceTension: forces ? 0.05 * density * speed ** 2 * length : 0,
      levelSet: (place) => distance(place) - 0.27,
    },
    gravity: forces ? along([0, -1, 0], speed ** 2 / length) : undefined,
    initial: ({ x, y }) =>
      along([sin(wave * x) * cos(wave * y) + 0.3, -cos(wave * x) * sin(wave * y), sin(wave * (x + y))], speed),
  })
}

/** The curvature of `restingDrop`, and so the jump of its pressure. */
export const restingCurvature = 4

/** A drop of a thousand times the density at rest, with σ = 1. */
export function restingDrop(): Flow {
  const levelSet = ({ x, y }: Place): number => Math.hypot(x - 0.503, y - 0.507) - 1 / restingCurvature
  const inner = { density: 1000, dynamicViscosity: 0.5 }
  return Flow.make({ domain: periodicBox(2, 32), fluids: { ...fluidsOf(1000, 1, levelSet), inner } })
}

/** A heavy fluid under a light one, with a level surface inside a row of cells. */
export function pool(): Flow {
  const domain = Domain.box({ size: [1, 1], cells: [8, 8] })
  const fluids = fluidsOf(1000, 1, ({ y }) => y - 0.43)
  return Flow.make({ domain, fluids, gravity: [0, -1], otherwise: Boundary.wall() })
}

/** Two layers under a moving lid. The lower one has five times the dynamic viscosity, and so a fifth of the shear. */
export function shearedLayers(cells: number): Flow {
  const velocity = ({ y }: Place): number[] => [y < 0.5 ? y / 3 : 1 - (5 * (1 - y)) / 3, 0]
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, cells], periodic: ["x"] }),
    fluids: fluidsOf(10, 0, ({ y }) => y - 0.5),
    boundaries: { top: Boundary.velocity([1, 0]), bottom: Boundary.wall() },
    exact: { velocity, pressure: 0 },
  })
}

/** The suite's flow between moving walls, as two fluids that are alike. */
export function likeFluids(cells: number): Flow {
  const { domain, viscosity, boundaries, force, exact } = swingingFlow({
    sides: "moving",
    equations: "navier-stokes",
    cells,
  })
  const fluid = { density: 1, viscosity }
  const fluids = { outer: fluid, inner: fluid, levelSet: ({ x, y }: Place) => x + y - 0.9 }
  return Flow.make({ domain, fluids, boundaries, force, exact })
}
