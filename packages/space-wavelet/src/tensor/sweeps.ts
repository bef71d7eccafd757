// Matrices of one axis, applied to 2D arrays. x runs fastest, and both sizes of an array are multiples of 8.

import { lazy, type Arena, type LineMatrix, type Vector } from "@leray/core"
import { bandModule } from "../generated/band.ts"
import { sweepsModule, type SweepsKernels } from "../generated/sweeps.ts"
import { storeBand } from "./band.ts"

/** The size of an array that holds this many entries along an axis. */
export const padded = (count: number): number => 8 * Math.ceil(count / 8)

/** The sizes of an array. */
export interface Shape {
  readonly stride: number
  readonly rows: number
}

/** A matrix in the arena, with empty rows up to a multiple of 8. */
export interface Stored {
  readonly address: number
  /** The rows before padding. */
  readonly count: number
  /** Row by row, in the order of the matrix's entries. */
  readonly values: Vector
}

/** A linear map that acts in place on every column of the array at a byte address. */
export type LineMap = (array: number, stride: number) => void

/** to = scale X from Yᵀ, or to += that. Both are byte addresses, of different arrays. */
export type Product = (from: number, scale: number, adding: boolean, to: number) => void

/** The sweeps for arrays of one shape. */
export interface Sweeps extends Shape {
  readonly arena: Arena
  readonly kernels: SweepsKernels
  /** The entries of an array. */
  readonly size: number
  /** Stores a matrix, once. */
  store(matrix: LineMatrix): Stored
  /** A matrix as a line map. It changes as many rows as it has. */
  inPlace(matrix: LineMatrix): LineMap
  /** Applies one line map along x and another along y. */
  apply(maps: readonly LineMap[], array: number): void
  /** The product with X along x and Y along y, for a source of the shape's stride. */
  product(x: LineMatrix, y: LineMatrix): Product
  /** panel = the rows `first` to `first` + 7 of Y from. */
  gather(y: Stored, first: number, from: number, panel: number): void
  /** Sets 8 rows at `to` to scale X panel, or adds that to them. */
  scatter(x: Stored, panel: number, scale: number, adding: boolean, to: number): void
}

function storeMatrix(arena: Arena, matrix: LineMatrix): Stored {
  const total = matrix.reduce((sum, row) => sum + row.size, 0)
  const starts = arena.indices(padded(matrix.length) + 1).fill(total)
  const columns = arena.indices(total)
  const values = arena.vector(total)
  let entry = 0
  matrix.forEach((row, i) => {
    starts[i] = entry
    row.forEach((value, column) => {
      columns[entry] = column
      values[entry++] = value
    })
  })
  const table = arena.indices(3)
  table.set([starts.byteOffset, columns.byteOffset, values.byteOffset])
  return { address: table.byteOffset, count: matrix.length, values }
}

/** The line maps, one after another. */
export function inOrder(maps: readonly LineMap[]): LineMap {
  return (array, stride) => {
    for (const map of maps) map(array, stride)
  }
}

/** Sets up the sweeps of a shape. A product may have up to three times the shape's stride. */
export function makeSweeps(arena: Arena, shape: Shape): Sweeps {
  const { stride, rows } = shape
  const kernels = arena.kernels(sweepsModule)
  const { alongRows } = arena.kernels(bandModule)
  const stored = new WeakMap<LineMatrix, Stored>()
  const [strip, before, after] = [1, 1, 3].map((share) => arena.vector(8 * share * stride).byteOffset)
  const work = lazy(() => arena.vector(stride * rows).byteOffset)

  function store(matrix: LineMatrix): Stored {
    if (!stored.has(matrix)) stored.set(matrix, storeMatrix(arena, matrix))
    return stored.get(matrix)!
  }

  function gather(y: Stored, first: number, from: number, panel: number): void {
    kernels.sweep(y.address, first, 8, from, strip, stride, false)
    kernels.toPanel(strip, stride, panel)
  }

  function scatter(x: Stored, panel: number, scale: number, adding: boolean, to: number): void {
    kernels.sweep(x.address, 0, padded(x.count), panel, after, 8, false)
    kernels.fromPanel(after, scale, adding, to, padded(x.count))
  }

  function product(xMatrix: LineMatrix, yMatrix: LineMatrix): Product {
    const [x, y] = [store(xMatrix), store(yMatrix)]
    const band = padded(x.count) === stride ? storeBand(arena, xMatrix) : undefined
    return (from, scale, adding, to) => {
      for (let first = 0; first < y.count; first += 8) {
        const target = to + 8 * first * padded(x.count)
        if (band === undefined) {
          gather(y, first, from, before)
          scatter(x, before, scale, adding, target)
        } else {
          kernels.sweep(y.address, first, 8, from, strip, stride, false)
          alongRows(x.address, band, strip, scale, adding, target, stride)
        }
      }
    }
  }

  function inPlace(matrix: LineMatrix): LineMap {
    const { address, count } = store(matrix)
    const result = work()
    return (array, width) => {
      kernels.sweep(address, 0, count, array, result, width, false)
      kernels.copy(result, array, count * width)
    }
  }

  function apply([alongX, alongY]: readonly LineMap[], array: number): void {
    for (let first = 0; first < rows; first += 8) {
      kernels.toPanel(array + 8 * first * stride, stride, before)
      alongX(before, 8)
      kernels.fromPanel(before, 1, false, array + 8 * first * stride, stride)
    }
    alongY(array, stride)
  }

  return { arena, kernels, stride, rows, size: stride * rows, store, inPlace, apply, product, gather, scatter }
}
