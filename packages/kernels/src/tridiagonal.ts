import type { Arena, Vector } from "./arena.ts"
import { tridiagonalModule } from "./generated/tridiagonal.ts"

/** An end of a line, where the value or the slope is zero. */
export interface LineEnd {
  readonly zero: "value" | "slope"
  /** `"cell"`: half a step beyond the last unknown. `"node"`: a value one step beyond it, or a slope on it. */
  readonly centring: "cell" | "node"
}

/** Lines that lie side by side: entry k of line i is at `k * stride + i`. */
export interface TridiagonalLines {
  /** The number of unknowns on a line. */
  readonly count: number
  readonly stride: number
  readonly ends: "periodic" | readonly [low: LineEnd, high: LineEnd]
  /** One number for each line, added to its diagonal. */
  readonly shifts: Vector
}

/**
 * Solves −u[k−1] + (2 + shift + shifts[i]) u[k] − u[k+1] = scale f[k] in place, on every line i. `address` is that
 * of the first line, in bytes. A singular line needs a compatible right side, and gets one of its solutions.
 */
export type TridiagonalSolve = (address: number, shift: number, scale: number) => void

/** An end's equation is (1 + leak + share σ) u[0] − u[1] = share f[0]. */
interface EndRow {
  readonly leak: number
  readonly share: number
}

const endRows = {
  cell: { value: { leak: 2, share: 1 }, slope: { leak: 0, share: 1 } },
  node: { value: { leak: 1, share: 1 }, slope: { leak: 0, share: 0.5 } },
}

/** Lines are swept in batches of about this many entries, which stay in cache until they are substituted back. */
const batchEntries = 2 ** 15
const leastBatch = 32

/** Sets up the sweeps. Nothing is factored ahead, so the shift may change at every solve at no cost. */
export function tridiagonalSolve(arena: Arena, { count, stride, ends, shifts }: TridiagonalLines): TridiagonalSolve {
  const kernels = arena.kernels(tridiagonalModule)
  const batch = Math.min(shifts.length, leastBatch * Math.ceil(batchEntries / (leastBatch * count)))
  const work = arena.vector((count + 2) * (batch + 1)).byteOffset
  const step = 8 * stride

  type Batch = (data: number, lines: number, own: number, shift: number, scale: number) => void

  function sweep(start: number, by: number, rows: number, low: EndRow, high: EndRow): Batch {
    return (data, lines, own, shift, scale) =>
      kernels.sweep(data + start, by, rows, lines, own, shift, scale, low.leak, low.share, high.leak, high.share, work)
  }

  // About its middle, a periodic line is an even part with zero slopes plus an odd part with zero values.
  function periodic(): Batch {
    const middle = count % 2 === 0 ? endRows.cell : endRows.node
    const even = sweep(0, step, Math.ceil(count / 2), endRows.cell.slope, middle.slope)
    const odd = sweep((count - 1) * step, -step, Math.floor(count / 2), endRows.cell.value, middle.value)
    return (data, lines, own, shift, scale) => {
      kernels.fold(data, step, count, lines, 0.5)
      even(data, lines, own, shift, scale)
      if (count > 1) odd(data, lines, own, shift, scale)
      kernels.fold(data, step, count, lines, 1)
    }
  }

  const rowOf = (end: LineEnd): EndRow => endRows[end.centring][end.zero]
  const solveBatch = ends === "periodic" ? periodic() : sweep(0, step, count, rowOf(ends[0]), rowOf(ends[1]))
  return (address, shift, scale) => {
    for (let first = 0; first < shifts.length; first += batch) {
      const lines = Math.min(batch, shifts.length - first)
      solveBatch(address + 8 * first, lines, shifts.byteOffset + 8 * first, shift, scale)
    }
  }
}
