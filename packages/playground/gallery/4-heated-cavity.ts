// Heated cavity
import { Boundary, Domain, Flow, Monitor } from "leray"
import { Scalar, Simulation } from "leray"

// Air between a hot wall and a cold one.
const rayleigh = 1e7
const prandtl = 0.71

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [96, 96] }),
    viscosity: Math.sqrt(prandtl / rayleigh),
    otherwise: Boundary.wall(),
    scalars: {
      T: {
        diffusivity: 1 / Math.sqrt(rayleigh * prandtl),
        initial: 0,
        boundaries: { left: Scalar.value(0.5), right: Scalar.value(-0.5) },
        otherwise: Scalar.flux(0),
        buoyancy: [0, 1],
      },
    },
  }),
  until: 100,
  monitors: { heat: Monitor.scalarFlux("T", "right") },
})
