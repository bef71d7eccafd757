// Solves with the supernodal factors of factor.ts, for 1, 2 or 3 interleaved columns.

import { dot } from "./shared/dense"
import { rowAt, single } from "./shared/memory"
import { Field, field, heightOf, panelOf, read, rowsOf, widthOf } from "./shared/plan"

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

/** out −= Σ aₖ xₖ, over `length` bytes of a. */
// @inline
function subtractSum(out: usize, a: usize, x: usize, length: usize, width: usize): void {
  if (width === 1) {
    store<f64>(out, load<f64>(out) - dot(a, x, length))
    return
  }
  let pair = v128.load(out)
  let last = load<f64>(out + single(width))
  for (let k: usize = 0; k < length; k += 8) {
    pair = f64x2.sub(pair, f64x2.mul(v128.load64_splat(a + k), v128.load(x + k * width)))
    if (width === 3) last -= load<f64>(a + k) * load<f64>(x + k * width, 16)
  }
  v128.store(out, pair)
  if (width === 3) store<f64>(out, last, 16)
}

/** xₖ −= aₖ source, over `length` bytes of a. */
// @inline
function subtractMultiples(x: usize, a: usize, source: usize, length: usize, width: usize): void {
  const pair = width === 1 ? v128.load64_splat(source) : v128.load(source)
  const last = load<f64>(source + single(width))
  let k: usize = 0
  if (width === 1) {
    for (; k + 8 < length; k += 16) v128.store(x + k, f64x2.sub(v128.load(x + k), f64x2.mul(v128.load(a + k), pair)))
  }
  for (; k < length; k += 8) {
    const out = x + k * width
    if (width > 1) v128.store(out, f64x2.sub(v128.load(out), f64x2.mul(v128.load64_splat(a + k), pair)))
    if (width & 1) store<f64>(out + single(width), load<f64>(out + single(width)) - load<f64>(a + k) * last)
  }
}

/** x = L⁻¹ x */
// @inline
function forward(plan: usize, lower: usize, x: usize, width: usize): void {
  for (let s: usize = 0; s < field(plan, Field.supernodes); s++) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * (width << 3)
    let a = lower + panelOf(plan, s)
    for (let k: usize = 0; k < stride; k += 8, a += stride) {
      subtractSum(own + k * width, a, own, k, width)
      scaleRow(own + k * width, load<f64>(a + k), width)
    }
    const end = rowsOf(plan, s + 1)
    for (let at = rowsOf(plan, s) + (stride >> 1); at < end; at += 4, a += stride) {
      subtractSum(rowAt(x, at, width), a, own, stride, width)
    }
  }
}

/** x = U⁻¹ x */
// @inline
function backward(plan: usize, upper: usize, x: usize, width: usize): void {
  for (let s = field(plan, Field.supernodes); s-- > 0;) {
    const stride = widthOf(plan, s) << 3
    const own = x + read(plan, Field.firstColumn, s) * (width << 3)
    let a = upper + panelOf(plan, s) + (heightOf(plan, s) - 1) * stride
    const first = rowsOf(plan, s) + (stride >> 1)
    for (let at = rowsOf(plan, s + 1) - 4; at >= first; at -= 4, a -= stride) {
      subtractMultiples(own, a, rowAt(x, at, width), stride, width)
    }
    for (let k = stride; k > 0; a -= stride) {
      k -= 8
      scaleRow(own + k * width, load<f64>(a + k), width)
      subtractMultiples(own, a, own + k * width, k, width)
    }
  }
}

// @inline
function solveRows(plan: usize, lower: usize, upper: usize, b: usize, x: usize, work: usize, width: usize): void {
  const order = field(plan, Field.order)
  const size = field(plan, Field.size)
  for (let k: usize = 0; k < size; k++) copyRow(work + k * (width << 3), rowAt(b, order + (k << 2), width), width)
  forward(plan, lower, work, width)
  backward(plan, upper, work, width)
  for (let k: usize = 0; k < size; k++) copyRow(rowAt(x, order + (k << 2), width), work + k * (width << 3), width)
}

/** x = A⁻¹ b. They may be the same vector; `work` is another of their size. */
export function solve(plan: usize, lower: usize, upper: usize, b: usize, x: usize, work: usize, width: i32): void {
  if (width === 1) solveRows(plan, lower, upper, b, x, work, 1)
  else if (width === 2) solveRows(plan, lower, upper, b, x, work, 2)
  else solveRows(plan, lower, upper, b, x, work, 3)
}
