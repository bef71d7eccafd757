import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { makeSampler, type Sampler } from "./data.ts"
import type { Domain } from "./domain.ts"
import type { Shape } from "./shape.ts"

/** A signed distance that is ready to sample. It is negative in the solid. */
export interface Solid {
  at(x: number, y: number, z: number): number
  /** Its values at increasing places along x, cut off at ± `reach`. A true distance is not asked for all of them. */
  row(xs: ArrayLike<number>, y: number, z: number, reach: number): Float64Array
}

/** The obstacles of a flow, all together and by name. */
export interface Obstacles extends Solid {
  readonly bodies: Readonly<Record<string, Solid>>
}

/** Checks a flow's `obstacles`, and gives nothing if there are none. */
export function resolveObstacles(
  domain: Domain,
  given: Readonly<Record<string, Shape | undefined>> = {},
): Record<string, Shape> | undefined {
  const entries = Object.entries(given).filter((entry): entry is [string, Shape] => entry[1] !== undefined)
  const example = "a shape such as Shape.circle([0.5, 0.5], 0.1), or a function ({ x, y, z }) => distance"
  for (const [name, shape] of entries) {
    const owner = `Flow.make: obstacles.${name}`
    Input.check(
      owner,
      Input.rule(example, (value) => typeof value === "function"),
      shape,
    )
    if (domain.kind !== "box") {
      throw new InputError({ message: `${owner} needs a box. Use Domain.box, or leave a hole for it in the mesh.` })
    }
    if (domain.sides.some((side) => side.name === name)) {
      throw new InputError({ message: `${owner} has the name of a side of the box. Give it another.` })
    }
  }
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/**
 * A shape is asked this share of the box's size within its sides. One that ends flush with a side is zero all over its
 * end, and only just within does it tell whether the solid or the fluid lies there.
 */
const inset = 1e-8

function solidOf(name: string, shape: Shape, { origin, size }: Domain): Solid {
  const sampler = makeSampler(`obstacles.${name}`, shape)

  function within(position: number, axis: number): number {
    if (axis >= size.length) return position
    return Math.min(Math.max(position, origin[axis] + inset * size[axis]), origin[axis] + (1 - inset) * size[axis])
  }

  function at(x: number, y: number, z: number): number {
    const [value] = sampler.at(within(x, 0), within(y, 1), within(z, 2), 0)
    if (!sampler.usesTime) return value
    throw new InputError({ message: `obstacles.${name} reads t, but an obstacle cannot move. Give it a fixed shape.` })
  }

  function row(xs: ArrayLike<number>, y: number, z: number, reach: number): Float64Array {
    const values = new Float64Array(xs.length)
    for (let i = 0; i < xs.length;) {
      const value = at(xs[i], y, z)
      const far = shape.isDistance ? xs[i] + Math.abs(value) - reach : -Infinity
      do values[i++] = Math.max(-reach, Math.min(reach, value))
      while (xs[i] < far)
    }
    return values
  }

  return { at, row }
}

/** Prepares the obstacles of a flow for one run. */
export function makeObstacles(shapes: Readonly<Record<string, Shape>>, domain: Domain): Obstacles {
  const bodies = Object.fromEntries(Object.entries(shapes).map(([name, it]) => [name, solidOf(name, it, domain)]))
  const all = Object.values(bodies)
  return {
    bodies,
    at: (x, y, z) => all.reduce((least, body) => Math.min(least, body.at(x, y, z)), Infinity),
    row: (...place) =>
      all.map((body) => body.row(...place)).reduce((least, row) => least.map((value, i) => Math.min(value, row[i]))),
  }
}

/** The velocity of a side, which is zero where an obstacle covers that side. */
export function outsideOf(solid: Solid | undefined, data: Sampler): Sampler {
  if (!solid) return data
  const rest = new Float64Array(data.components)
  return {
    name: data.name,
    components: data.components,
    get usesTime() {
      return data.usesTime
    },
    at: (x, y, z, t) => (solid.at(x, y, z) < 0 ? rest.fill(0) : data.at(x, y, z, t)),
  }
}
