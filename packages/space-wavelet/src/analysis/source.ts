// What the decomposition and the compression take and give.

import { axisNames, contains, Domain, Input, InputError, lazy, makeSampler, tagOf, vectorData } from "@leray/core"
import type { Box, Field, Fields, Sampler, Vector, VectorData } from "@leray/core"
import type { Bases, Block } from "../space/grid.ts"
import { makeReader } from "../space/reader.ts"
import { fewestCells } from "../space/space.ts"

/** A velocity on a rectangle: the fields of any run, or a function. */
export type VelocitySource =
  | Fields
  | {
      readonly domain: Domain
      readonly velocity: VectorData
      /** The time at which the function is taken. The default is 0. */
      readonly time?: number | undefined
    }

/** A source, ready to sample. */
export interface Sampled {
  /** The source's rectangle, with equal cells: along each axis, the first power of two that is no fewer. */
  readonly box: Box
  readonly data: Sampler
  readonly time: number
}

/** Checks a source. `owner` is the function that was called. */
export function sampledOf(owner: string, source: VelocitySource): Sampled {
  const isSource = (value: unknown): boolean => tagOf((value as Fields | undefined)?.domain) === "leray/Domain"
  Input.check(
    `The first argument of ${owner}`,
    Input.rule("the fields of a run, or { domain, velocity }", isSource),
    source,
  )
  const { domain, velocity, time = 0 } = source
  if (domain.kind !== "box" || domain.dimension !== 2) {
    throw new InputError({ message: `${owner} needs a velocity on a rectangle, from Domain.box with two lengths.` })
  }
  const isField = typeof velocity === "object" && velocity !== null && "values" in velocity && "components" in velocity
  if (!isField) Input.check(`${owner}: velocity`, vectorData(2), velocity)
  Input.check(`${owner}: time`, Input.finite, time)
  const { size, origin } = domain
  const cells = domain.cells.map((count) => Math.max(fewestCells, 2 ** Math.ceil(Math.log2(count))))
  const box = Domain.box({ size, origin, cells, periodic: axisNames.filter((_, axis) => domain.periodic[axis]) })
  const data: VectorData = isField ? ({ x, y }) => velocity.at([x, y]) : velocity
  return { box, time, data: makeSampler(`${owner}: velocity`, data, 2) }
}

/** A copy of a field, for the caller to keep. */
export function vectorField(bases: Bases, blocks: readonly Block[], source: Vector, time: number): Field<number[]> {
  const copy = new Float64Array(source)
  const reader = makeReader(bases, blocks)
  const values = lazy(() => reader.sample(copy))
  const isInside = (point: unknown): boolean => Array.isArray(point) && point.length === 2 && contains(bases.box, point)
  const inside = Input.rule("a point [x, y] of the domain", isInside)
  return {
    components: blocks.length,
    time,
    get values() {
      return values()
    },
    at(point) {
      if (!isInside(point)) Input.check("The argument of at", inside, point)
      return reader.at(copy, point)
    },
  }
}

/** The same for a field of one component. */
export function scalarField(bases: Bases, block: Block, source: Vector, time: number): Field<number> {
  const field = vectorField(bases, [block], source, time)
  return {
    components: 1,
    time,
    get values() {
      return field.values
    },
    at: (point) => field.at(point)[0],
  }
}
