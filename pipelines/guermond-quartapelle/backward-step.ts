// §7.3 of Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33: the backward step at Re 800. The flow should
// reattach below at x = 6.10, and leave the top from 4.85 to 10.48 (Gartling 1990), where the wall shear is zero.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation, type Place } from "leray"

const inflow = ({ y }: Place): number[] => [y > 0.5 ? 24 * (1 - y) * (y - 0.5) : 0, 0]

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [20, 1], cells: [80, 16], stretch: { x: (s) => (s + s ** 3) / 2 } }),
    viscosity: 1 / 800,
    boundaries: { left: Boundary.velocity(inflow), right: Boundary.pressure(0) },
    otherwise: Boundary.wall(),
    initial: inflow,
  }),
  scheme: Schemes.guermondQuartapelle(Fem.p2p1()),
  dt: 0.25,
  until: { steady: 1e-3, latest: 1000 },
  monitors: { shear: Monitor.wallShear("bottom", [6.1, 0]) },
})
