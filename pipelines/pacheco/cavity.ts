// §6.2 of Pacheco, "Consistent splitting SAV schemes for finite element approximations of incompressible flows": the
// cavity at Re 400, in steps of 1. The paper finds the vortex at (0.555, 0.605).
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation, type Place } from "leray"

/** It starts smoothly, and falls to zero over the tenth at each end. */
function lid({ x, t }: Place): number[] {
  const angle = (Math.PI * Math.max(Math.abs(2 * x - 1) - 0.8, 0)) / 0.2
  return [(1 - Math.exp(-3 * t)) * (1 - ((1 - Math.cos(angle)) / 2) ** 2), 0]
}

export const cavity = (cells: number): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
      viscosity: 0.0025,
      boundaries: { top: Boundary.velocity(lid) },
      otherwise: Boundary.wall(),
    }),
    scheme: Schemes.pachecoSavBdf2(Fem.p2p1(), { gamma: 100, alpha: 0.1, speed: 1 }),
    dt: 1,
    until: 30,
    monitors: { psi: Monitor.state("psi") },
  })

export default cavity(64)
