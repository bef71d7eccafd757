// Numbers read off a flow: its speeds, its divergence, and the flux and the force on a side.

import { InputError, type Arena, type Discretization, type Speeds, type Vector } from "@leray/core"
import { largestOfFirst } from "@leray/kernels"
import { measureModule } from "./generated/measure.ts"
import { regionModule } from "./generated/region.ts"
import { lateralAxes, makeSweep, type Grid, type Side } from "./grid.ts"
import { entryOf, lengthOf, outermost, shareOf, type Lattice, type Line } from "./lattice.ts"
import { gapOf, spanOf, tabulate, widthOf } from "./metric.ts"

type Measures = Pick<Discretization, "speeds" | "maxDivergence" | "flux" | "force">

/**
 * The integral over a side of the values that lie `offset` entries from a component's outermost points. Along the axis
 * `differenced`, each is first divided by the width of its control volume.
 */
function integral(field: Vector, lattice: Lattice, side: Side, offset: number, differenced = -1): number {
  const [along, across] = lateralAxes[side.axis].map((axis) => lattice.lines[axis])
  const weightOf = (line: Line, index: number): number =>
    line === lattice.lines[differenced] ? shareOf(line, index) : lengthOf(line, index)
  const start = lattice.corner + outermost(lattice, side) * lattice.lines[side.axis].stride + offset
  let sum = 0
  for (let i = 0; i < along.points; i++) {
    let column = 0
    for (let j = 0; j < across.points; j++) {
      column += weightOf(across, j) * field[start + i * along.stride + j * across.stride]
    }
    sum += weightOf(along, i) * column
  }
  return sum
}

/** ∫ p n − ν (∇u + ∇uᵀ) n over a side. The shear is the flux that the diffusion stencil passes through it. */
function forceOn(
  grid: Grid,
  faces: readonly Lattice[],
  cells: Lattice,
  viscosity: number,
  side: Side,
  u: Vector,
  p: Vector,
): number[] {
  const normal = grid.axes[side.axis]
  const sign = side.high ? 1 : -1
  const outward = sign * normal.stride
  const force = faces.map(() => 0)
  const nearest = integral(p, cells, side, 0)
  const width = widthOf(normal, side.high ? normal.cells - 1 : 0)
  const reach = normal.cells === 1 ? 0 : width / (2 * gapOf(normal, side.high ? normal.cells - 1 : 1))
  force[side.axis] = sign * (nearest + reach * (nearest - integral(p, cells, side, -outward)))

  for (const lattice of faces) {
    const { component, back } = lattice
    if (component === side.axis) continue
    const toNormal = (side.axis - component) * grid.block + (side.high ? outward : 0)
    const shear = (integral(u, lattice, side, outward) - integral(u, lattice, side, 0)) / width
    const turning =
      integral(u, lattice, side, toNormal, component) - integral(u, lattice, side, toNormal - back, component)
    force[component] = -viscosity * (shear + sign * turning)

    // By continuity, the normal strain is minus the stretching along the side. It is zero on a wall.
    const onSide = (offset: number): number =>
      (integral(u, cells, side, offset, component) + integral(u, cells, side, offset + outward, component)) / 2
    const start = component * grid.block
    force[side.axis] += 2 * viscosity * sign * (onSide(start + back) - onSide(start))
  }
  return force
}

/** The fastest flow through the cells, or along a side that moves. */
function makeSpeeds(arena: Arena, grid: Grid, faces: readonly Lattice[]): Measures["speeds"] {
  const speeds = arena.shared(measureModule, "speeds")
  const { largestMean } = arena.kernels(regionModule)
  const { address, planes, cost } = makeSweep(arena, grid, "cells")
  const [fastest, courants] = [arena.vector(planes), arena.vector(planes)]
  const result: Speeds = { speed: 0, courant: 0 }
  const moving = grid.sides
    .filter((side) => side.condition.kind === "velocity")
    .flatMap((side) =>
      faces
        .filter((lattice) => lattice.faceAxis !== side.axis)
        .map((lattice) => {
          const [along, across] = lateralAxes[side.axis].map((axis) => lattice.lines[axis])
          const { stride } = grid.axes[side.axis]
          const inside = 8 * (entryOf(lattice, 0, 0, 0) + outermost(lattice, side) * stride)
          const ghost = inside + 8 * (side.high ? stride : -stride)
          const [x, y] = [along, across].map((line) =>
            tabulate(arena, line, (index) => (line.centring === "node" ? 1 / spanOf(line, "node", index) : 1)),
          )
          return { inside, ghost, along, across, x, y }
        }),
    )

  return ({ byteOffset: u }) => {
    speeds(planes, grid.dimension * cost, address, u, fastest.byteOffset, courants.byteOffset)
    result.speed = largestOfFirst(fastest, planes)
    result.courant = largestOfFirst(courants, planes)
    for (const { inside, ghost, along, across, x, y } of moving) {
      const [step, gap] = [8 * along.stride, 8 * across.stride]
      const speed = largestMean(u + inside, u + ghost, along.points, step, across.points, gap, 0, 0)
      const courant = largestMean(u + inside, u + ghost, along.points, step, across.points, gap, x, y)
      result.speed = Math.max(result.speed, speed)
      result.courant = Math.max(result.courant, courant)
    }
    result.speed = arena.ranks.max(result.speed)
    result.courant = arena.ranks.max(result.courant)
    return result
  }
}

/** The measures of a grid, whose velocity lies on `faces` and whose pressure lies on `cells`. */
export function makeMeasures(
  arena: Arena,
  grid: Grid,
  faces: readonly Lattice[],
  cells: Lattice,
  viscosity: number,
): Measures {
  const { ranks } = arena
  const maxDivergence = arena.shared(measureModule, "maxDivergence")
  const { address, planes, cost } = makeSweep(arena, grid, "cells")
  const largest = arena.vector(planes)

  function sideNamed(name: string): Side {
    const side = grid.allSides.find((it) => it.name === name)
    if (side) return side
    const names = grid.allSides.map((it) => it.name).join(", ")
    const known = names ? `Its sides are ${names}.` : "It is periodic along every axis; leave the side out."
    throw new InputError({ message: `The domain has no side "${name}". ${known}` })
  }

  return {
    speeds: makeSpeeds(arena, grid, faces),
    maxDivergence(velocity) {
      maxDivergence(planes, grid.dimension * cost, address, velocity.byteOffset, largest.byteOffset)
      return ranks.max(largestOfFirst(largest, planes))
    },
    flux(name, velocity) {
      const side = sideNamed(name)
      const own = grid.sides.includes(side) ? integral(velocity, faces[side.axis], side, 0) : 0
      return (side.high ? 1 : -1) * ranks.sum(own)
    },
    force(name, velocity, pressure) {
      const side = sideNamed(name)
      const touches = grid.sides.includes(side)
      const own = touches ? forceOn(grid, faces, cells, viscosity, side, velocity, pressure) : faces.map(() => 0)
      return own.map((component) => ranks.sum(component))
    },
  }
}
