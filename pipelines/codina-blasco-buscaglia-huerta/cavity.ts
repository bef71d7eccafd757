// The cavity of Tables IV and V in Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37, 419–444:
// 39² nodes, finer at the walls by a law that the paper does not give, and steps of 100 from rest.
// npx leray run pipelines/codina-blasco-buscaglia-huerta/cavity.ts

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

const graded = (s: number): number => s / 2 + (1 - Math.cos(Math.PI * s)) / 4

/** The lid's speed holds at its two corners too. */
export const cavity = (reynolds: number): Flow =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [38, 38], stretch: { x: graded, y: graded } }),
    viscosity: 1 / reynolds,
    otherwise: Boundary.velocity(({ y }) => [y > 1 - 1e-9 ? 1 : 0, 0]),
  })

export default Simulation.make({
  flow: cavity(1000),
  scheme: Schemes.spgpNestedPgpInner(Fem.p1p1(), { mass: "lumped", tolerance: 1e-3 }),
  dt: 100,
  until: { steady: 1e-6, latest: 5000 },
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
