// Vortex shedding behind a square cylinder at Re = 100 (Bejanov, Guermond and Minev 2005, Figure 8):
// npx leray run pipelines/bejanov/square-cylinder.ts
// The Strouhal number is the frequency of probe.y in monitors.csv. The paper has 0.133, and cites 0.133 to 0.15.
// The grid is a union jack, as in the paper's other runs, so the run warns of locking. Nor is the pressure
// to be trusted near the corners; see docs/papers/bejanov.md.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The run on one of the two meshes. */
export const shedding = (domain: Domain) =>
  Simulation.make({
    flow: Flow.make({
      domain,
      viscosity: 0.01,
      boundaries: {
        inlet: Boundary.velocity([1, 0]),
        outlet: Boundary.outflow(),
        sides: Boundary.slip(),
        cylinder: Boundary.wall(),
      },
      // The mesh is symmetric, so a cross flow behind the body starts the shedding.
      initial: ({ x, y }) => [1, 0.5 * Math.exp(-((x - 1.5) ** 2) - y ** 2)],
    }),
    scheme: Schemes.bejanovP1Cr(Fem.p1CrouzeixRaviart()),
    dt: 0.01,
    until: 80,
    monitors: { probe: Monitor.velocity([1.5, 0]) },
  })

export default shedding(Domain.gmsh("../meshes/square-cylinder-jack.msh"))
