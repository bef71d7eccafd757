// Flows in the unit square that several papers use, and a way to find the centre of a vortex.

import { Boundary, Domain, Flow } from "leray"

const { sin, cos, PI } = Math

/** The unit square, with n × n cells. */
export const square = (n: number) => Domain.box({ size: [1, 1], cells: [n, n] })

/** A vortex between walls that is left to itself, on 8 × 8 cells. */
export const freeVortex = (viscosity: number) =>
  Flow.make({
    domain: square(8),
    viscosity,
    otherwise: Boundary.wall(),
    initial: ({ x, y }) => [sin(PI * x) ** 2 * sin(2 * PI * y), -sin(2 * PI * x) * sin(PI * y) ** 2],
  })

/** The options of the flow u = s(t) (−cos x sin y, sin x cos y), with its exact velocity on every side. */
export function drivenVortex(n: number, viscosity: number, s = (t) => sin(2 * t), rate = (t) => 2 * cos(2 * t)) {
  const times = (factor: number, { x, y }) => [-factor * cos(x) * sin(y), factor * sin(x) * cos(y)]
  const exact = {
    velocity: (place) => times(s(place.t), place),
    pressure: ({ x, y, t }) => (-(s(t) ** 2) * (cos(2 * x) + cos(2 * y))) / 4,
  }
  const force = (place) => times(rate(place.t) + 2 * viscosity * s(place.t), place)
  return { domain: square(n), viscosity, exact, force, otherwise: Boundary.velocity(exact.velocity) }
}

/** The extremum of the stream function near a point, from quadratic fits to 3 × 3 values with this spacing. */
export function vortexCentre(fields, near: readonly number[], spacing: number): number[] {
  let [x, y] = near
  for (let pass = 0; pass < 12; pass++) {
    const at = (i: number, j: number): number => fields.streamFunction.at([x + i * spacing, y + j * spacing])
    const [gx, gy] = [(at(1, 0) - at(-1, 0)) / 2, (at(0, 1) - at(0, -1)) / 2]
    const [xx, yy] = [at(1, 0) - 2 * at(0, 0) + at(-1, 0), at(0, 1) - 2 * at(0, 0) + at(0, -1)]
    const xy = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4
    x -= (spacing * (yy * gx - xy * gy)) / (xx * yy - xy ** 2)
    y -= (spacing * (xx * gy - xy * gx)) / (xx * yy - xy ** 2)
  }
  return [x, y]
}
