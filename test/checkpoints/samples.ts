// The runs whose results are kept in format-1/. Each was stopped after 4 steps, and its files are never written again.

import { Boundary, Domain, Fem, Flow, Monitor, Scalar, Schemes, Shape, Simulation } from "leray"
import { cavity, spaces } from "./support.ts"

const heat = (start) => ({
  diffusivity: 0.02,
  initial: ({ y }) => start * y,
  boundaries: { left: Scalar.value(1) },
  otherwise: Scalar.flux(0),
  buoyancy: [0, 1],
})
const swirl =
  (start) =>
  ({ x, y }) => [start * x * (1 - x) * y * (1 - y), 0]
const heated = (space, start) => cavity(space, { initial: swirl(start), scalars: { T: heat(start) } })
const common = { monitors: { centre: Monitor.velocity([0.5, 0.8]) }, dt: 0.02, until: 0.2 }

/** By name. `start` sets the initial data: 0 as in the kept run, or 1 so that only its files lead to its result. */
export const samples = {
  scalars: (start) =>
    Simulation.make({ ...common, flow: heated("mac", start), dt: undefined, averages: { from: 0.003, profile: "y" } }),
  elements: (start) => Simulation.make({ ...common, flow: heated("p2p1", start), scheme: spaces.p2p1 }),
  steady(start) {
    const flow = cavity("p2p1", { initial: swirl(start) })
    return Simulation.make({ ...common, flow, scheme: Schemes.steadyNewton(Fem.p2p1()), until: { steady: 1e-12 } })
  },
  obstacle(start) {
    const domain = Domain.box({ size: [1, 1], cells: [8, 8], periodic: ["x"] })
    const driven = { obstacles: { post: Shape.circle([0.5, 0.4], 0.22) }, bulkVelocity: { x: 0.5 } }
    const flow = Flow.make({ domain, viscosity: 0.01, initial: swirl(start), ...driven, otherwise: Boundary.wall() })
    return Simulation.make({ ...common, flow })
  },
  "two-fluids"(start) {
    const fluids = {
      outer: { density: 10, viscosity: 0.01 },
      inner: { density: 1, viscosity: 0.01 },
      surfaceTension: 0.1,
      levelSet: ({ x, y }) => Math.hypot(x - 0.45 - 0.1 * start, y - 0.45) - 0.3,
    }
    const domain = Domain.box({ size: [1, 1], cells: [10, 10] })
    const flow = Flow.make({ domain, fluids, gravity: [0, -1], otherwise: Boundary.wall() })
    return Simulation.make({ ...common, flow })
  },
}
