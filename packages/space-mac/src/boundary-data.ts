// The given values on the sides of the box.

import { isOpen, onNewTime, type Arena, type Sampler, type Vector } from "@leray/core"
import type { Patch, PatchValues } from "./ghosts.ts"
import { lateralAxes, type Grid, type Side } from "./grid.ts"
import { coordinate } from "./metric.ts"
import type { Line } from "./lattice.ts"
import { makeFluxBalance } from "./net-flux.ts"

/** Room for the values of a patch. */
export function patchVector(arena: Arena, { lattice, side }: Patch): Vector {
  const [along, across] = lateralAxes[side.axis]
  return arena.vector(lattice.lines[along].extent * lattice.lines[across].extent)
}

/** Turns the values at the two ends of each line into ghosts, so that a mean with the next point gives them back. */
function extend(values: Vector, line: Line, step: number, lines: number, lineStep: number): void {
  if (line.centring === "node") return
  for (let index = 0; index < lines; index++) {
    const low = index * lineStep
    const high = low + (line.cells + 1) * step
    if (line.lowSide) values[low] = 2 * values[low] - values[low + step]
    if (line.highSide) values[high] = 2 * values[high] - values[high - step]
  }
}

/** Whether layer `layer` of the padded plane lies on one of these sides, or beyond it. */
function reaches(sides: readonly Side[], axis: number, line: Line, layer: number): boolean {
  const distance = layer - 1 + line.inset
  for (const side of sides) {
    if (side.axis === axis && (side.high ? distance >= line.cells : distance <= 0)) return true
  }
  return false
}

/** Samples data on a patch, at points of the closed domain only. The value is zero where it meets a `still` side. */
export function samplePatch(patch: Patch, data: Sampler, time: number, still: readonly Side[], values: Vector): void {
  const { lattice, side } = patch
  const [first, second] = lateralAxes[side.axis]
  const along = lattice.lines[first]
  const across = lattice.lines[second]
  const normal = lattice.lines[side.axis]
  const point = new Float64Array(3)
  point[side.axis] = coordinate(normal, side.high ? normal.cells : 0)
  for (let j = 0; j < across.extent; j++) {
    point[second] = coordinate(across, j - 1 + across.inset)
    for (let i = 0; i < along.extent; i++) {
      point[first] = coordinate(along, i - 1 + along.inset)
      const atRest = reaches(still, first, along, i) || reaches(still, second, across, j)
      values[i + j * along.extent] = atRest ? 0 : data.at(point[0], point[1], point[2], time)[lattice.component]
    }
  }
  extend(values, along, 1, across.extent, along.extent)
  extend(values, across, along.extent, along.extent, 1)
}

/** The data that a flow's conditions give to the patches of a field. */
export interface BoundaryData {
  /** Whether it is zero at all times. */
  readonly zero: boolean
  /** Whether it has read the time, on any rank. */
  usesTime(): boolean
  /** The values at a time. They are overwritten by the next call. */
  at(time: number): PatchValues
}

/** The data of the sides of one kind. Other patches are at zero. */
export function makeBoundaryData(
  arena: Arena,
  grid: Grid,
  patches: readonly Patch[],
  kind: "velocity" | "pressure",
): BoundaryData {
  const values: (Vector | undefined)[] = patches.map(() => undefined)
  const given = patches.flatMap((patch, index) => {
    const { condition } = patch.side
    const { component, faceAxis } = patch.lattice
    if (condition.kind !== kind || condition.data.constant?.[component] === 0) return []
    // A wall wins where it meets another side, and nothing crosses a slip side there either.
    const still = grid.sides.filter(
      (side) =>
        faceAxis >= 0 && (side.condition.kind === "wall" || (side.condition.kind === "slip" && side.axis === faceAxis)),
    )
    values[index] = patchVector(arena, patch)
    return [{ ...patch, data: condition.data, still, values: values[index] }]
  })

  const allGiven = grid.allSides.flatMap((side) => {
    const { condition } = side
    return condition.kind === kind ? [{ side, data: condition.data }] : []
  })
  const closed = !grid.allSides.some((side) => isOpen(side.condition))
  const crossings = allGiven.filter(({ side, data }) => closed && data.constant?.[side.axis] !== 0)
  const sampled = given.filter(({ lattice, side }) => closed && lattice.faceAxis === side.axis)
  const balance = crossings.length > 0 ? makeFluxBalance(arena.ranks, grid, crossings, sampled) : undefined
  const usesTime = (): boolean => given.some(({ data }) => data.usesTime)
  const usesTimeAnywhere = (): boolean => arena.ranks.max(Number(usesTime())) > 0
  // The balance is a sum over all ranks, so they must agree on when it is due.
  const together = crossings.length > 0 && allGiven.some(({ data }) => !data.constant)
  const samplers = [
    {
      get usesTime() {
        return together ? usesTimeAnywhere() : usesTime()
      },
    },
  ]
  const update = onNewTime(samplers, (time) => {
    for (const patch of given) samplePatch(patch, patch.data, time, patch.still, patch.values)
    balance?.(time)
  })

  return {
    zero: allGiven.every(({ data }) => data.constant?.every((value) => value === 0)),
    usesTime: usesTimeAnywhere,
    at(time) {
      update(time)
      return values
    },
  }
}
