// Solves with the supernodal factors of factor.ts, for 1, 2 or 3 interleaved columns.

import { rowAt, single } from "./shared/memory"
import { Field, field, heightOf, panelOf, read, rowsOf, widthOf } from "./shared/plan"
import { subtractFourMultiples, subtractFourSums, subtractMultiples, subtractSum } from "./shared/rows"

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

// @inline
function forwardPanels(plan: usize, lower: usize, x: usize, width: usize, from: usize, to: usize): void {
  const row = width << 3
  for (let s = from; s < to; s++) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * row
    let a = lower + panelOf(plan, s)
    // The triangle goes in blocks of four rows. `done` is the part of a row that its block has taken off.
    for (let k: usize = 0, done: usize = 0; k < stride; k += 8, a += stride) {
      const out = own + k * width
      if (k === done + 32 && k + 32 <= stride) {
        subtractFourSums(out, out + row, out + 2 * row, out + 3 * row, a, stride, own, k, width)
        done = k
      } else if (k === done + 32) done = 0
      subtractSum(out, a + done, own + done * width, k - done, width)
      scaleRow(out, load<f64>(a + k), width)
    }
    const end = rowsOf(plan, s + 1)
    let at = rowsOf(plan, s) + (stride >> 1)
    for (; at + 16 <= end; at += 16, a += stride << 2) {
      const first = rowAt(x, at, width)
      const second = rowAt(x, at + 4, width)
      subtractFourSums(first, second, rowAt(x, at + 8, width), rowAt(x, at + 12, width), a, stride, own, stride, width)
    }
    for (; at < end; at += 4, a += stride) subtractSum(rowAt(x, at, width), a, own, stride, width)
  }
}

// @inline
function backwardPanels(plan: usize, upper: usize, x: usize, width: usize, from: usize, to: usize): void {
  for (let s = to; s-- > from;) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * (width << 3)
    let a = upper + panelOf(plan, s) + heightOf(plan, s) * stride
    const top = rowsOf(plan, s) + (stride >> 1)
    let at = rowsOf(plan, s + 1)
    while (at >= top + 16) {
      at -= 16
      a -= stride << 2
      const first = rowAt(x, at, width)
      const second = rowAt(x, at + 4, width)
      const third = rowAt(x, at + 8, width)
      subtractFourMultiples(own, a, stride, first, second, third, rowAt(x, at + 12, width), stride, width)
    }
    while (at > top) {
      at -= 4
      a -= stride
      subtractMultiples(own, a, rowAt(x, at, width), stride, width)
    }
    for (let k = stride; k > 0;) {
      k -= 8
      a -= stride
      scaleRow(own + k * width, load<f64>(a + k), width)
      subtractMultiples(own, a, own + k * width, k, width)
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
