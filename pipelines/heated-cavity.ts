// Natural convection of air in a square with a hot left wall and a cold right one (de Vahl Davis 1983). The units make
// the side, the difference in temperature and the buoyant speed √(gβ ΔT L) all 1.
import { Boundary, Domain, Flow, Monitor, Scalar, Simulation } from "leray"

const prandtl = 0.71
const towardsWalls = (s: number): number => s - (0.7 * Math.sin(2 * Math.PI * s)) / (2 * Math.PI)

/** The cavity at a Rayleigh number. Its Nusselt number is the reading `cold` times √(Ra Pr). */
export function heatedCavity(rayleigh: number, cells = 48) {
  const T = {
    diffusivity: 1 / Math.sqrt(rayleigh * prandtl),
    initial: ({ x }: { x: number }) => 0.5 - x,
    boundaries: { left: Scalar.value(0.5), right: Scalar.value(-0.5) },
    otherwise: Scalar.flux(0),
    buoyancy: [0, 1],
  }
  return Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells], stretch: { x: towardsWalls, y: towardsWalls } }),
      viscosity: Math.sqrt(prandtl / rayleigh),
      otherwise: Boundary.wall(),
      scalars: { T },
    }),
    until: { steady: 1e-3, latest: 300 },
    monitors: { hot: Monitor.scalarFlux("T", "left"), cold: Monitor.scalarFlux("T", "right") },
  })
}

export default heatedCavity(1e5)
