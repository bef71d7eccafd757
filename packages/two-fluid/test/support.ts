import { Boundary, Domain, Flow } from "leray"

export const water = { density: 998, dynamicViscosity: 1e-3 }
export const air = { density: 1.2, dynamicViscosity: 1.8e-5 }

/** The distance from a ball. */
export const ball =
  (centre: number[], radius: number) =>
  ({ x, y, z }): number =>
    Math.hypot(x - centre[0], y - centre[1], centre.length > 2 ? z - centre[2] : 0) - radius

/** Two fluids in a box, by default the unit one with walls. The rest of the options are the flow's. */
export function flowOf({ cells, size = cells.map(() => 1), periodic = [], stretch = undefined, fluids, ...rest }) {
  return Flow.make({
    domain: Domain.box({ size, cells, periodic, stretch }),
    fluids: { outer: { density: 1, viscosity: 0.01 }, inner: { density: 10, viscosity: 0.01 }, ...fluids },
    ...(periodic.length < cells.length && { otherwise: Boundary.wall() }),
    ...rest,
  })
}
