// The flows on which docs/choosing.md compares schemes.

import { Boundary, Domain, Flow, type Place, type RunResult, type SimulationOptions } from "leray"
import { ethierSteinman } from "../../pipelines/solutions/ethier-steinman.ts"

/** A flow at any resolution, and how a run of it is judged. */
export interface Case {
  readonly title: string
  readonly heads: readonly string[]
  options(cells: number, space: string): Pick<SimulationOptions, "flow" | "dt" | "until">
  errors(result: RunResult): number[]
}

const { cos, exp, sin, PI } = Math
const square = (cells: number) => Domain.box({ size: [1, 1], cells: [cells, cells] })

/** The intervals between velocity nodes along a side. A quadratic cell holds two. */
const intervalsOf = (cells: number, space: string): number => (space[1] === "2" ? 2 * cells : cells)

const againstExact = {
  heads: ["Velocity", "Pressure"],
  errors: ({ summary }: RunResult): number[] => [summary.errors!.velocity, summary.errors!.pressure],
}

/** Taylor's vortices, carried through the square by a uniform stream, so that convection is no mere gradient. */
export const vortices: Case = {
  ...againstExact,
  title: "Vortices in a stream",
  options(cells, space) {
    const viscosity = 0.01
    const frame = ({ x, y, t }: Place) => [PI * (x - t), PI * (y - t / 2), exp(-2 * viscosity * PI * PI * t)]
    function velocity(place: Place): number[] {
      const [a, b, decay] = frame(place)
      return [1 - cos(a) * sin(b) * decay, 0.5 + sin(a) * cos(b) * decay]
    }
    function pressure(place: Place): number {
      const [a, b, decay] = frame(place)
      return (-(cos(2 * a) + cos(2 * b)) * decay * decay) / 4
    }
    const exact = { velocity, pressure }
    const flow = Flow.make({ domain: square(cells), viscosity, exact, otherwise: Boundary.velocity(velocity) })
    return { flow, dt: 0.25 / intervalsOf(cells, space), until: 0.5 }
  },
}

/** The flow of Ethier and Steinman. */
export const swirl: Case = {
  ...againstExact,
  title: "Three dimensions",
  options(cells, space) {
    const viscosity = 0.01
    const exact = ethierSteinman(viscosity)
    const domain = Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] })
    const flow = Flow.make({ domain, viscosity, exact, otherwise: Boundary.velocity(exact.velocity) })
    return { flow, dt: 0.125 / intervalsOf(cells, space), until: 0.25 }
  },
}

/** The steady cavity at Re 1000, against the least u on x = ½ of Botella and Peyret 1998, Comput. Fluids 27, 421–433. */
export const cavity: Case = {
  title: "A steady state",
  heads: ["Least u"],
  options(cells) {
    const boundaries = { top: Boundary.velocity([1, 0]) }
    const flow = Flow.make({ domain: square(cells), viscosity: 1e-3, boundaries, otherwise: Boundary.wall() })
    return { flow, until: { steady: 1e-4, latest: 500 } }
  },
  errors({ fields }) {
    const line = Array.from({ length: 501 }, (_, k) => fields.velocity.at([0.5, k / 1000])[0])
    return [Math.abs(Math.min(...line) + 0.3885698)]
  },
}

/** A smooth Oseen flow, which Galerkin's method cannot damp. */
export const thinViscosity: Case = {
  ...againstExact,
  title: "Almost no viscosity",
  options: (cells) => ({
    flow: Flow.manufactured({
      domain: square(cells),
      viscosity: 1e-4,
      equations: "oseen",
      advection: [1, 0.5],
      velocity: ["sin(3 x) sin(3 y)", "cos(3 x) cos(3 y)"],
      pressure: "cos(3 x) sin(2 y)",
    }),
    until: { steady: 1e-6, latest: 1 },
  }),
}
