// The grid as other packages' kernels see it. All that they read beyond the cells, or add up, goes through this file.

import { isOpen, lazy } from "@leray/core"
import type { Arena, Discretization, Form, GhostOptions, GridEnd, Layout, MemoryContext } from "@leray/core"
import type { PaddedBlock, StaggeredAxis, StaggeredGrid, Structures, Vector, WeightedDiffusion } from "@leray/core"
import { sumOfFirst } from "@leray/kernels"
import { layersModule } from "./generated/layers.ts"
import { lateralAxes, type Grid } from "./grid.ts"
import { makeHalo } from "./halo.ts"
import { faceOf, gapOf, stiffnessOf, tabulate, widthOf } from "./metric.ts"

type Parts = Pick<Discretization, "velocity" | "pressure" | "gradient" | "divergence" | "toolkit"> &
  Pick<StaggeredGrid, "diffusionAlong">

function axesOf(arena: Arena, { axes, sides }: Grid): StaggeredAxis[] {
  return axes.map((line, axis) => {
    const { cells, start, total, origin, spacing } = line
    const [low, high] = [false, true].map((high): GridEnd => {
      const condition = sides.find((side) => side.axis === axis && side.high === high)?.condition
      if (condition === undefined) return "cells"
      return condition.kind === "outflow" ? "outflow" : isOpen(condition) ? "pressure" : "closed"
    })
    const faces = high === "outflow" || high === "pressure" ? cells + 1 : cells
    return {
      ...{ cells, faces, first: start, total, origin, spacing, low, high },
      stretched: line.lines !== undefined,
      stiffness: stiffnessOf(line),
      face: (cell) => faceOf(line, cell),
      width: (cell) => widthOf(line, cell),
      gap: (face) => gapOf(line, face),
      tabulate: (valueAt) => tabulate(arena, line, valueAt),
    }
  })
}

function makePadded(
  arena: Arena,
  source: Grid,
  grid: StaggeredGrid,
  depth: number,
  cells: readonly number[],
): PaddedBlock {
  const { dimension, axes } = grid
  const copyLayer = arena.shared(layersModule, "copyLayer")
  const row = cells[0] + 2 * depth + 2
  const plane = row * (cells[1] + 2 * depth)
  const strides = [1, row, dimension === 3 ? plane : 0]
  const size = dimension === 3 ? plane * (cells[2] + 2 * depth) : plane
  const corner = depth * (strides[0] + strides[1] + strides[2])

  /** The copies along one axis, from the inside out. They take in the ghosts of the axes that were filled before. */
  function copiesAlong(axis: number, { layers, axis: only, mirror }: GhostOptions) {
    const [along, across] = lateralAxes[axis]
    const margin = (other: number): number => (only === undefined && other < axis ? layers : 0)
    const start = corner - margin(along) * strides[along] - margin(across) * strides[across]
    const [count, rows] = [along, across].map((other) => cells[other] + 2 * margin(other))
    const shape = { count, step: strides[along], rows, rowStride: strides[across] }
    const copy = (end: GridEnd, target: number, wrapped: number, mirrored: number) => {
      const wraps = end === "cells"
      const from = start + (wraps ? wrapped : mirrored) * strides[axis]
      const needed = wraps ? source.axes[axis].parts === undefined : mirror
      return needed ? [{ ...shape, wraps, target: start + target * strides[axis], from }] : []
    }
    const last = cells[axis] - 1
    return Array.from({ length: layers }, (_, layer) => [
      ...copy(axes[axis].low, -1 - layer, last - layer, layer),
      ...copy(axes[axis].high, last + 1 + layer, layer, last - layer),
    ]).flat()
  }

  function fillAlong(axis: number, options: GhostOptions): ReturnType<PaddedBlock["ghosts"]> {
    const copies = copiesAlong(axis, options)
    const shape = { size, cells: cells[axis], depth, extent: cells[axis] + 2 * depth, stride: strides[axis] }
    const halo = source.axes[axis].parts && makeHalo(arena, source.axes[axis], { ...shape, layers: options.layers })
    return (array, mirrored = array) => {
      const { byteOffset: own, BYTES_PER_ELEMENT: bytes } = array
      halo?.(array, 0)
      for (const { target, from, wraps, count, step, rows, rowStride } of copies) {
        const start = (wraps ? own : mirrored.byteOffset) + bytes * from
        const cost = (step === 1 ? 1 : 8) * count * rows
        copyLayer(rows, cost, own + bytes * target, start, bytes, count, bytes * step, bytes * rowStride)
      }
    }
  }

  return {
    size,
    corner,
    strides,
    ghosts(options) {
      const filled = options.axis === undefined ? [0, 1, 2].slice(0, dimension) : [options.axis]
      const fills = filled.map((axis) => fillAlong(axis, options))
      return (array, mirrored) => fills.forEach((fill) => fill(array, mirrored))
    },
  }
}

function makeWeighted({ arena, vectors }: MemoryContext, parts: Parts): WeightedDiffusion {
  const { velocity, pressure, gradient, divergence } = parts
  const coefficients = lazy(() => arena.vector(velocity.size))
  const room = lazy(() => arena.vector(velocity.size))
  const fluxOf = (field: Vector): Vector => {
    gradient.set(field, 1, room())
    vectors.multiply(room(), room(), coefficients())
    velocity.constrainToZero(room())
    return room()
  }
  const form: WeightedDiffusion & { revision: number } = {
    row: pressure,
    column: pressure,
    symmetric: true,
    ignoresConstants: true,
    revision: 0,
    get coefficients() {
      return coefficients()
    },
    changed: () => void form.revision++,
    add: (field, scale, load) => divergence.add(fluxOf(field), -scale, load),
    set: (field, scale, load) => divergence.set(fluxOf(field), -scale, load),
  }
  return form
}

/** The toolkit's grid, and the structure that a sum of forms has on it. */
export function makeStaggered(
  memory: MemoryContext,
  source: Grid,
  parts: Parts,
): { grid: StaggeredGrid; structures(layout: Layout, forms: readonly Form[]): Structures } {
  const axes = axesOf(memory.arena, source)
  const made = new Set<Form>()
  const grid: StaggeredGrid = {
    dimension: source.dimension,
    axes,
    block: { size: source.block, corner: source.corner, strides: source.axes.map((axis) => axis.stride) },
    padded: (depth, cells = axes.map((axis) => axis.cells)) => makePadded(memory.arena, source, grid, depth, cells),
    diffusionAlong: parts.diffusionAlong,
    weightedDiffusion() {
      const form = makeWeighted(memory, parts)
      made.add(form)
      return form
    },
    sum: (partials) => memory.arena.ranks.sum(sumOfFirst(partials, partials.length)),
    max(partials) {
      let largest = -Infinity
      for (let plane = 0; plane < partials.length; plane++) largest = Math.max(largest, partials[plane])
      return memory.arena.ranks.max(largest)
    },
  }

  function structures(layout: Layout, forms: readonly Form[]): Structures {
    if (layout !== parts.pressure || source.stretched) return {}
    const weighted = forms.find((form) => made.has(form)) as WeightedDiffusion | undefined
    const known = [layout.mass, parts.toolkit.diffusion(layout), weighted]
    if (!forms.every((form) => known.includes(form))) return {}
    const [identity, diffusion, shares] = known.map((kind) => forms.map((form) => Number(form === kind)))
    return { staggered: () => ({ grid, identity, diffusion, weighted: shares, coefficients: weighted?.coefficients }) }
  }

  return { grid, structures }
}
