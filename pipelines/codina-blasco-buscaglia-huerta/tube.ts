// One period of the tube r = 1 + 0.3 cos x, as in §4.4 of Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer.
// Meth. Fluids 37, 419–444. A force stands for the mean pressure gradient G. With the flow rate Q and ν = 1,
// Re = 2Q/π and fRe = 2πG/Q, which is 16 in a straight tube.
// npx leray run pipelines/codina-blasco-buscaglia-huerta/tube.ts

import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation, Time } from "leray"

const period = 2 * Math.PI
const list = (count: number): number[] => [...Array(count).keys()]

/** Quadrilaterals, on `along` by `across` nodes. */
function tubeMesh(along: number, across: number) {
  const node = (i: number, j: number): number => i + along * j
  const points = list(along * across).flatMap((k) => {
    const x = (period * (k % along)) / (along - 1)
    return [x, ((1 + 0.3 * Math.cos(x)) * Math.floor(k / along)) / (across - 1)]
  })
  const vertices = list(across - 1).flatMap((j) =>
    list(along - 1).flatMap((i) => [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]),
  )
  const images = list(along * across).map((k) => (k % along === 0 ? k + along - 1 : -1))
  return Domain.mesh({
    dimension: 2,
    points: Float64Array.from(points),
    blocks: [{ shape: "quadrilateral", vertices: Int32Array.from(vertices) }],
    sides: { axis: [{ block: 0, facet: 0, cells: Int32Array.from(list(along - 1)) }] },
    periodic: [Int32Array.from(images)],
  })
}

/** The paper's meshes have 40 by 30 nodes, and 120 by 80. */
export const tube = (gradient: number, along = 40, across = 30): Flow =>
  Flow.make({
    domain: tubeMesh(along, across),
    axisymmetric: true,
    viscosity: 1,
    force: [gradient, 0],
    boundaries: { axis: Boundary.axis() },
    otherwise: Boundary.wall(),
  })

export default Simulation.make({
  flow: tube(1000),
  scheme: Schemes.spgpNestedPgpInner(Fem.q1q1(), { convection: "newton" }).pipe(Scheme.time(Time.steady())),
  until: { steady: 1e-5, latest: 1 },
  monitors: { centre: Monitor.velocity([Math.PI, 0]) },
})
