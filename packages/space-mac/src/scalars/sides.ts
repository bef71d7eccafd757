// The conditions of a scalar. A ghost is 2 value − inside, or inside − flux h/κ, so that the stencils of the interior
// serve at the sides too. Without diffusion a flux has no slope to give, and is a load on the outermost cells.

import {
  lazy,
  onNewTime,
  type Arena,
  type Sampler,
  type ScalarLayout,
  type ScalarProblem,
  type Vector,
} from "@leray/core"
import { patchVector, samplePatch, type BoundaryData } from "../boundary-data.ts"
import type { Patch } from "../ghosts.ts"
import { lateralAxes, type Grid, type Side } from "../grid.ts"
import { entryOf, forEachPoint, layerOf, outermost, pointsOf, type Lattice } from "../lattice.ts"
import { widthOf } from "../metric.ts"

/** This rank's cells along a side. */
export interface Rim {
  readonly side: Side
  readonly entries: Int32Array
  /** Where each lies among the values of the side's patch. */
  readonly places: Int32Array
  /** Of their faces on the side. */
  readonly areas: Float64Array
  /** From an entry to its ghost. */
  readonly outward: number
  /** Of the cells, across the side. */
  readonly width: number
}

/** The cells of a lattice along a side. */
export function rimOf(lattice: Lattice, side: Side): Rim {
  const { lines } = lattice
  const [along, across] = lateralAxes[side.axis]
  const layer = outermost(lattice, side)
  const count = lines[along].cells * lines[across].cells
  const [entries, places, areas] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)]
  const firstRow = lines[across].stride === 0 ? 0 : 1
  let n = 0
  forEachPoint(layerOf(pointsOf(lattice), side.axis, layer), (...point) => {
    entries[n] = entryOf(lattice, ...point)
    places[n] = point[along] + 1 + (point[across] + firstRow) * lines[along].extent
    areas[n++] = widthOf(lines[along], point[along]) * widthOf(lines[across], point[across])
  })
  const outward = (side.high ? 1 : -1) * lines[side.axis].stride
  return { side, entries, places, areas, outward, width: widthOf(lines[side.axis], layer) }
}

const isZero = (data: Sampler): boolean => data.constant?.[0] === 0

/** Gives the function that samples data on a patch, times a factor. */
function sampled(arena: Arena, patch: Patch, data: Sampler, factor: number): (time: number) => Vector {
  const values = patchVector(arena, patch)
  const update = onNewTime([data], (time) => {
    samplePatch(patch, data, time, [], values)
    for (let k = 0; k < values.length; k++) values[k] *= factor
  })
  return (time) => {
    update(time)
    return values
  }
}

/** What the ghosts of a scalar are made from: the given value, or half the rise across the side. */
export function scalarData(
  arena: Arena,
  { conditions, diffusivity }: ScalarProblem,
  patches: readonly Patch[],
): BoundaryData {
  const inGhosts = ({ kind, data }: ScalarProblem["conditions"][string]): boolean =>
    !isZero(data) && (kind === "value" || diffusivity > 0)
  const samplers = patches.map((patch) => {
    const { lattice, side } = patch
    const condition = conditions[side.name]
    const width = widthOf(lattice.lines[side.axis], outermost(lattice, side))
    const factor = condition.kind === "value" ? 1 : -width / (2 * diffusivity)
    return inGhosts(condition) ? sampled(arena, patch, condition.data, factor) : undefined
  })
  const given = Object.values(conditions).filter(inGhosts)
  const values: (Vector | undefined)[] = []
  return {
    zero: given.length === 0,
    usesTime: () => arena.ranks.max(Number(given.some(({ data }) => data.usesTime))) > 0,
    at(time) {
      for (let k = 0; k < samplers.length; k++) values[k] = samplers[k]?.(time)
      return values
    },
  }
}

/** The fluxes through the sides: as a load where no ghost holds them, and as a measure. */
export function scalarFluxes(
  arena: Arena,
  grid: Grid,
  lattice: Lattice,
  { conditions, diffusivity }: ScalarProblem,
): Pick<ScalarLayout, "addSideLoad" | "flux"> {
  const isLoad = ({ name }: Side): boolean =>
    diffusivity === 0 && conditions[name].kind === "flux" && !isZero(conditions[name].data)
  const own = grid.sides.map((side) => ({
    side,
    rim: lazy(() => rimOf(lattice, side)),
    given: isLoad(side) ? sampled(arena, { lattice, side }, conditions[side.name].data, 1) : undefined,
  }))

  function addSideLoad(time: number, scale: number, load: Vector): void {
    for (const { rim, given } of own) {
      if (!given) continue
      const { entries, places, width } = rim()
      const values = given(time)
      for (let n = 0; n < entries.length; n++) load[entries[n]] -= (scale * values[places[n]]) / width
    }
  }

  /** It is what the stencil of diffusion passes through the side, so the fluxes balance the sources. */
  function ownFlux(name: string, field: Vector, time: number): number {
    const found = own.find(({ side }) => side.name === name)
    if (!found) return 0
    const { entries, places, areas, outward, width } = found.rim()
    const given = found.given?.(time)
    let sum = 0
    for (let n = 0; n < entries.length; n++) {
      sum +=
        areas[n] *
        (given ? given[places[n]] : (diffusivity * (field[entries[n]] - field[entries[n] + outward])) / width)
    }
    return sum
  }

  return {
    addSideLoad: grid.allSides.some(isLoad) ? addSideLoad : undefined,
    flux: (side, field, time) => arena.ranks.sum(ownFlux(side, field, time)),
  }
}
