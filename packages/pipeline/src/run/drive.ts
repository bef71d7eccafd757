// How fast the data is about to make the fluid move, before the velocity shows it.

import { asPluginError, isOpen, makeBuoyancy, probesOf, type Probe, type Sampler } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** What the boundaries and forces impose at one time. */
export interface Drive {
  /** The largest component of a given velocity: on a boundary, or that which carries a transport flow. */
  readonly speed: number
  /** The Courant number of a unit step at the given boundary velocities, in 1/time. */
  readonly courant: number
  /** How fast forces, buoyancy and pressure drops make that number grow, in 1/time². */
  readonly acceleration: number
}

type Measure = (value: Float64Array, probe: Probe) => number

/** The largest value of a measure of the data over the probes. */
function largest(data: Sampler, probes: readonly Probe[], time: number, measure: Measure): number {
  return probes.reduce((most, probe) => {
    const { point } = probe
    return Math.max(most, measure(data.at(point[0], point[1], point[2] ?? 0, time), probe))
  }, -Infinity)
}

/** A drive, or none where the data is bad: that is an error only where a step needs it. */
export function leniently(drive: () => Drive): Drive {
  try {
    return drive()
  } catch (thrown) {
    if (asPluginError(thrown)) return { speed: 0, courant: 0, acceleration: 0 }
    throw thrown
  }
}

/** Gives the drive at any time. Data that does not read the time is sampled once. */
export function makeDrive(plan: Plan): (time: number) => Drive {
  const { clock, problem, space } = plan
  const { domain, force, conditions } = problem
  const interior = probesOf(domain)
  const sides = domain.sides.map(({ name }) => ({ condition: conditions[name], points: probesOf(domain, name) }))
  const all = [interior, ...sides.map(({ points }) => points)].flat()
  const narrowest = all.reduce((least, { widths }) => Math.min(least, ...widths), Infinity)
  const nodesPerCell = narrowest / space.scales.spacing
  const perCell = (vector: ArrayLike<number>, { widths }: Probe): number =>
    widths.reduce((sum, width, axis) => sum + (nodesPerCell * Math.abs(vector[axis])) / width, 0)
  const component = (vector: Float64Array): number => vector.reduce((most, v) => Math.max(most, Math.abs(v)), 0)

  const open = sides.filter(({ condition }) => isOpen(condition))
  // A pressure drop Δp accelerates the fluid by about Δp / L, along the normal of an open side.
  const push = (probe: Probe): number =>
    perCell(
      probe.normal!.map((n, axis) => n / domain.size[axis]),
      probe,
    )
  const perDrop = open.flatMap(({ points }) => points).reduce((most, probe) => Math.max(most, push(probe)), 0)
  const carrier = problem.equations === "transport" ? problem.advection : undefined
  const samplers = [
    force ?? [],
    carrier ?? [],
    ...sides.map(({ condition }) => ("data" in condition ? condition.data : [])),
  ].flat()

  function measure(time: number): Drive {
    let speed = carrier ? largest(carrier, interior, time, component) : 0
    let courant = carrier ? largest(carrier, interior, time, perCell) : 0
    const pressures = open.some(({ condition }) => condition.kind === "outflow") ? [0] : []
    for (const { condition, points } of sides) {
      if (condition.kind === "velocity") {
        speed = Math.max(speed, largest(condition.data, points, time, component))
        courant = Math.max(courant, largest(condition.data, points, time, perCell))
      } else if (condition.kind === "traction") {
        // Its normal part is a pressure, and the rest drives the fluid no faster than a pressure of that size.
        const size = largest(condition.data, points, time, component)
        pressures.push(size, -size)
      } else if (condition.kind === "pressure") {
        pressures.push(largest(condition.data, points, time, ([p]) => p))
        pressures.push(-largest(condition.data, points, time, ([p]) => -p))
      }
    }
    const drop = open.length > 0 ? Math.max(...pressures) - Math.min(...pressures) : 0
    const pushed = drop * perDrop
    return { speed, courant, acceleration: pushed + (force ? largest(force, interior, time, perCell) : 0) }
  }

  const first = measure(0)
  const ofData = (time: number): Drive => (samplers.some((sampler) => sampler.usesTime) ? measure(time) : first)
  const buoyancy = makeBuoyancy(plan)
  if (!buoyancy) return ofData
  return (time) => {
    const drive = ofData(time)
    return { ...drive, acceleration: drive.acceleration + space.speeds(buoyancy(clock.end)).courant }
  }
}
