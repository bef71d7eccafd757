// §6.3 of Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33: the distance from the coupled scheme is of second
// order in the step. npx leray converge pipelines/guermond-quartapelle/splitting-error.ts
import { Boundary, Convergence, Domain, Fem, Flow, Schemes, Simulation } from "leray"

/** A lid that starts smoothly. The paper does not give the Reynolds number. */
export const cavity = Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [10, 10] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity(({ t }) => [t ** 4 / (0.2 ** 4 + t ** 4), 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.guermondQuartapelle(Fem.p2p1()),
  dt: 0.1,
  until: 1,
})

export default Convergence.study({
  cases: { "Regularized cavity": cavity },
  in: "time",
  levels: 7,
  reference: Schemes.guermondQuartapelleCoupled(Fem.p2p1()),
})
