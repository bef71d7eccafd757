// One period of the tube r = 1 + 0.3 cos x, as in §4.4 of Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer.
// Meth. Fluids 37, 419–444. A force stands for the mean pressure gradient G. With the flow rate Q and ν = 1,
// Re = 2Q/π and fRe = 2πG/Q, which is 16 in a straight tube.
// npx leray run pipelines/codina-blasco-buscaglia-huerta/tube.ts

import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation, Time } from "leray"

const period = 2 * Math.PI
const list = (count: number): number[] => [...Array(count).keys()]

/** The mesh of the tube. The paper gives only its numbers of nodes: 30 × 40, and 120 × 80 as the reference. */
export interface TubeMesh {
  /** The nodes along the axis, 40 by default, and along the radius, 30 by default. */
  readonly along?: number
  readonly across?: number
  /** Whether a cell's length is in proportion to the radius, as its height is (the default), or the same for all. */
  readonly graded?: boolean
  readonly shape?: "quadrilateral" | "triangle"
}

/** The solution of dx/ds ∝ 1 + 0.3 cos x that takes [0, 1] to one period. All cells then have the same proportions. */
const inProportion = (s: number): number =>
  2 * Math.atan2(Math.sqrt(1.3) * Math.sin(Math.PI * s), Math.sqrt(0.7) * Math.cos(Math.PI * s))

function tubeMesh({ along = 40, across = 30, graded = true, shape = "quadrilateral" }: TubeMesh) {
  const node = (i: number, j: number): number => i + along * j
  const points = list(along * across).flatMap((k) => {
    const s = (k % along) / (along - 1)
    const x = graded ? inProportion(s) : period * s
    return [x, ((1 + 0.3 * Math.cos(x)) * Math.floor(k / along)) / (across - 1)]
  })
  const corners = shape === "triangle" ? [0, 1, 2, 0, 2, 3] : [0, 1, 2, 3]
  const vertices = list(across - 1).flatMap((j) =>
    list(along - 1).flatMap((i) => {
      const around = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]
      return corners.map((k) => around[k])
    }),
  )
  const onAxis = list(along - 1).map((i) => (shape === "triangle" ? 2 * i : i))
  const images = list(along * across).map((k) => (k % along === 0 ? k + along - 1 : -1))
  return Domain.mesh({
    dimension: 2,
    points: Float64Array.from(points),
    blocks: [{ shape, vertices: Int32Array.from(vertices) }],
    sides: { axis: [{ block: 0, facet: 0, cells: Int32Array.from(onAxis) }] },
    periodic: [Int32Array.from(images)],
  })
}

/** The flow under a mean pressure gradient. */
export const tube = (gradient: number, mesh: TubeMesh = {}): Flow =>
  Flow.make({
    domain: tubeMesh(mesh),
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
