// Wavelet cavity
import { Boundary, Domain, Flow, Monitor } from "leray"
import { Schemes, Simulation, Wavelet } from "leray"

// The velocity is a sum of divergence-free wavelets.
const space = Wavelet.divergenceFree()
const lid = Boundary.velocity(({ x }) => [16 * (x * (1 - x)) ** 2, 0])

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [32, 32] }),
    viscosity: 1e-3,
    boundaries: { top: lid },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.waveletProjectionIncremental(space),
  until: 30,
  monitors: { energy: Monitor.energy() },
})
