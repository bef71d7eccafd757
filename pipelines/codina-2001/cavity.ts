// The cavity of Codina 2001, §6.1, at Re = 100: npx leray run pipelines/codina-2001/cavity.ts
// The paper takes a tenth of the critical step, the critical step, and 1. The pressure is in fields.pvd.
import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Simulation } from "leray"

export const criticalStep = 1 / 56

const unstable = Scheme.unchecked("Unstabilized equal order, to show the pressure's oscillations.")

/** The schemes of Figures 1, 2 and 3. */
export const schemes = {
  firstOrder: Schemes.codinaProjection1(Fem.q1q1()),
  secondOrder: Schemes.codinaProjection2(Fem.q1q1()).pipe(unstable),
  stabilized: Schemes.codinaPgp2(Fem.q1q1(), { lagged: true }),
}

export const flow = Flow.make({
  domain: Domain.box({ size: [1, 1], cells: [20, 20] }),
  viscosity: 0.01,
  boundaries: { top: Boundary.velocity([1, 0]) },
  otherwise: Boundary.wall(),
})

export default Simulation.make({
  flow,
  scheme: schemes.stabilized,
  dt: criticalStep,
  until: { steady: 1e-4, latest: 100 },
})
