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
  /** Several sheets of such lines, `stride` entries apart. Each adds a number of its own to all its diagonals. */
  readonly sheets?: { readonly stride: number; readonly shifts: Vector } | undefined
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

/** The end rows as the kernel reads them. A periodic line has those of its even part, and then of its odd part. */
function rowsOf({ count, ends }: TridiagonalLines): EndRow[] {
  if (ends !== "periodic") return ends.map((end) => endRows[end.centring][end.zero])
  const middle = count % 2 === 0 ? endRows.cell : endRows.node
  return [endRows.cell.slope, middle.slope, endRows.cell.value, middle.value]
}

/** Sets up the sweeps. Nothing is factored ahead, so the shift may change at every solve at no cost. */
export function tridiagonalSolve(arena: Arena, given: TridiagonalLines): TridiagonalSolve {
  const { count, stride, shifts, sheets = { stride: 0, shifts: arena.vector(1) } } = given
  const lines = shifts.length
  if (lines === 0) return () => {}
  const batch = Math.min(lines, leastBatch * Math.ceil(batchEntries / (leastBatch * count)))
  const solve = arena.shared(tridiagonalModule, "solveSheets", (count + 2) * (batch + 1))
  const ends = arena.vector(8)
  ends.set(rowsOf(given).flatMap(({ leak, share }) => [leak, share]))
  const items = sheets.shifts.length * Math.ceil(lines / batch)
  const cost = 2 * sheets.shifts.length * lines * count
  const shape = [8 * stride, count, lines, batch, 8 * sheets.stride] as const
  const matrix = [shifts.byteOffset, sheets.shifts.byteOffset, given.ends === "periodic", ends.byteOffset] as const
  return (address, shift, scale) => solve(items, cost, address, ...shape, ...matrix, shift, scale)
}
