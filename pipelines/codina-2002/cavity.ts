// §5.3 of Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321: the cavity at Re = 5000, reached by steps of
// 10 with three iterations each.

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

const towardsWalls = (s: number): number => s - (0.8 * Math.sin(2 * Math.PI * s)) / (2 * Math.PI)

/** The paper's two meshes: 40² equal squares, and 5408 triangles. It does not say how it grades the second. */
export const meshes = {
  coarse: Domain.box({ size: [1, 1], cells: [40, 40] }),
  fine: Domain.box({ size: [1, 1], cells: [52, 52], stretch: { x: towardsWalls, y: towardsWalls } }),
}

/** The flow on a mesh. The lid's two corners are at rest. */
export const cavity = (domain: Domain): Flow =>
  Flow.make({ domain, viscosity: 1 / 5000, boundaries: { top: Boundary.velocity([1, 0]) }, otherwise: Boundary.wall() })

/** The paper does not give its θ. */
export const options = { theta: 1, picard: { times: 3 } }

export default Simulation.make({
  flow: cavity(meshes.fine),
  scheme: Schemes.ossDynamic(Fem.p1p1(), { ...options, timing: "iterated" }),
  dt: 10,
  until: { steady: 1e-5, latest: 2000 },
  monitors: { energy: Monitor.energy() },
})
