// The points of one component of a field, and which of them are unknowns.

import { isOpen, type AxisEnd } from "@leray/core"
import type { Grid, GridAxis, Side } from "./grid.ts"
import { spanOf, type Centring } from "./metric.ts"

/** A component's points along one axis. */
export interface Line extends GridAxis {
  readonly centring: Centring
  /** The distance of point 0 from the low end, in cells. */
  readonly inset: number
  /** What the ends of the box fix, whether or not this rank touches them. */
  readonly low: AxisEnd
  readonly high: AxisEnd
  /** The number of points in the closed domain, less periodic repeats. */
  readonly points: number
  /** The index of the first unknown. */
  readonly first: number
  /** The number of unknowns. */
  readonly count: number
}

/** The points of one component. */
export interface Lattice {
  readonly component: number
  /** The axis on whose faces the points lie, or −1 if they lie at cell centres. */
  readonly faceAxis: number
  /** The stride of that axis, or 0. */
  readonly back: number
  /** The entry of point (0, 0, 0) in a vector. */
  readonly corner: number
  /** Always three, as the grid's axes are. */
  readonly lines: readonly Line[]
  /** Whether the ends that fix a slope take data too, as those of a scalar do. All its ghosts then continue it. */
  readonly givenSlopes?: boolean
}

/** The indices `from[axis]` up to `to[axis]` along each axis. */
export interface Region {
  readonly from: readonly number[]
  readonly to: readonly number[]
}

/** The points of a component. `fixes` tells whether a side gives its value. */
export function makeLattice(grid: Grid, component: number, faceAxis: number, fixes: (side: Side) => boolean): Lattice {
  function end(axis: number, high: boolean): AxisEnd {
    const side = grid.allSides.find((it) => it.axis === axis && it.high === high)
    if (side === undefined) return "periodic"
    return fixes(side) ? "value" : "slope"
  }

  const lines = grid.axes.map((axis, index): Line => {
    const low = end(index, false)
    const high = end(index, true)
    const node = index === faceAxis
    const points = node && axis.highSide ? axis.cells + 1 : axis.cells
    const first = node && axis.lowSide && low === "value" ? 1 : 0
    const count = points - first - (node && axis.highSide && high === "value" ? 1 : 0)
    return { ...axis, centring: node ? "node" : "cell", inset: node ? 0 : 0.5, low, high, points, first, count }
  })
  const back = faceAxis < 0 ? 0 : grid.axes[faceAxis].stride
  return { component, faceAxis, back, corner: component * grid.block + grid.corner, lines }
}

/** The velocity's components, each on the faces that it crosses. */
export function velocityLattices(grid: Grid): Lattice[] {
  return Array.from({ length: grid.dimension }, (_, component) =>
    makeLattice(grid, component, component, ({ axis, condition }) =>
      axis === component ? !isOpen(condition) : condition.kind !== "slip" && condition.kind !== "outflow",
    ),
  )
}

/** The pressure, at cell centres. It has a value on open sides, and no slope on the others. */
export function pressureLattices(grid: Grid): Lattice[] {
  return [makeLattice(grid, 0, -1, (side) => isOpen(side.condition))]
}

/** The entry of a point in a vector. */
export function entryOf({ corner, lines }: Lattice, i: number, j: number, k: number): number {
  return corner + i + j * lines[1].stride + k * lines[2].stride
}

/** The share of a cell's width that belongs to a point: a half for a face on the boundary. */
export function shareOf(line: Line, index: number): number {
  const onSide = (index === 0 && line.lowSide) || (index === line.cells && line.highSide)
  return onSide && line.centring === "node" ? 0.5 : 1
}

/** The length within the box that belongs to a point. */
export function lengthOf(line: Line, index: number): number {
  return shareOf(line, index) * spanOf(line, line.centring, index)
}

/** The volume within the box that belongs to a point. */
export function volumeOf({ lines }: Lattice, i: number, j: number, k: number): number {
  return lengthOf(lines[0], i) * lengthOf(lines[1], j) * lengthOf(lines[2], k)
}

/** The unknowns of a component. */
export function unknownsOf({ lines }: Lattice): Region {
  return { from: lines.map((line) => line.first), to: lines.map((line) => line.first + line.count) }
}

/** The points of a component in the closed domain. */
export function pointsOf({ lines }: Lattice): Region {
  return { from: [0, 0, 0], to: lines.map((line) => line.points) }
}

/** One layer of a region, or of its continuation. */
export function layerOf({ from, to }: Region, axis: number, index: number): Region {
  return { from: from.with(axis, index), to: to.with(axis, index + 1) }
}

/** The index of a component's outermost points in the closed domain at a side. */
export function outermost({ lines }: Lattice, side: Side): number {
  return side.high ? lines[side.axis].points - 1 : 0
}

/** Visits the points of a region, with x fastest. */
export function forEachPoint({ from, to }: Region, visit: (i: number, j: number, k: number) => void): void {
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      for (let i = from[0]; i < to[0]; i++) visit(i, j, k)
    }
  }
}
