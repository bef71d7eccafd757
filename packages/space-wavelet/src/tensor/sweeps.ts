// Matrices of one axis, applied to 2D arrays. x runs fastest, and both sizes of an array are multiples of 8.

import { lazy, type Arena, type LineMatrix, type Vector } from "@leray/core"
import { stripsModule } from "../generated/strips.ts"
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

/** A sweep in place is a triangular substitution, `"up"` or `"down"`. One `"aside"` is a product with the matrix. */
const ways = ["up", "down", "aside"] as const

/** Sweeps that act, one after another and in place, on every line of an array. */
export type LineMap = readonly { readonly matrix: Stored; readonly way: (typeof ways)[number] }[]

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
  /** Applies a line map along y, to an array of any stride up to that of the shape. */
  alongColumns(map: LineMap, array: number, stride: number): void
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

/** The pieces into which threads cut the columns. Narrower ones would use the cache badly. No result depends on it. */
export const piecesOf = (arena: Arena, stride: number): number => Math.min(arena.threads, Math.ceil(stride / 64))

/** The cost of sweeps with so many nonzeros, counted for all lines. About 8 take as long as a pass over an entry. */
const costOf = (entries: number, nonzeros: number): number => Math.max(entries, nonzeros / 8)

function makeMaps(arena: Arena, { stride, rows }: Shape): Pick<Sweeps, "apply" | "alongColumns"> {
  const mapRows = arena.shared(stripsModule, "mapRows", 2 * 8 * stride)
  const mapColumns = arena.shared(stripsModule, "mapColumns")
  const spare = lazy(() => arena.vector(stride * rows).byteOffset)
  const stored = new WeakMap<LineMap, { address: number; nonzeros: number }>()

  function store(map: LineMap): { address: number; nonzeros: number } {
    if (stored.has(map)) return stored.get(map)!
    const steps = arena.indices(3 * map.length)
    steps.set(map.flatMap(({ matrix, way }) => [matrix.address, matrix.count, ways.indexOf(way)]))
    const nonzeros = map.reduce((sum, { matrix }) => sum + matrix.values.length, 0)
    return stored.set(map, { address: steps.byteOffset, nonzeros }).get(map)!
  }

  function alongColumns(map: LineMap, array: number, width: number): void {
    const { address, nonzeros } = store(map)
    const pieces = piecesOf(arena, width)
    const other = map.some(({ way }) => way === "aside") ? spare() : 0
    mapColumns(pieces, costOf(width * rows, width * nonzeros), address, map.length, array, other, width, pieces)
  }

  function apply([alongX, alongY]: readonly LineMap[], array: number): void {
    const { address, nonzeros } = store(alongX)
    mapRows(rows / 8, costOf(stride * rows, rows * nonzeros), address, alongX.length, array, stride)
    alongColumns(alongY, array, stride)
  }

  return { apply, alongColumns }
}

/** Sets up the sweeps of a shape. A product may have up to three times the shape's stride. */
export function makeSweeps(arena: Arena, shape: Shape): Sweeps {
  const { stride, rows } = shape
  const kernels = arena.kernels(sweepsModule)
  const multiply = arena.shared(stripsModule, "product", 5 * 8 * stride)
  const stored = new WeakMap<LineMatrix, Stored>()
  const [strip, after] = [1, 3].map((share) => arena.vector(8 * share * stride).byteOffset)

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
    const width = padded(x.count)
    const band = (width === stride && storeBand(arena, xMatrix)) || 0
    const cost = costOf(stride * y.count, stride * y.values.length + y.count * x.values.length)
    return (from, scale, adding, to) =>
      multiply(padded(y.count) / 8, cost, x.address, band, y.address, from, scale, adding, to, stride, width)
  }

  const inPlace = (matrix: LineMatrix): LineMap => [{ matrix: store(matrix), way: "aside" }]
  const maps = makeMaps(arena, shape)
  return { arena, kernels, stride, rows, size: stride * rows, store, inPlace, ...maps, product, gather, scatter }
}
