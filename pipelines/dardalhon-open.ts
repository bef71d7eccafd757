// §4.2 of Dardalhon, Latché and Minjeaud 2013, IMA J. Numer. Anal. 33, 295–317, on Rannacher–Turek elements:
// npx leray converge pipelines/dardalhon-open.ts

import { Boundary, Convergence, Domain, Fem, Flow, Schemes, Simulation } from "leray"

/** The unit square, free of traction at x = 0. The other sides get the exact velocity. */
export const square = (cells: number): Simulation =>
  Simulation.make({
    flow: Flow.manufactured({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
      viscosity: 1,
      equations: "stokes",
      velocity: ["sin(x) sin(y + t)", "cos(x) cos(y + t)"],
      pressure: "cos(x) sin(y + t)",
      boundaries: { left: Boundary.outflow() },
    }),
    scheme: Schemes.dardalhonRannacherTurek(Fem.rannacherTurek()),
    dt: 0.1,
    until: 1,
  })

export default Convergence.study({
  cases: { "20 × 20": square(20), "40 × 40": square(40), "80 × 80": square(80) },
  in: "time",
  levels: 7,
})
