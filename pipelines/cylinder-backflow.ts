// A cylinder at Re 1000 whose vortices cross an outlet four diameters behind it, and draw fluid back in:
// npx leray run pipelines/cylinder-backflow.ts
// The mesh is coarse. It shows that the outflow is stable, and is too coarse for the drag of this Reynolds number.

import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation, Stabilizer } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("meshes/short-wake.msh"),
    viscosity: 1e-3,
    boundaries: {
      inlet: Boundary.velocity([1, 0]),
      outlet: Boundary.outflow(),
      sides: Boundary.slip(),
      cylinder: Boundary.wall(),
    },
    // A gust in the wake starts the shedding.
    initial: ({ x, y }) => [1, 0.5 * Math.exp(-((x - 1.5) ** 2) - y ** 2)],
  }),
  // On so few cells, the divergence that the pressure cannot see would feed noise without grad-div.
  scheme: Schemes.pressureCorrectionRotational(Fem.p2p1()).pipe(
    Scheme.stabilizer(Stabilizer.gradDiv({ weight: 0.005 })),
  ),
  dt: 0.025,
  until: 100,
  monitors: {
    energy: Monitor.energy(),
    force: Monitor.force("cylinder"),
    outlet: Monitor.line([4.5, -2], [4.5, 2], 21),
  },
  output: { every: 10 },
})
