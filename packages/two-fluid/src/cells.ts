// The fluids of a run: the inner one's share C of each cell, and what all kernels need to know of it.
// Densities are counted in the outer fluid's, as every pressure of a run is.

import type { Fluids, PaddedBlock, Port, StaggeredGrid, TermContext, Vector } from "@leray/core"
import type { KernelModule, Shared } from "@leray/kernels"
import { advectionModule } from "./generated/advection.ts"
import { copiesModule } from "./generated/copies.ts"

/** A column of a height function reaches this far. */
const ghostDepth = 4

/** What a kernel visits: the cells near the interface, all cells or unknown faces, every face, or the ghosts too. */
type Extent = "band" | "cells" | "faces" | "every face" | "padded"

type Sweep<Kernel, Last extends number[]> = Kernel extends (...all: [number, ...infer Own, ...Last]) => unknown
  ? (...own: Own) => void
  : never

/** What the parts of a two-fluid scheme share. */
export interface Cells {
  readonly grid: StaggeredGrid
  readonly fluids: Fluids
  /** How `fraction` and the work arrays are stored. */
  readonly block: PaddedBlock
  /** C, with deep ghosts. It is a copy of the state `"fraction"`, which has the pressure's layout. */
  readonly fraction: Vector
  /** The inner fluid's density. */
  readonly density: number
  /** Call it when C has been written, everywhere or only in the band. It fills the ghosts, and updates the state. */
  changed(where: "everywhere" | "band"): void
  /** Brings C and the list of cells near the interface up to date, and gives the inner volume, in cells. */
  locate(): number
  /** A value that is worked out again, after `locate`, whenever C has changed. */
  derived<Value>(compute: () => Value): () => Value
  /** An array like `fraction` that holds nothing from step to step. Only its pages near the interface are touched. */
  work(name: string): Vector
  /** A kernel that runs over all planes of an extent, without its first argument and its range. */
  sweep<Exports, Name extends keyof Exports & string>(
    extent: Extent,
    module: KernelModule<Exports>,
    name: Name,
  ): Sweep<Exports[Name], [number, number]>
  /** The same, with `work` doubles for each thread. Their address is the argument before the range. */
  sweep<Exports, Name extends keyof Exports & string>(
    extent: Extent,
    module: KernelModule<Exports>,
    name: Name,
    work: number,
  ): Sweep<Exports[Name], [number, number, number]>
  /** Room for one value per plane. */
  partials(): Vector
}

function makeCells({ arena, problem, space, state }: TermContext): Cells {
  const grid = space.toolkit.staggered!
  const fluids = problem.flow.fluids!
  const { dimension, axes } = grid
  const block = grid.padded(ghostDepth)
  const fraction = arena.vector(block.size)
  const saved = state.vector("fraction", space.pressure).byteOffset
  // The count of changes is state too, so what is derived from C notices when a checkpoint replaces it.
  const changes = state.values("fraction's changes", 1)
  const { cells: planes, faces: facePlanes } = axes[dimension - 1]
  const rows = dimension === 3 ? axes[1] : { cells: 1, faces: 1 }
  const density = fluids.inner.density / fluids.outer.density

  // What `assembly/shared/cells.ts` reads.
  const numbers = arena.indices(30)
  numbers.set([
    dimension,
    axes[0].cells,
    rows.cells,
    axes[0].faces,
    rows.faces,
    ...[...grid.block.strides, ...block.strides, grid.block.corner, block.corner, grid.block.size].map((it) => 8 * it),
    fraction.byteOffset,
    arena.indices(2 * axes[0].cells * rows.cells * planes).byteOffset,
    arena.indices(planes).byteOffset,
  ])
  const address = numbers.byteOffset
  const viscosities = [fluids.outer.viscosity, density * fluids.inner.viscosity - fluids.outer.viscosity]
  const doubles = new Float64Array(numbers.buffer, address + 72, 6)
  doubles.set([...axes.map(({ spacing }) => 1 / spacing), density - 1, ...viscosities])

  function untilChanged<Value>(compute: () => Value): () => Value {
    let value: Value
    let computedAt = NaN
    return () => {
      if (computedAt !== changes[0]) value = compute()
      computedAt = changes[0]
      return value
    }
  }

  const counts = { band: planes, cells: planes, faces: facePlanes, "every face": planes + 1, padded: planes + 2 }
  const sweep = ((extent: Extent, module: KernelModule<Record<string, unknown>>, name: string, work?: number) => {
    const kernel = (work ? arena.shared(module, name, work) : arena.shared(module, name)) as Shared<number[]>
    const count = counts[extent]
    // The band is a few planes' worth of cells, each of which costs more.
    const cost = extent === "band" ? (32 * grid.block.size) / count : grid.block.size
    return (...own: number[]): void => kernel(count, cost, address, ...own)
  }) as Cells["sweep"]

  const findBand = sweep("cells", advectionModule, "findBand")
  const load = sweep("cells", copiesModule, "loadFraction")
  const save = {
    everywhere: sweep("padded", copiesModule, "copyFraction"),
    band: sweep("band", copiesModule, "copyBand"),
  }
  const fill = block.ghosts({ layers: ghostDepth, mirror: true })
  const sums = arena.vector(planes)
  let writtenAt = 0
  const locate = untilChanged(() => {
    if (writtenAt !== changes[0]) {
      load(saved)
      fill(fraction)
    }
    findBand(sums.byteOffset)
    return grid.sum(sums)
  })

  return {
    grid,
    fluids,
    block,
    fraction,
    density,
    locate,
    sweep,
    changed(where) {
      fill(fraction)
      save[where](saved)
      writtenAt = ++changes[0]
    },
    derived: (compute) =>
      untilChanged(() => {
        locate()
        return compute()
      }),
    work: (name) => state.shared({ name: `cells: ${name}` }, () => arena.vector(block.size)),
    partials: () => arena.vector(planes),
  }
}

const port: Port<Cells> = { name: "two fluids" }

/** The fluids of a run. Every call gives the same. */
export function cellsOf(context: TermContext): Cells {
  return context.state.shared(port, () => makeCells(context))
}

/** The spacing along each of the grid's axes. */
export function spacingsOf({ grid }: Cells): number[] {
  return grid.axes.slice(0, grid.dimension).map(({ spacing }) => spacing)
}
