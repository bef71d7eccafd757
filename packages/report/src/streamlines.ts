// Evenly spaced streamlines, after Jobard and Lefer (1997): a line starts one spacing away from a finished line, and
// ends when it comes within half a spacing of any.

import type { Point } from "./region.ts"
import type { Slice } from "./slice.ts"

type Directions = Pick<Slice, "width" | "height" | "rightward" | "downward" | "clear">

/** Below this share of the top speed, the direction of the flow is noise. */
const stagnant = 1e-7

/** The distance between the points of a line, in spacings. */
export const stepShare = 1 / 8

/** Points in buckets of one spacing, to find a near one quickly. Each has its place along its line. */
function makeCrowd({ width, height }: Directions, spacing: number) {
  const columns = Math.floor(width / spacing) + 3
  /** Each holds x, y and the place, point after point. */
  const buckets: number[][] = Array(columns * (Math.floor(height / spacing) + 3))
  const bucketOf = (point: Point): number =>
    (Math.floor(point[1] / spacing) + 1) * columns + Math.floor(point[0] / spacing) + 1
  const around = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1])
  return {
    add(point: Point, place = 0): void {
      buckets[bucketOf(point)] ??= []
      buckets[bucketOf(point)].push(point[0], point[1], place)
    },
    /** Whether a point is within `distance`. With a `place`, those less than two spacings along from it do not count. */
    near(point: Point, distance: number, place = Infinity): boolean {
      const home = bucketOf(point)
      for (let k = 0; k < around.length; k++) {
        const bucket = buckets[home + around[k]]
        for (let at = 0; bucket && at < bucket.length; at += 3) {
          const dx = bucket[at] - point[0]
          const dy = bucket[at + 1] - point[1]
          if (dx * dx + dy * dy < distance * distance && Math.abs(bucket[at + 2] - place) * stepShare > 2) return true
        }
      }
      return false
    },
  }
}

/** Streamlines about `spacing` pixels apart, each in the direction of the flow. A closed one ends on its first point. */
export function streamlines(slice: Directions, spacing: number): Point[][] {
  const step = stepShare * spacing
  const finished = makeCrowd(slice, spacing)
  const inside = ([x, y]: Point, margin = 0): boolean =>
    Math.min(x, y, slice.width - x, slice.height - y) >= margin && slice.clear(x, y)
  const move = (from: Point, along: Point, by: number): Point => [from[0] + by * along[0], from[1] + by * along[1]]

  function direction([x, y]: Point): Point | undefined {
    const u = slice.rightward(x, y)
    const v = slice.downward(x, y)
    const speed = Math.sqrt(u * u + v * v)
    return speed > stagnant && speed < Infinity ? [u / speed, v / speed] : undefined
  }

  /** A step of the midpoint rule. There is none where the flow stops or turns sharply: at a critical point. */
  function advance(point: Point, length: number): Point | undefined {
    const first = direction(point)
    const middle = first && direction(move(point, first, length / 2))
    return middle && first[0] * middle[0] + first[1] * middle[1] > 0.9 ? move(point, middle, length) : undefined
  }

  function trace(seed: Point): Point[] {
    const own = makeCrowd(slice, spacing)
    const line = [seed]
    for (const sign of [-1, 1]) {
      let place = 0
      for (let next = advance(seed, sign * step); next && inside(next); next = advance(next, sign * step)) {
        place += sign
        if (finished.near(next, spacing / 2)) break
        const closes = line.length > 8 && Math.hypot(next[0] - line[0][0], next[1] - line[0][1]) < step
        if (closes) return sign < 0 ? [...line, next, line[0]].reverse() : [...line, next, line[0]]
        // Before it closes, a loop nears its own start head on. A spiral comes alongside itself, and stops there.
        if (own.near(next, spacing / 2, place) && !aimsAt(next, line[0], sign)) break
        own.add(next, place)
        line.push(next)
      }
      if (sign < 0) line.reverse()
    }
    return line
  }

  function aimsAt(point: Point, target: Point, sign: number): boolean {
    const [u, v] = direction(point) ?? [0, 0]
    const [dx, dy] = [target[0] - point[0], target[1] - point[1]]
    const distance = Math.hypot(dx, dy)
    return distance < spacing && sign * (u * dx + v * dy) > 0.7 * distance
  }

  const lines: Point[][] = []
  function tryLine(seed: Point): void {
    if (!inside(seed, spacing / 4) || finished.near(seed, 0.98 * spacing)) return
    const line = trace(seed)
    if (line.length * stepShare < 2) return
    for (const point of line) finished.add(point)
    lines.push(line)
  }

  let grown = 0
  function growFrom(seed: Point): void {
    for (tryLine(seed); grown < lines.length; grown++) {
      for (const point of lines[grown].filter((_, index) => index % 4 === 0)) {
        const [u, v] = direction(point) ?? [0, 0]
        tryLine(move(point, [-v, u], spacing))
        tryLine(move(point, [v, -u], spacing))
      }
    }
  }

  growFrom([slice.width / 2, slice.height / 2])
  // Still fluid can cut a region off from the lines so far.
  for (let y = spacing / 2; y < slice.height; y += spacing) {
    for (let x = spacing / 2; x < slice.width; x += spacing) growFrom([x, y])
  }
  return lines
}
