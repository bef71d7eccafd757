// The points at which a user reads fields.

import { contains, Input, InputError, type Flow } from "@leray/core"

type Point = readonly number[]

/** Throws an `InputError` unless the point has the coordinates of the flow's domain. `owner` starts the message. */
export function checkCoordinates(owner: string, { domain: { dimension } }: Flow, point: Point): void {
  // Pictures read many points, and a rule takes long to build.
  if (Array.isArray(point) && point.length === dimension && point.every(Number.isFinite)) return
  Input.check(`${owner}: the point`, Input.listOf(`an array of ${dimension} numbers`, Input.finite, [dimension]), point)
}

/** Throws an `InputError` unless the point lies in the flow's domain. `owner` starts the message. */
export function checkPoint(owner: string, flow: Flow, point: Point): void {
  const { domain } = flow
  const { origin, size } = domain
  checkCoordinates(owner, flow, point)
  if (contains(domain, point)) return
  const extent = origin.map((low, axis) => `[${low}, ${low + size[axis]}]`).join(" × ")
  const inBounds = point.every((x, axis) => x >= origin[axis] && x <= origin[axis] + size[axis])
  const where = inBounds
    ? ". It is in a hole of the mesh, or beyond a wall"
    : `, ${domain.kind === "mesh" ? "within " : ""}${extent}`
  throw new InputError({ message: `${owner}: the point ${Input.show(point)} must lie in the domain${where}.` })
}

/** The rule of the number of points on a line. */
export const lineCount = Input.rule("a whole number, 2 or more", (it) => Number.isInteger(it) && (it as number) >= 2)

/** Evenly spaced points, with both ends. */
export function pointsAlong(from: Point, to: Point, count: number): number[][] {
  return Array.from({ length: count }, (_, k) =>
    from.map((x, a) => (k === count - 1 ? to[a] : x + ((to[a] - x) * k) / (count - 1))),
  )
}

/** Throws an `InputError` unless every point of a line lies in the flow's domain. `owner` starts the message. */
export function checkLine(owner: string, flow: Flow, from: Point, to: Point, count: number): void {
  for (const end of [from, to]) checkPoint(owner, flow, end)
  Input.check(`${owner}: the count`, lineCount, count)
  for (const point of pointsAlong(from, to, count)) checkPoint(owner, flow, point)
}
