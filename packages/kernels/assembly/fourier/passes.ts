// The passes of a mixed-radix transform. src/fourier/passes.ts writes their table.

import { slotBytes } from "./complex"
import { radix2, radix4, radix8 } from "./even-radices"
import { radix3, radix5, radix7, radixOdd } from "./odd-radices"

// @inline
function butterfly(radix: usize, at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  if (radix === 2) radix2(at, span, turned, twiddles)
  else if (radix === 3) radix3(at, span, turned, twiddles, roots)
  else if (radix === 4) radix4(at, span, turned, twiddles)
  else if (radix === 5) radix5(at, span, turned, twiddles, roots)
  else if (radix === 7) radix7(at, span, turned, twiddles, roots)
  else radix8(at, span, turned, twiddles, roots)
}

/** The radix is a constant at each call, so that each gets loops of its own. */
// @inline
function pass(radix: usize, data: usize, end: usize, span: usize, plain: usize, table: usize, roots: usize): void {
  const step = radix * span
  for (let first = data; first < data + plain; first += slotBytes) {
    for (let at = first; at < end; at += step) butterfly(radix, at, span, false, 0, roots)
  }
  if (plain === span) return
  for (let block = data; block < end; block += step) {
    let twiddles = table
    for (let at = block + plain; at < block + span; at += slotBytes) {
      butterfly(radix, at, span, true, twiddles, roots)
      twiddles += slotBytes * (radix - 1)
    }
  }
}

function oddPass(
  radix: usize,
  data: usize,
  end: usize,
  span: usize,
  plain: usize,
  table: usize,
  roots: usize,
  spare: usize,
): void {
  for (let block = data; block < end; block += radix * span) {
    for (let place: usize = 0; place < span; place += slotBytes) {
      const twiddles = place < plain ? 0 : table + (place - plain) * (radix - 1)
      radixOdd(radix, block + place, span, twiddles, roots, spare)
    }
  }
}

/** Transforms `bytes` of slots at `data`, in place. The table ends with a radix of 0. */
export function runPasses(table: usize, data: usize, bytes: usize, spare: usize): void {
  const end = data + bytes
  for (let row = table; load<u32>(row) !== 0; row += 20) {
    const radix = load<usize>(row)
    const span = load<usize>(row, 4)
    // The butterflies in the first `plain` bytes of each span have no twiddle factors.
    const plain = load<usize>(row, 8)
    const twiddles = load<usize>(row, 12)
    const roots = load<usize>(row, 16)
    if (radix === 8) pass(8, data, end, span, plain, twiddles, roots)
    else if (radix === 4) pass(4, data, end, span, plain, twiddles, roots)
    else if (radix === 2) pass(2, data, end, span, plain, twiddles, roots)
    else if (radix === 3) pass(3, data, end, span, plain, twiddles, roots)
    else if (radix === 5) pass(5, data, end, span, plain, twiddles, roots)
    else if (radix === 7) pass(7, data, end, span, plain, twiddles, roots)
    else oddPass(radix, data, end, span, plain, twiddles, roots, spare)
  }
}
