// Solves with the supernodal factors of factor.ts, for 1, 2 or 3 interleaved columns. The triangle of a panel, and
// the rows below it, are each stored as quads and then up to three plain rows.

import { rowAt, single } from "./shared/memory"
import { Field, field, heightOf, panelOf, read, rowsOf, widthOf } from "./shared/plan"
import { subtractFourMultiples, subtractFourSums, subtractMultiples, subtractOne, subtractSum } from "./shared/rows"

// @inline
function copyRow(to: usize, from: usize, width: usize): void {
  if (width > 1) v128.store(to, v128.load(from))
  if (width & 1) store<f64>(to + single(width), load<f64>(from + single(width)))
}

// @inline
function scaleRow(row: usize, scale: f64, width: usize): void {
  if (width > 1) v128.store(row, f64x2.mul(f64x2.splat(scale), v128.load(row)))
  if (width & 1) store<f64>(row + single(width), scale * load<f64>(row + single(width)))
}

/** Solves with the diagonal block of a quad, for four rows of x. */
// @inline
function forwardFour(block: usize, x: usize, width: usize): void {
  const row = width << 3
  for (let j: usize = 0; j < 4; j++) {
    scaleRow(x + j * row, load<f64>(block + 40 * j), width)
    for (let i = j + 1; i < 4; i++) subtractOne(x + i * row, block + 32 * j + 8 * i, x + j * row, width)
  }
}

/** The same with its transpose. */
// @inline
function backwardFour(block: usize, x: usize, width: usize): void {
  const row = width << 3
  for (let i: usize = 4; i-- > 0;) {
    scaleRow(x + i * row, load<f64>(block + 40 * i), width)
    for (let j: usize = 0; j < i; j++) subtractOne(x + j * row, block + 32 * j + 8 * i, x + i * row, width)
  }
}

// @inline
function forwardPanels(plan: usize, lower: usize, x: usize, width: usize, from: usize, to: usize): void {
  const row = width << 3
  for (let s = from; s < to; s++) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * row
    let a = lower + panelOf(plan, s)
    let k: usize = 0
    for (; k + 32 <= stride; k += 32, a += stride << 2) {
      const out = own + k * width
      subtractFourSums(out, out + row, out + 2 * row, out + 3 * row, a, own, k, width)
      forwardFour(a + (k << 2), out, width)
    }
    for (; k < stride; k += 8, a += stride) {
      subtractSum(own + k * width, a, own, k, width)
      scaleRow(own + k * width, load<f64>(a + k), width)
    }
    const end = rowsOf(plan, s + 1)
    let at = rowsOf(plan, s) + (stride >> 1)
    for (; at + 16 <= end; at += 16, a += stride << 2) {
      const first = rowAt(x, at, width)
      const second = rowAt(x, at + 4, width)
      subtractFourSums(first, second, rowAt(x, at + 8, width), rowAt(x, at + 12, width), a, own, stride, width)
    }
    for (; at < end; at += 4, a += stride) subtractSum(rowAt(x, at, width), a, own, stride, width)
  }
}

// @inline
function backwardPanels(plan: usize, upper: usize, x: usize, width: usize, from: usize, to: usize): void {
  const row = width << 3
  for (let s = to; s-- > from;) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * row
    let a = upper + panelOf(plan, s) + heightOf(plan, s) * stride
    const top = rowsOf(plan, s) + (stride >> 1)
    let at = rowsOf(plan, s + 1)
    while ((at - top) & 15) {
      at -= 4
      a -= stride
      subtractMultiples(own, a, rowAt(x, at, width), stride, width)
    }
    while (at > top) {
      at -= 16
      a -= stride << 2
      const first = rowAt(x, at, width)
      const second = rowAt(x, at + 4, width)
      subtractFourMultiples(own, a, first, second, rowAt(x, at + 8, width), rowAt(x, at + 12, width), stride, width)
    }
    let k = stride
    while (k & 31) {
      k -= 8
      a -= stride
      scaleRow(own + k * width, load<f64>(a + k), width)
      subtractMultiples(own, a, own + k * width, k, width)
    }
    while (k > 0) {
      k -= 32
      a -= stride << 2
      const known = own + k * width
      backwardFour(a + (k << 2), known, width)
      subtractFourMultiples(own, a, known, known + row, known + 2 * row, known + 3 * row, k, width)
    }
  }
}

/** x = L⁻¹ x, for the supernodes `from` up to `to`. */
export function forward(plan: usize, lower: usize, x: usize, width: i32, from: usize, to: usize): void {
  if (width === 1) forwardPanels(plan, lower, x, 1, from, to)
  else if (width === 2) forwardPanels(plan, lower, x, 2, from, to)
  else forwardPanels(plan, lower, x, 3, from, to)
}

/** x = U⁻¹ x, for the same, from the last to the first. */
export function backward(plan: usize, upper: usize, x: usize, width: i32, from: usize, to: usize): void {
  if (width === 1) backwardPanels(plan, upper, x, 1, from, to)
  else if (width === 2) backwardPanels(plan, upper, x, 2, from, to)
  else backwardPanels(plan, upper, x, 3, from, to)
}

/** x = b, in the order of the factor. */
export function gather(plan: usize, x: usize, b: usize, width: usize): void {
  const order = field(plan, Field.order)
  const end = order + (field(plan, Field.size) << 2)
  for (let at = order; at < end; at += 4, x += width << 3) copyRow(x, rowAt(b, at, width), width)
}

/** out = x, in the order of the matrix. */
export function scatter(plan: usize, x: usize, out: usize, width: usize): void {
  const order = field(plan, Field.order)
  const end = order + (field(plan, Field.size) << 2)
  for (let at = order; at < end; at += 4, x += width << 3) copyRow(rowAt(out, at, width), x, width)
}
