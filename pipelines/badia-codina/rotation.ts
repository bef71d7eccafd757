// The convergence test of Badia and Codina (2008): a rigid rotation that speeds up. The elements contain it, so all of
// the error is that in time. The paper gives neither the viscosity nor the duration.
import { Domain, Fem, Flow, Schemes, Simulation } from "leray"

const speed = "sin(pi t / 10) exp(t / 25)"

export default Simulation.make({
  flow: Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [10, 10] }),
    viscosity: 0.1,
    velocity: [`y ${speed}`, `-x ${speed}`],
    pressure: "0",
  }),
  scheme: Schemes.velocityCorrectionBdf2U1P1(Fem.p1p1()),
  dt: 0.05,
  until: 4,
})
