// Figures 1 and 2 of Dardalhon, Latché and Minjeaud 2013, IMA J. Numer. Anal. 33, 295–317, on Crouzeix–Raviart elements:
// npx leray converge pipelines/dardalhon-disc.ts

import { Convergence, Domain, Fem, Flow, Schemes, Simulation } from "leray"

const coarse = Domain.gmsh("meshes/disc.msh")

/** §4.1: the exact velocity is given all round a disc of 225 × 4^refinements triangles. */
export const disc = (refinements: number): Simulation =>
  Simulation.make({
    flow: Flow.manufactured({
      domain: Domain.refine(coarse, refinements),
      viscosity: 1,
      equations: "stokes",
      velocity: ["sin(x) sin(y + t)", "cos(x) cos(y + t)"],
      pressure: "cos(x) sin(y + t)",
    }),
    scheme: Schemes.dardalhonCrouzeixRaviart(Fem.crouzeixRaviart()),
    dt: 0.1,
    until: 1,
  })

export default Convergence.study({
  cases: { "3600 triangles": disc(2), "14400 triangles": disc(3), "57600 triangles": disc(4) },
  in: "time",
  levels: 6,
})
