// A tilted elliptic flame that burns outward, and so grows rounder: Fröhlich and Schneider 1997, §7, Fig. 4.
//
// The paper does not give its first state. This one is burnt inside an ellipse, and cools as e^(−distance) outside.

import { Domain, Flow, Monitor, Schemes, Simulation, Wavelet, type Place } from "leray"

const [alpha, beta] = [0.8, 10]
const [major, minor, tilt] = [4, 2, Math.PI / 6]

/** The rate of one-step kinetics, their (7.1). */
const rate = (T: number): number => (beta ** 2 / 2) * (1 - T) * Math.exp((beta * (T - 1)) / (1 + alpha * (T - 1)))

function initial({ x, y }: Place): number {
  const along = (x * Math.cos(tilt) + y * Math.sin(tilt)) / major
  const across = (y * Math.cos(tilt) - x * Math.sin(tilt)) / minor
  const radius = Math.hypot(along, across)
  // (radius − 1)/|∇radius| is the distance from the ellipse, to first order.
  return radius <= 1 ? 1 : Math.exp(((1 - radius) * radius) / Math.hypot(along / major, across / minor))
}

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [30, 30], origin: [-15, -15], cells: [128, 128], periodic: ["x", "y"] }),
    equations: "transport",
    scalars: { T: { diffusivity: 1, initial, reaction: rate } },
  }),
  scheme: Schemes.adaptiveVagueletteBdf2(Wavelet.periodic({ threshold: 1e-5, scale: 1 })),
  dt: 0.01,
  until: 1,
  monitors: { coefficients: Monitor.coefficients("T"), ahead: Monitor.scalar("T", [0, 4]) },
})
