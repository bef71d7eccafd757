// Kovasznay's flow at Re 40, as in §4.3 of Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37,
// 419–444. The paper misprints the pressure's exponent.
// npx leray run pipelines/codina-blasco-buscaglia-huerta/kovasznay.ts

import { Domain, Fem, Flow, Scheme, Schemes, Simulation, Time } from "leray"

/** The paper has 18, 30, 42 and 60 intervals between nodes along x. A quadratic cell holds two. */
export const kovasznay = (cells: number): Flow =>
  Flow.manufactured({
    domain: Domain.box({ origin: [-0.5, -0.5], size: [1.5, 1], cells: [cells, (2 * cells) / 3] }),
    viscosity: 1 / 40,
    velocity: ["1 - exp(k x) cos(2 pi y)", "k / (2 pi) * exp(k x) sin(2 pi y)"],
    pressure: "-exp(2 k x) / 2",
    parameters: { k: 20 - Math.sqrt(400 + 4 * Math.PI ** 2) },
  })

export default Simulation.make({
  flow: kovasznay(30),
  scheme: Schemes.spgpNestedPgpInner(Fem.q1q1(), { convection: "newton" }).pipe(Scheme.time(Time.steady())),
  until: { steady: 1e-4, latest: 1 },
})
