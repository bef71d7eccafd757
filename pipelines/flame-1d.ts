// A plane premixed flame that travels to the left: Fröhlich and Schneider 1997, §7, Fig. 3.
//
// The temperature T rises from 0 to 1, so it is not periodic. Its difference from a smooth step s is, and so the scalar
// is excess = T − s. Between t = 5 and t = 7 the front moves at 0.918, on some 60 of the 1024 coefficients.

import { Domain, Flow, Monitor, Schemes, Simulation, Wavelet } from "leray"

const length = 30
const [alpha, beta] = [0.8, 10]
const steepness = 5

/** The rate of one-step kinetics, their (7.1). */
export const rate = (T: number): number =>
  (beta ** 2 / 2) * (1 - T) * Math.exp((beta * (T - 1)) / (1 + alpha * (T - 1)))

/** s, their (7.3). All its derivatives vanish at both ends. */
export const step = (x: number): number => (1 + Math.tanh(steepness * Math.tan((Math.PI * x) / length))) / 2

/** s″ */
function curvature(x: number): number {
  const tangent = Math.tan((Math.PI * x) / length)
  const slope = steepness * (1 + tangent ** 2)
  const tanh = Math.tanh(steepness * tangent)
  return (Math.PI / length) ** 2 * (1 - tanh ** 2) * slope * (tangent - tanh * slope)
}

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [length], origin: [-length / 2], cells: [1024], periodic: ["x"] }),
    equations: "transport",
    scalars: {
      excess: {
        diffusivity: 1,
        initial: ({ x }) => Math.min(Math.exp(x), 1) - step(x),
        source: ({ x }) => curvature(x),
        reaction: (excess, { x }) => rate(excess + step(x)),
      },
    },
  }),
  scheme: Schemes.adaptiveVagueletteBdf2(Wavelet.periodic({ threshold: 1e-5, scale: 1 })),
  dt: 0.01,
  until: 7,
  monitors: { coefficients: Monitor.coefficients("excess"), ahead: Monitor.scalar("excess", [-7]) },
  output: { every: 1 },
})
