// Where the obstacles cut the lines between the points of one velocity component.

import type { Solid } from "@leray/core"
import type { Grid, GridAxis } from "../grid.ts"
import { entryOf, forEachPoint, pointsOf, type Lattice, type Line } from "../lattice.ts"
import { placeOf, stepOf, widthOf } from "../metric.ts"

/** A line from a point in the fluid toward its neighbour, on which it meets a body. */
export interface Cut {
  readonly point: readonly [number, number, number]
  readonly axis: number
  /** −1 toward the lower neighbour, and 1 toward the higher. */
  readonly sign: number
  readonly body: number
  /** The share of the way at which it meets the body, and that place. */
  readonly share: number
  readonly place: readonly number[]
  /** Whether the neighbour is in the fluid too: the line only passes through a sliver of the body. */
  readonly passes: boolean
}

/** What the obstacles do to one component. */
export interface Section {
  /** By entry in a block: the number of the body that holds the point, or −1. */
  readonly owners: Int32Array
  readonly cuts: readonly Cut[]
}

/** The coordinate in the box that stands for a given one: its periodic image, or the nearest. */
function inBox({ origin, length, periodic, stride }: GridAxis, position: number): number {
  if (stride === 0) return 0
  if (!periodic) return Math.min(Math.max(position, origin), origin + length)
  return position - length * Math.floor((position - origin) / length)
}

/** A body's distance at any place. Its own function is called only in the closed box. */
export function distanceAt({ axes }: Grid, body: Solid, [x, y, z]: readonly number[]): number {
  return body.at(inBox(axes[0], x), inBox(axes[1], y), inBox(axes[2], z))
}

/** Where a function that is positive at 0, and not at 1, changes sign: by the Illinois method, or else by halves. */
function rootOf(value: (share: number) => number): number {
  let [low, high, above, below] = [0, 1, value(0), Math.min(value(1), 0)]
  let last = 0
  for (let pass = 0; high - low > 1e-10; pass++) {
    const secant = low + ((high - low) * above) / (above - below)
    const share = pass < 12 ? Math.min(Math.max(secant, low + 4e-11), high - 4e-11) : (low + high) / 2
    const found = value(share)
    if (found > 0) [low, above, below] = [share, found, last > 0 ? below / 2 : below]
    else [high, below, above] = [share, found, last < 0 ? above / 2 : above]
    last = found > 0 ? 1 : -1
  }
  return high
}

/** A line touches a body that is within this share of its length. */
const touching = 1e-3

/** Where a line of this length first comes to a body, by steps of the distance (Hart 1996); nothing if it does not. */
function firstTouch(value: (share: number) => number, length: number): number | undefined {
  for (let pass = 0, share = 0; pass < 24 && share < 1; pass++) {
    const left = value(share) / length
    if (left < touching) return share
    share += left
  }
  return undefined
}

/** A point this near to a surface, in units of the longest step, lies on it. */
const onSurface = 1e-9

/** The distance to the nearest body, and that body, at each point and at the ghosts on periodic axes and on cuts. */
function scan(grid: Grid, lattice: Lattice, bodies: readonly Solid[], reach: number) {
  const distances = new Float64Array(grid.block).fill(Infinity)
  const nearest = new Int32Array(grid.block)
  const from = lattice.lines.map((line) => (line.lowSide || line.stride === 0 ? 0 : -1))
  const to = lattice.lines.map((line) => (line.highSide || line.stride === 0 ? line.points : line.points + 1))
  const at = (line: Line, index: number): number => inBox(line, placeOf(line, line.centring, index))
  const [x, y, z] = lattice.lines
  const xs = Float64Array.from({ length: x.points }, (_, i) => at(x, i))
  forEachPoint({ from: from.with(0, 0), to: to.with(0, 1) }, (_, j, k) => {
    const start = entryOf(lattice, 0, j, k) % grid.block
    bodies.forEach((body, number) => {
      const row = body.row(xs, at(y, j), at(z, k), reach)
      for (let i = from[0]; i < to[0]; i++) {
        const value = row[(i + x.points) % x.points]
        if (value < distances[start + i]) [distances[start + i], nearest[start + i]] = [value, number]
      }
    })
  })
  return { distances, nearest }
}

/** Finds the solid points of a component, and the cuts that start at this rank's points. */
export function sectionOf(grid: Grid, lattice: Lattice, bodies: readonly Solid[]): Section {
  const lines = lattice.lines.slice(0, grid.dimension)
  const widest = (line: Line): number =>
    Math.max(...Array.from({ length: line.lines ? line.total : 1 }, (_, cell) => widthOf(line, cell - line.start)))
  const reach = Math.max(...lines.map(widest))
  const { distances, nearest } = scan(grid, lattice, bodies, reach)
  const owners = nearest.map((body, entry) => (distances[entry] <= onSurface * reach ? body : -1))
  const cuts: Cut[] = []

  /** A body that ends flush with the box is near all of that side, and is no sliver there. */
  const isAtEnd = (place: readonly number[]): boolean =>
    lines.some(
      ({ origin, length }, k) => Math.abs(Math.abs(place[k] - origin - length / 2) - length / 2) < touching * reach,
    )

  function addCut(point: Cut["point"], entry: number, axis: number, sign: number): void {
    const line = lines[axis]
    if (sign < 0 ? line.lowSide && point[axis] === 0 : line.highSide && point[axis] === line.points - 1) return
    const other = entry + sign * line.stride
    const passes = owners[other] < 0
    const length = stepOf(line, line.centring, point[axis] + (sign + 1) / 2)
    if (passes && distances[entry] + distances[other] > length) return
    const start = lattice.lines.map((it, index) => placeOf(it, it.centring, point[index]))
    const placeAt = (share: number): number[] => start.with(axis, start[axis] + sign * share * length)
    const body = nearest[other]
    const value = (share: number): number => distanceAt(grid, bodies[body], placeAt(share))
    const share = passes ? firstTouch(value, length) : rootOf(value)
    if (share === undefined || (passes && isAtEnd(placeAt(share)))) return
    cuts.push({ point, axis, sign, body, share, place: placeAt(share), passes })
  }

  forEachPoint(pointsOf(lattice), (i, j, k) => {
    const entry = entryOf(lattice, i, j, k) % grid.block
    for (let axis = 0; owners[entry] < 0 && axis < lines.length; axis++) {
      const { stride } = lines[axis]
      if (distances[entry - stride] < reach) addCut([i, j, k], entry, axis, -1)
      if (distances[entry + stride] < reach) addCut([i, j, k], entry, axis, 1)
    }
  })
  return { owners, cuts }
}
