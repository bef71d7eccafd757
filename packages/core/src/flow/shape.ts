// Ready signed distances, which are negative in the solid. The formulas are those of Hart (1996), Vis. Comput. 12.

import { InputError } from "../errors.ts"
import * as Input from "../input.ts"

/** A signed distance: negative in the solid. Any function with the right sign will do. */
export interface Shape {
  (place: { readonly x: number; readonly y: number; readonly z: number }): number
  /** Promises that it is never more than the true distance, so that the points far from the body need no call. */
  readonly isDistance?: boolean | undefined
}

type Point = readonly number[]

const pointOf = (...lengths: number[]): Input.Rule =>
  Input.listOf(`an array of ${lengths.join(" or ")} finite numbers`, Input.finite, lengths)

const distance = (shape: Shape): Shape => Object.assign(shape, { isDistance: true })
const norm = (x: number, y: number, z = 0): number => Math.sqrt(x * x + y * y + z * z)

/** The distance from the solid where all of some excesses, at right angles to each other, are negative. */
function beyond(a: number, b: number, c = -Infinity): number {
  return norm(Math.max(a, 0), Math.max(b, 0), Math.max(c, 0)) + Math.min(Math.max(a, b, c), 0)
}

/** The least of the shapes, each times its sign; and that times `outer`. */
function combined(id: string, shapes: readonly Shape[], outer: number, signOf: (index: number) => number): Shape {
  const rule = Input.rule("a shape such as Shape.circle([0, 0], 1)", (value) => typeof value === "function")
  for (const shape of shapes.length > 0 ? shapes : [undefined]) Input.check(`An argument of ${id}`, rule, shape)
  const whole: Shape = (place) =>
    outer * shapes.reduce((least, it, k) => Math.min(least, signOf(k) * it(place)), Infinity)
  return shapes.every((shape) => shape.isDistance) ? distance(whole) : whole
}

/** Makes the shapes of `obstacles`. Those of two coordinates go on along z. */
export const Shape = {
  /** A disc. */
  circle(centre: Point, radius: number): Shape {
    Input.check("Shape.circle: the centre", pointOf(2), centre)
    Input.check("Shape.circle: the radius", Input.positive, radius)
    const [a, b] = centre
    return distance(({ x, y }) => norm(x - a, y - b) - radius)
  },

  /** A ball. */
  sphere(centre: Point, radius: number): Shape {
    Input.check("Shape.sphere: the centre", pointOf(3), centre)
    Input.check("Shape.sphere: the radius", Input.positive, radius)
    const [a, b, c] = centre
    return distance(({ x, y, z }) => norm(x - a, y - b, z - c) - radius)
  },

  /** A rectangle or a cuboid along the axes, between two opposite corners. */
  box(corner: Point, opposite: Point): Shape {
    Input.check("Shape.box: the first corner", pointOf(2, 3), corner)
    Input.check("Shape.box: the second corner", pointOf(corner.length), opposite)
    if (corner.some((value, axis) => value === opposite[axis])) {
      throw new InputError({ message: "Shape.box has no thickness. Its corners must differ along every axis." })
    }
    const [a, b, c = 0] = corner.map((value, axis) => (value + opposite[axis]) / 2)
    const [p, q, r = Infinity] = corner.map((value, axis) => Math.abs(value - opposite[axis]) / 2)
    return distance(({ x, y, z }) => beyond(Math.abs(x - a) - p, Math.abs(y - b) - q, Math.abs(z - c) - r))
  },

  /** A rod with flat ends, between the centres of those ends. In 2D it is a rectangle at any angle. */
  cylinder(from: Point, to: Point, radius: number): Shape {
    Input.check("Shape.cylinder: the first end", pointOf(2, 3), from)
    Input.check("Shape.cylinder: the second end", pointOf(from.length), to)
    Input.check("Shape.cylinder: the radius", Input.positive, radius)
    const span = from.map((value, axis) => to[axis] - value)
    const length = Math.hypot(...span)
    if (length === 0) throw new InputError({ message: "Shape.cylinder has no length. Its ends must differ." })
    const [a, b, c] = from.map((value, axis) => (value + to[axis]) / 2)
    const [p, q, r = 0] = span.map((value) => value / length)
    return distance(({ x, y, z }) => {
      const depth = c === undefined ? 0 : z - c
      const along = (x - a) * p + (y - b) * q + depth * r
      return beyond(
        Math.abs(along) - length / 2,
        norm(x - a - along * p, y - b - along * q, depth - along * r) - radius,
      )
    })
  },

  /** What lies in any of the shapes. */
  union: (...shapes: Shape[]): Shape => combined("Shape.union", shapes, 1, () => 1),

  /** What lies in all of them. */
  intersection: (...shapes: Shape[]): Shape => combined("Shape.intersection", shapes, -1, () => -1),

  /** What lies in the first, and in none of the others. */
  difference: (...shapes: Shape[]): Shape => combined("Shape.difference", shapes, -1, (index) => (index ? 1 : -1)),

  /** What lies outside a shape, as the wall of a pipe does. */
  outside: (shape: Shape): Shape => combined("Shape.outside", [shape], -1, () => 1),
}
