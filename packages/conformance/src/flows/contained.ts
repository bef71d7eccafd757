// Flows that a space holds exactly. They are parallel, and at most linear in time.

import { Boundary, Domain, Flow, type ExactSolution, type FlowOptions, type Place } from "@leray/core"
import { unitSquare, type Setting } from "./waves.ts"

/** A flow, with what a scheme needs to get it exactly. */
export interface Contained {
  readonly name: string
  readonly flow: Flow
  /** The degree of its velocity. */
  readonly degree: number
  /** Whether its pressure has a slope. */
  readonly pressureDrop: boolean
}

const viscosity = 0.05

/** Shear, plug and Poiseuille flow, with every kind of side. They speed up at `rate`, which is 0 for steady ones. */
export function containedFlows(equations: Setting["equations"], cells: number, rate: number): Contained[] {
  const { domain } = unitSquare("fixed", cells)
  const wall = Boundary.wall()

  function make(name: string, degree: number, exact: ExactSolution, options: Partial<FlowOptions>): Contained {
    const otherwise = Boundary.velocity(exact.velocity)
    const flow = Flow.make({ domain, viscosity, equations, exact, otherwise, ...options })
    return { name, flow, degree, pressureDrop: typeof exact.pressure === "function" }
  }

  const shear = (name: string, boundaries: FlowOptions["boundaries"]): Contained => {
    const exact = { velocity: ({ y, t }: Place) => [(1 + rate * t) * y, 0], pressure: 0 }
    return make(name, 1, exact, { force: ({ y }) => [rate * y, 0], boundaries })
  }
  const parabola = ({ y }: Place): number[] => [4 * y * (1 - y), 0]
  const poiseuille = (name: string, ends: FlowOptions["boundaries"]): Contained => {
    const exact = { velocity: parabola, pressure: ({ x }: Place) => 8 * viscosity * (1 - x) }
    return make(name, 2, exact, { boundaries: { bottom: wall, top: wall, ...ends } })
  }
  const drop = (high: number, low: number) => ({ left: Boundary.pressure(high), right: Boundary.pressure(low) })
  const uniform: ExactSolution = { velocity: ({ t }) => [1 + rate * t, 0.5 - rate * t], pressure: 0 }
  const plug: ExactSolution = { velocity: ({ t }) => [1 + rate * t, 0], pressure: ({ x }) => 2 - x }
  const stream = make("periodic stream", 0, uniform, { ...unitSquare("periodic", cells), force: [rate, -rate] })

  return [
    // Nothing fixes the mean of a steady periodic flow.
    ...(rate === 0 ? [] : [stream]),
    shear("shear", { bottom: wall }),
    shear("shear with an outflow", { bottom: wall, right: Boundary.outflow() }),
    shear("shear between given pressures", { bottom: wall, ...drop(0, 0) }),
    make("plug between slip sides", 0, plug, {
      force: [rate - 1, 0],
      boundaries: drop(2, 1),
      otherwise: Boundary.slip(),
    }),
    poiseuille("Poiseuille", {}),
    poiseuille("Poiseuille with an outflow", { right: Boundary.outflow() }),
    poiseuille("Poiseuille between given pressures", drop(8 * viscosity, 0)),
  ]
}

/** Shear in a cube, along the third axis. */
export function containedIn3D(equations: Setting["equations"], cells: number, rate: number): Contained {
  const velocity = ({ x, y, t }: Place): number[] => [0, 0, (1 + rate * t) * (x + y / 2)]
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] }),
    viscosity,
    equations,
    otherwise: Boundary.velocity(velocity),
    force: ({ x, y }) => [0, 0, rate * (x + y / 2)],
    exact: { velocity, pressure: 0 },
  })
  return { name: "shear in 3D", flow, degree: 1, pressureDrop: false }
}

/**
 * A fluid at rest under the gradient of a potential: a linear one between walls, and waves in a periodic box.
 * `thickness` multiplies the viscosity.
 */
export function hydrostatic({ sides, equations }: Setting, cells: number, thickness: number): Flow {
  const { sin, cos, PI } = Math
  const isPeriodic = sides === "periodic"
  const linear = ({ x, y }: Place): number => 0.6 * x - 0.8 * y
  const waves = ({ x, y }: Place): number => (sin(2 * PI * x) - cos(2 * PI * y)) / (2 * PI)
  return Flow.make({
    ...unitSquare(sides, cells),
    viscosity: thickness * viscosity,
    equations,
    force: isPeriodic ? ({ x, y }) => [cos(2 * PI * x), sin(2 * PI * y)] : [0.6, -0.8],
    exact: { velocity: [0, 0], pressure: isPeriodic ? waves : linear },
  })
}
