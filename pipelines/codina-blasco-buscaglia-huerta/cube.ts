// The 3D test of Tables I–III in Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37, 419–444.
// npx leray run pipelines/codina-blasco-buscaglia-huerta/cube.ts

import { Domain, Fem, Flow, Scheme, Schemes, Simulation, Solver, Time } from "leray"

/** The paper has 21³ nodes: 20 linear cells along each axis, or 10 quadratic ones. */
export const cube = (cells: number): Flow =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] }),
    viscosity: 0.1,
    streamFunction: [0, 0, "z (1 - z) x^2 (1 - x)^2 y^2 (1 - y)^2"],
    pressure: 0,
  })

/** The pressure is zero, so the loops watch the velocity alone, as in the paper. */
export const loops = { tolerance: 1e-4, watch: "velocity" } as const

export const solver = Scheme.solver("coupled", Solver.blockGmres({ tolerance: 1e-6 }))

export default Simulation.make({
  flow: cube(20),
  scheme: Schemes.spgpNestedPgpInner(Fem.q1q1(), { ...loops, mass: "lumped" }).pipe(Scheme.time(Time.steady()), solver),
  until: { steady: 1e-4, latest: 1 },
})
