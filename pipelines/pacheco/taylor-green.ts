// §6.1 of Pacheco, "Consistent splitting SAV schemes for finite element approximations of incompressible flows":
// npx leray converge pipelines/pacheco/taylor-green.ts
import { Convergence, Domain, Fem, Flow, Schemes, Simulation, type Scheme } from "leray"

const vortex = (cells: number, scheme: Scheme): Simulation =>
  Simulation.make({
    flow: Flow.manufactured({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
      viscosity: 0.1,
      streamFunction: "exp(-2 pi^2 nu t) sin(pi x) sin(pi y) / pi",
      pressure: "exp(-4 pi^2 nu t) (cos(pi x)^2 - sin(pi y)^2) / 2",
    }),
    scheme,
    dt: 0.25,
    until: 1,
  })

const options = { gamma: 10, alpha: 1, speed: 1 }

export default Convergence.study({
  cases: {
    "P2/P1": vortex(32, Schemes.pachecoSavBdf2(Fem.p2p1(), options)),
    "P1/P1": vortex(64, Schemes.pachecoSavBdf2(Fem.p1p1(), options)),
  },
  in: "time",
  levels: 5,
})
