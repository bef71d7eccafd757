// §7.1 of Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33: the cavity at Re 1000, from rest, in steps of 0.5.
// The 4489 velocity nodes crowd towards the corners. The least u on x = ½ should be −0.3886, at y = 0.1717.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

const graded = (s: number): number => s - Math.sin(2 * Math.PI * s) / 10

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [33, 33], stretch: { x: graded, y: graded } }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.guermondQuartapelle(Fem.p2p1()),
  dt: 0.5,
  until: { steady: 1e-4, latest: 1000 },
  monitors: { slowest: Monitor.velocity([0.5, 0.1717]) },
})
