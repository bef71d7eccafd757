// Lid-driven cavity
import { Boundary, Convection, Domain, Flow, Mac, Monitor } from "leray"
import { Poisson, Scheme, Simulation, Stage, Time } from "leray"

// A scheme is a value. Change a line, and press Run: try
// rotational: false, or Time.bdf(1), or swap two stages.
const scheme = Scheme.on(Mac.grid()).pipe(
  Scheme.time(Time.bdf(2)),
  Scheme.operator(Convection.skew()),
  Scheme.poisson(Poisson.fft()),
  Scheme.step(
    Stage.predictVelocity(),
    Stage.solvePressureIncrement(),
    Stage.correctVelocity(),
    Stage.updatePressure({ rotational: true }),
  ),
)

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [96, 96] }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme,
  until: 30,
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
