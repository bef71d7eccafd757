// The exact solution of Codina 2001, §6.2: npx leray converge pipelines/codina-2001/exact.ts
import { Boundary, Convergence, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/**
 * Eq. 60. As printed it has the amplitude 10⁴, for a speed of 120 and a cell's Péclet number of 15. The default takes
 * the factor 100 once, for a speed of 1.2.
 */
export const exactFlow = ({ amplitude = 100, g = "cos(pi t) exp(-t)", pressure = "0", cells = 40 } = {}) =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity: 0.1,
    otherwise: Boundary.wall(),
    streamFunction: `${amplitude} * x^2 * (1 - x)^2 * y^2 * (1 - y)^2 * (${g})`,
    pressure,
  })

const total = (theta: number) => Schemes.codinaPgp1(Fem.q1q1(), { theta })
const incremental = (theta: number) => Schemes.codinaPgp2(Fem.q1q1(), { theta, lagged: true })
const run = { flow: exactFlow(), dt: 0.1, until: 1, monitors: { probe: Monitor.velocity([0.75, 0.75]) } }

/** The curves of Figure 7. */
export const cases = {
  "total, θ = 1": Simulation.make({ ...run, scheme: total(1) }),
  "incremental, θ = 1": Simulation.make({ ...run, scheme: incremental(1) }),
  "total, θ = ½": Simulation.make({ ...run, scheme: total(0.5) }),
  "incremental, θ = ½": Simulation.make({ ...run, scheme: incremental(0.5) }),
}

export default Convergence.study({ cases, in: "time", levels: 4, relative: true })
