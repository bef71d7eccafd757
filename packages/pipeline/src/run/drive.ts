// How fast the data is about to make the fluid move, before the velocity shows it.

import { isOpen, type Box, type BoxSide, type Sampler } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** What the boundaries and forces impose at one time. */
export interface Drive {
  /** The largest component of a given boundary velocity. */
  readonly speed: number
  /** The Courant number of a unit step at the given boundary velocities, in 1/time. */
  readonly courant: number
  /** How fast forces and pressure drops make that number grow, in 1/time². */
  readonly acceleration: number
}

type Point = readonly [number, number, number]

/** A lattice over the box or one of its sides, coarse enough to sample at every step. */
function lattice(box: Box, side?: BoxSide): Point[] {
  const most = box.dimension - (side ? 1 : 0) === 1 ? 64 : box.dimension === 3 && !side ? 7 : 15
  const [xs, ys, zs] = [0, 1, 2].map((axis) => {
    if (axis >= box.dimension) return [0]
    if (axis === side?.axis) return [box.origin[axis] + (side.high ? box.size[axis] : 0)]
    const count = Math.min(most, box.cells[axis])
    return Array.from({ length: count }, (_, i) => box.origin[axis] + ((i + 0.5) / count) * box.size[axis])
  })
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Point => [x, y, z])))
}

/** The largest value of a measure of the data over the points. */
function largest(data: Sampler, points: readonly Point[], time: number, measure: (value: Float64Array) => number) {
  return points.reduce((most, [x, y, z]) => Math.max(most, measure(data.at(x, y, z, time))), -Infinity)
}

/** Gives the drive at any time. Data that does not read the time is sampled once. */
export function makeDrive({ problem, space }: Plan): (time: number) => Drive {
  const { domain, force, conditions } = problem
  const widths = domain.size.map((length, axis) => length / domain.cells[axis])
  const spacings = widths.map((width) => (width * space.scales.spacing) / Math.min(...widths))
  const perCell = (vector: Float64Array): number =>
    vector.reduce((sum, v, axis) => sum + Math.abs(v) / spacings[axis], 0)
  const component = (vector: Float64Array): number => vector.reduce((most, v) => Math.max(most, Math.abs(v)), 0)

  const interior = force ? lattice(domain) : []
  const sides = domain.sides.map((side) => ({ side, condition: conditions[side.name], points: lattice(domain, side) }))
  const open = sides.filter(({ condition }) => isOpen(condition))
  const samplers = [force ?? [], ...sides.map(({ condition }) => ("data" in condition ? condition.data : []))].flat()

  function measure(time: number): Drive {
    let speed = 0
    let courant = 0
    const pressures = open.some(({ condition }) => condition.kind === "outflow") ? [0] : []
    for (const { condition, points } of sides) {
      if (condition.kind === "velocity") {
        speed = Math.max(speed, largest(condition.data, points, time, component))
        courant = Math.max(courant, largest(condition.data, points, time, perCell))
      } else if (condition.kind === "pressure") {
        pressures.push(largest(condition.data, points, time, ([p]) => p))
        pressures.push(-largest(condition.data, points, time, ([p]) => -p))
      }
    }
    // A pressure drop Δp accelerates the fluid by about Δp / L, along the axes that have an open side.
    const drop = open.length > 0 ? Math.max(...pressures) - Math.min(...pressures) : 0
    const pushed = Math.max(0, ...open.map(({ side }) => drop / (domain.size[side.axis] * spacings[side.axis])))
    return { speed, courant, acceleration: pushed + (force ? largest(force, interior, time, perCell) : 0) }
  }

  const first = measure(0)
  return (time) => (samplers.some((sampler) => sampler.usesTime) ? measure(time) : first)
}
