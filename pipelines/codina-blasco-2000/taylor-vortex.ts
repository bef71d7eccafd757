// The Taylor vortex of Codina and Blasco 2000, eq. 65, on 31 × 31 nodes:
// npx leray converge pipelines/codina-blasco-2000/taylor-vortex.ts
import { Boundary, Convergence, Domain, Fem, Flow, Schemes, Simulation, type Place } from "leray"

const { cos, sin, exp, PI } = Math
const viscosity = 0.1
const decay = (t: number) => exp(-2 * viscosity * PI * PI * t)
const velocity = ({ x, y, t }: Place) => [-cos(PI * x) * sin(PI * y) * decay(t), sin(PI * x) * cos(PI * y) * decay(t)]
const pressure = ({ x, y, t }: Place) => -0.25 * (cos(2 * PI * x) + cos(2 * PI * y)) * decay(t) ** 2

/** The flow, for elements of a degree. */
export const vortex = (degree: 1 | 2) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [30 / degree, 30 / degree] }),
    viscosity,
    exact: { velocity, pressure },
    otherwise: Boundary.velocity(velocity),
  })

// With θ = 1, a single pass is the paper's linearized scheme.
const variants = { linearized: { picard: { times: 1 } }, nonlinear: {}, "θ = ½": { theta: 0.5 } }
const schemes = { "β = 0": Schemes.pgpMonolithicExplicit, "β = 1": Schemes.pgpMonolithicImplicit }

/** The curves of Figures 1 to 10. */
export const cases: Record<string, Simulation> = {}
for (const [degree, space] of [[1, Fem.q1q1()] as const, [2, Fem.q2q2()] as const]) {
  for (const [variant, options] of Object.entries(variants)) {
    for (const [lag, make] of Object.entries(schemes)) {
      const simulation = Simulation.make({ flow: vortex(degree), scheme: make(space, options), dt: 0.25, until: 1 })
      cases[`Q${degree}, ${variant}, ${lag}`] = simulation
    }
  }
}

export default Convergence.study({ cases, in: "time", levels: 4 })
