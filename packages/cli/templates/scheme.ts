// npx leray run my-part.ts        runs the flow with this scheme
// npx leray explain my-part.ts    shows its equations
// npx leray conform my-part.ts    measures its claims

import { Boundary, Convection, Domain, Flow, Mac, Monitor, Scheme, Simulation, Stage, Time } from "leray"

// Pressure correction in rotational form. "npx leray list" names the parts that can take the place of these.
const scheme = Scheme.on(Mac.grid()).pipe(
  Scheme.time(Time.bdf(2)),
  Scheme.operator(Convection.skew()),
  Scheme.step(
    Stage.predictVelocity(),
    Stage.solvePressureIncrement(),
    Stage.correctVelocity(),
    Stage.updatePressure({ rotational: true }),
  ),
  Scheme.claim({ timeOrder: 2, spaceOrder: 2 }),
  Scheme.named("my-part"),
)

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [32, 32] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme,
  until: 10,
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
