// Checks that formulas are a solution of the problem that they are given for, by sampling them.

import { axisNames, InputError, probesOf, type Boundary, type Domain, type Flow, type Place } from "@leray/core"

/** The compiled formulas. `gradient` holds ∂uᵢ/∂xⱼ at index i × dimension + j. */
export interface Solution {
  velocity(place: Place): number[]
  gradient(place: Place): number[]
  pressure(place: Place): number
}

const tolerance = 1e-9

/** A place and, on a side, the outward normal there. */
type Site = Place & { readonly normal: readonly number[] }

/** Places in the domain or on a side that no symmetry singles out. In a box they come from an additive recurrence. */
function scatter(domain: Domain, name?: string): Site[] {
  const irrational = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5), Math.sqrt(7)]
  const probes = probesOf(domain, name)
  const side = domain.kind === "box" ? domain.sides.find((it) => it.name === name) : undefined
  return Array.from({ length: 24 }, (_, k) => {
    const fractions = irrational.map((step) => ((k + 1) * step) % 1)
    const { point, normal = [] } = probes[Math.floor(fractions[0] * probes.length)]
    const inBox = domain.size.map((length, axis) => domain.origin[axis] + fractions[axis] * length)
    const [x = 0, y = 0, z = 0] = point.map((at, axis) =>
      domain.kind === "mesh" || axis === side?.axis ? at : inBox[axis],
    )
    // The run's time scale is not known here, so the times go from 1 down to 1e-11.
    return { x, y, z, t: fractions[3] * 3 ** -k, normal }
  })
}

const valueOf = <T>(data: T | ((place: Place) => T), place: Place): T =>
  typeof data === "function" ? (data as (place: Place) => T)(place) : data

/** Throws an `InputError` unless the solution is solenoidal and meets the flow's boundary conditions. */
export function checkFit(flow: Flow, solution: Solution): void {
  const { domain, density, viscosity } = flow
  const { dimension } = domain
  const axes = [...domain.size.keys()]
  const places = scatter(domain)
  const largest = (values: (place: Place) => number[]): number => Math.max(...places.flatMap(values).map(Math.abs))
  const speed = largest(solution.velocity)
  const rate = largest(solution.gradient)
  const stress = largest((place) => [solution.pressure(place) / density]) + viscosity * rate

  function demand(what: string, scale: number, at: readonly Site[], residual: (site: Site) => number[]): void {
    for (const place of at) {
      const worst = Math.max(...residual(place).map(Math.abs))
      if (worst <= tolerance * scale) continue
      const where = [...axisNames, "t" as const].map((name) => `${name} = ${Number(place[name].toPrecision(4))}`)
      const miss = Number.isFinite(worst) ? `It is off by ${worst.toPrecision(3)}` : "There is no number"
      throw new InputError({ message: `Flow.manufactured: ${what} ${miss} at ${where.join(", ")}.` })
    }
  }

  function checkSide(name: string, boundary: Boundary): void {
    const what =
      `the formulas do not meet the ${boundary.kind} condition of side ${name}. Change them, ` +
      "or leave the condition out, to get their velocity there."
    const at = scatter(domain, name)
    // The facets of a curved side only come near it, so the formulas may miss by what that distance explains.
    const leeway = domain.kind === "mesh" ? domain.accuracy(name) : { distance: 0, angle: 0 }
    const moved = leeway.distance / Math.min(...domain.size)
    const speeds = speed + (leeway.distance * rate + leeway.angle * speed) / tolerance
    const wider = 1 + (10 * moved + leeway.angle) / tolerance
    const along = (vector: number[], { normal }: Site): number =>
      axes.reduce((sum, i) => sum + vector[i] * normal[i], 0)
    const across = (vector: number[], site: Site): number[] =>
      vector.map((v, i) => v - along(vector, site) * site.normal[i])
    const slope = (site: Site): number[] => axes.map((i) => along(solution.gradient(site).slice(i * dimension), site))
    if (boundary.kind === "wall") demand(what, speeds, at, solution.velocity)
    else if (boundary.kind === "velocity") {
      demand(what, speeds, at, (site) => solution.velocity(site).map((u, i) => u - valueOf(boundary.data, site)[i]))
    } else if (boundary.kind === "pressure") {
      demand(what, speeds, at, (site) => across(solution.velocity(site), site))
      demand(what, wider * stress, at, (site) => [(solution.pressure(site) - valueOf(boundary.data, site)) / density])
    } else if (boundary.kind === "slip" || boundary.kind === "axis") {
      // The shear stress is the tangential part of (∇u + ∇uᵀ) n.
      const traction = (site: Site): number[] => {
        const gradient = solution.gradient(site)
        return slope(site).map(
          (value, i) =>
            value +
            along(
              axes.map((j) => gradient[j * dimension + i]),
              site,
            ),
        )
      }
      demand(what, speeds, at, (site) => [along(solution.velocity(site), site)])
      const friction = (boundary.kind === "slip" && boundary.friction) || 0
      const held = (site: Site): number[] => traction(site).map((t, i) => t + friction * solution.velocity(site)[i])
      demand(what, wider * (rate + friction * speed), at, (site) => across(held(site), site))
    } else if (boundary.kind === "traction") {
      const pushed = (site: Site, i: number): number =>
        (solution.pressure(site) * site.normal[i] + valueOf(boundary.data, site)[i]) / density
      demand(what, wider * stress, at, (site) => slope(site).map((value, i) => viscosity * value - pushed(site, i)))
    } else {
      demand(what, wider * rate, at, (site) => across(slope(site), site))
      demand(what, wider * stress, at, (site) => [
        viscosity * along(slope(site), site) - solution.pressure(site) / density,
      ])
    }
  }

  /** `at` lies on one end, and `image` gives the place on the other. */
  function checkPeriod(direction: string, at: readonly Site[], image: (site: Site) => Place): void {
    const what = `the formulas do not repeat along the periodic ${direction}. Change them, or the domain.`
    const jump = (values: (place: Place) => number[]) => (site: Site) => {
      const low = values(image(site))
      return values(site).map((value, i) => value - low[i])
    }
    const pressure = (place: Place): number[] => [solution.pressure(place) / density]
    demand(what, speed, at, jump(solution.velocity))
    demand(what, rate, at, jump(solution.gradient))
    demand(what, stress, at, jump(pressure))
  }

  const hoop = (place: Place): number => (flow.axisymmetric ? solution.velocity(place)[1] / place.y : 0)
  const finite = "the formulas are not finite all over the domain and its sides. Change them, or the domain."
  demand(finite, 0, [...places, ...domain.sides.flatMap(({ name }) => scatter(domain, name))], (place) =>
    [...solution.velocity(place), solution.pressure(place)].map((value) => (Number.isFinite(value) ? 0 : NaN)),
  )
  demand(
    "the velocity is not solenoidal: ∇·u must be 0. Correct it, or give a streamFunction.",
    rate,
    places,
    (place) => [axes.reduce((divergence, i) => divergence + solution.gradient(place)[i * dimension + i], hoop(place))],
  )
  for (const { name } of domain.sides) checkSide(name, flow.boundaries[name])
  if (domain.kind === "box") {
    for (const axis of axes.filter((it) => domain.periodic[it])) {
      const name = axisNames[axis]
      const high = places.map((place) => ({ ...place, [name]: domain.origin[axis] + domain.size[axis] }))
      checkPeriod(`axis ${name}`, high, (site) => ({ ...site, [name]: domain.origin[axis] }))
    }
    return
  }
  const { points, periodic } = domain.mesh
  for (const images of periodic) {
    const ends = [...images.keys()].filter((vertex) => images[vertex] >= 0)
    const moved = (site: Site, vertex: number): Site => {
      const [x, y, z = 0] = points.subarray(vertex * dimension, (vertex + 1) * dimension)
      return { ...site, x, y, z }
    }
    const chosen = places.map((_, k) => ends[Math.floor((k * ends.length) / places.length)])
    const at = places.map((place, k) => moved(place, chosen[k]))
    checkPeriod("direction of the mesh", at, (site) => moved(site, images[chosen[at.indexOf(site)]]))
  }
}
