// Random valid flows. Each is drawn as plain data, so that a counterexample can be read and run again.

import fc from "fast-check"
import { Boundary, Domain, Flow, Monitor, Scalar } from "leray"

const rarely = (arbitrary, usual = undefined) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary })
const triple = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary)
const unit = fc.constantFrom(1, 1, 1e-6, 3e-2, 7e5)
const side = fc.constantFrom("wall", "wall", "slip", "sliding", "inflow", "outflow", "pressure")

/** The description of a flow in a box. */
export const flowCases = fc.record({
  dimension: rarely(fc.constant(3), 2),
  cells: triple(fc.constantFrom(1, 2, 3, 4, 4, 4, 5, 8)),
  aspect: triple(fc.constantFrom(1, 1, 0.3, 4)),
  origin: rarely(fc.constantFrom(-0.5, 100), 0),
  periodic: triple(rarely(fc.constant(true), false)),
  stretched: rarely(fc.constant(true), false),
  cut: rarely(fc.constantFrom("antidiagonal", "alternating", "cross")),
  length: unit,
  speed: unit,
  density: unit,
  reynolds: fc.constantFrom(0.01, 1, 30, 1e3),
  sides: triple(fc.tuple(side, side)),
  equations: rarely(fc.constantFrom("stokes", "oseen", "transport"), "navier-stokes"),
  force: rarely(fc.constantFrom("constant", "swinging")),
  initial: rarely(fc.constantFrom("constant", "waves")),
  extra: rarely(fc.constantFrom("scalar", "buoyant", "fluids")),
})

function domainOf(it) {
  const axes = ["x", "y", "z"].slice(0, it.dimension)
  return Domain.box({
    size: axes.map((_, axis) => it.length * it.aspect[axis]),
    cells: axes.map((_, axis) => (it.dimension === 3 ? Math.min(3, it.cells[axis]) : it.cells[axis])),
    origin: axes.map(() => it.length * it.origin),
    periodic: axes.filter((_, axis) => it.periodic[axis]),
    stretch: it.stretched ? { y: (s) => (s + s * s) / 2 } : undefined,
    cut: it.cut,
  })
}

/** Fluid comes in only where it can also leave. */
function boundariesOf(it, { sides, size }) {
  const kinds = sides.map(({ axis, high }) => it.sides[axis][Number(high)])
  const isOpen = kinds.includes("outflow") || kinds.includes("pressure")
  const along = (axis, speed) => size.map((_, k) => (k === axis ? speed : 0))
  const conditions = sides.map(({ name, axis, high }, k) => {
    const makers = {
      wall: Boundary.wall,
      slip: Boundary.slip,
      outflow: Boundary.outflow,
      pressure: () => Boundary.pressure(k * it.density * it.speed ** 2),
      sliding: () => Boundary.velocity(along((axis + 1) % size.length, it.speed)),
      inflow: () => (isOpen ? Boundary.velocity(along(axis, high ? -it.speed : it.speed)) : Boundary.wall()),
    }
    return [name, makers[kinds[k]]()]
  })
  return Object.fromEntries(conditions)
}

/** The flow of a description, with monitors that fit it, and the time in which it moves by its own length. */
export function flowOf(it) {
  const { length, speed, density, equations, extra } = it
  const domain = domainOf(it)
  const { size, origin, sides } = domain
  const time = length / speed
  const viscosity = (length * speed) / it.reynolds
  const share = ({ x, y, z }) => size.map((extent, axis) => ([x, y, z][axis] - origin[axis]) / extent)
  const waves = (place) => share(place).map((_, axis, all) => speed * Math.sin(2 * Math.PI * all.at(axis - 1)))
  const constant = (value) => size.map((_, axis) => value / (1 + axis))
  const point = size.map((extent, axis) => origin[axis] + 0.4 * extent)
  const T = { diffusivity: viscosity, initial: (place) => share(place)[0] ** 2, otherwise: Scalar.value(1) }
  if (equations === "transport") {
    const flow = Flow.make({ domain, equations, advection: it.force && waves, scalars: { T } })
    return { flow, time, monitors: { T: Monitor.scalar("T", point) } }
  }
  const swinging = (place) => waves(place).map((value) => (value / time) * Math.cos(place.t / time))
  const fluids = {
    outer: { density, viscosity },
    inner: { density: density / 10, viscosity },
    surfaceTension: density * length * speed ** 2,
    levelSet: (place) => Math.hypot(...share(place).map((s) => s - 0.5)) - 0.3,
  }
  const flow = Flow.make({
    domain,
    equations,
    ...(extra === "fluids" ? { fluids, gravity: constant(speed / time) } : { viscosity, density }),
    boundaries: boundariesOf(it, domain),
    advection: equations === "oseen" ? waves : undefined,
    force: { constant: constant(speed / time), swinging }[it.force],
    initial: { constant: constant(speed), waves }[it.initial],
    scalars: { scalar: { T }, buoyant: { T: { ...T, buoyancy: constant(speed / time) } } }[extra],
  })
  const ofSide = sides.length > 0 ? { force: Monitor.force(sides[0].name), flux: Monitor.flux(sides[0].name) } : {}
  const monitors = { u: Monitor.velocity(point), p: Monitor.pressure(point), energy: Monitor.energy(), ...ofSide }
  return { flow, time, monitors }
}
