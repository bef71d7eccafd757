// §4.5 of Guermond, Marra and Quartapelle 2006: their flow (4.19) at Re 100,000, with the post-processed pressure.
import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Simulation, Stage, type Place } from "leray"

const { cos, sin } = Math

/** A vortex of amplitude sin 2t in the unit square. */
export function swingingVortex(cells: number, viscosity = 1e-5): Flow {
  const vortex = ({ x, y }: Place, size: number): number[] => [-size * cos(x) * sin(y), size * sin(x) * cos(y)]
  const velocity = (place: Place): number[] => vortex(place, sin(2 * place.t))
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity,
    otherwise: Boundary.velocity(velocity),
    force: (place) => vortex(place, 2 * cos(2 * place.t) + 2 * viscosity * sin(2 * place.t)),
    exact: { velocity, pressure: ({ x, y, t }) => (-(sin(2 * t) ** 2) * (cos(2 * x) + cos(2 * y))) / 4 },
  })
}

export default Simulation.make({
  flow: swingingVortex(40),
  scheme: Schemes.subgridRotational(Fem.p2p1(), { speed: 1 }).pipe(Scheme.output(Stage.postProcessPressure())),
  dt: 0.01,
  until: 1,
})
