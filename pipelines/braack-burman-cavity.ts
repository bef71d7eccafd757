// §7.2 of Braack and Burman 2006, SIAM J. Numer. Anal. 43, doi:10.1137/050631227: the cavity at Re 10,000, on a mesh
// that does not resolve it. It starts from the steady flow at Re 1000, which is solved for as this file loads.
// npx leray run pipelines/braack-burman-cavity.ts

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The lid's speed holds at its two corners too. */
const cavity = (cells: number, reynolds: number) => ({
  domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
  viscosity: 1 / reynolds,
  otherwise: Boundary.velocity(({ y }) => [y > 1 - 1e-9 ? 1 : 0, 0]),
})

/** The flow at Re 10,000, with the start that a steady scheme finds. */
export async function startedCavity(cells: number, scheme = Schemes.lpsGradient(Fem.q2q2())): Promise<Flow> {
  const flow = Flow.make(cavity(cells, 1000))
  const { fields } = await Simulation.runPromise(Simulation.make({ flow, scheme, until: { steady: 1e-4 } }))
  return Flow.make({ ...cavity(cells, 10_000), initial: ({ x, y }) => fields.velocity.at([x, y]) })
}

export default Simulation.make({
  flow: await startedCavity(16),
  scheme: Schemes.lpsCrankNicolson(Fem.q2q2()),
  dt: 0.05,
  until: 20,
  monitors: { energy: Monitor.energy() },
})
