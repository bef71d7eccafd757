// The complex transform of any length. src/fourier/fft.ts writes its plan, and says where each value lies.

import { add, put, putProduct, slotBytes } from "./complex"
import { runPasses } from "./passes"

const direct = 0
const rader = 1

/** Each row of the table copies a slot to another, times a complex factor. */
function move(table: usize, rows: usize, from: usize, to: usize): void {
  const end = table + 48 * rows
  for (let row = table; row < end; row += 48) {
    const source = from + load<usize>(row)
    putProduct(to + load<usize>(row, 4), v128.load(source), v128.load(source, 16), row + 16)
  }
}

// @inline
function addSlots(out: usize, a: usize, b: usize): void {
  put(out, add(v128.load(a), v128.load(b)), add(v128.load(a, 16), v128.load(b, 16)))
}

/** X_k = Σ x_j exp(−2πi jk/n), on the slots of `work`. */
export function fft(plan: usize, work: usize): void {
  const method = load<i32>(plan)
  const passes = load<usize>(plan, 4)
  const slots = load<usize>(plan, 8)
  const bytes = slots * slotBytes
  const second = work + bytes
  if (method === direct) {
    runPasses(passes, work, bytes, second)
    return
  }

  // The other methods are cyclic convolutions: a transform, a product with a filter, and a transform.
  const filter = load<usize>(plan, 12)
  const rest = second + bytes
  if (method === rader) {
    // x₀ lies at `rest`. It is added to every output, and X₀ takes its place.
    runPasses(passes, work, bytes, rest + slotBytes)
    move(filter, slots, work, second)
    addSlots(second, second, rest)
    addSlots(rest, rest, work)
    runPasses(passes, second, bytes, rest + slotBytes)
    return
  }

  const length = load<usize>(plan, 16)
  for (let at = work; at < second; at += slotBytes) put(at, f64x2.splat(0), f64x2.splat(0))
  move(load<usize>(plan, 20), length, rest, work)
  runPasses(passes, work, bytes, rest)
  move(filter, slots, work, second)
  runPasses(passes, second, bytes, rest)
  move(load<usize>(plan, 24), length, second, rest)
}
