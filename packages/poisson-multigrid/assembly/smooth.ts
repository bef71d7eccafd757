// Gauss–Seidel sweeps over a matrix in compressed rows, for 1, 2 or 3 interleaved columns. Arguments are byte
// addresses. Two columns share a SIMD pair; an odd one takes two entries of the row at a time.

// @inline
function entry(list: usize, at: usize): usize {
  return <usize>load<u32>(list + (at << 2))
}

/** Σ aⱼ xⱼ over the entries from `start` up to `end`, for one column whose rows lie `stride` bytes apart. */
// @inline
function sumOfOne(column: usize, values: usize, x: usize, start: usize, end: usize, stride: usize): f64 {
  let sum = f64x2.splat(0)
  let at = start
  for (; at + 1 < end; at += 2) {
    const low = v128.load64_zero(x + entry(column, at) * stride)
    const both = v128.load64_lane(x + entry(column, at + 1) * stride, low, 1)
    sum = f64x2.add(sum, f64x2.mul(both, v128.load(values + (at << 3))))
  }
  const rest = at < end ? load<f64>(values + (at << 3)) * load<f64>(x + entry(column, at) * stride) : 0
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + rest
}

/** The same for two adjacent columns. */
// @inline
function sumOfTwo(column: usize, values: usize, x: usize, start: usize, end: usize, stride: usize): v128 {
  let sum = f64x2.splat(0)
  for (let at = start; at < end; at++) {
    sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(values + (at << 3)), v128.load(x + entry(column, at) * stride)))
  }
  return sum
}

// @inline
// prettier-ignore
function sweepRows(
  x: usize, b: usize, rowStart: usize, column: usize, values: usize, reciprocal: usize,
  width: usize, backward: bool, first: usize, last: usize,
): void {
  const stride = width << 3
  for (let k = first; k < last; k++) {
    const row = backward ? first + last - 1 - k : k
    const start = entry(rowStart, row)
    const end = entry(rowStart, row + 1)
    const factor = load<f64>(reciprocal + (row << 3))
    if (width > 1) {
      const at = row * stride
      const residual = f64x2.sub(v128.load(b + at), sumOfTwo(column, values, x, start, end, stride))
      v128.store(x + at, f64x2.add(v128.load(x + at), f64x2.mul(f64x2.splat(factor), residual)))
    }
    if (width & 1) {
      const odd = stride - 8
      const at = row * stride + odd
      const residual = load<f64>(b + at) - sumOfOne(column, values, x + odd, start, end, stride)
      store<f64>(x + at, load<f64>(x + at) + factor * residual)
    }
  }
}

/**
 * xᵢ += (bᵢ − Σ aᵢⱼ xⱼ) reciprocalᵢ, for each row of a run in turn: from the first, or from the last if `backward`.
 * `runs` holds pairs: a first row, and the one after the last.
 */
// prettier-ignore
export function sweep(
  x: usize, b: usize, rowStart: usize, column: usize, values: usize, reciprocal: usize,
  width: usize, backward: bool, runs: usize, from: usize, to: usize,
): void {
  for (let run = from; run < to; run++) {
    const first = entry(runs, 2 * run)
    sweepRows(x, b, rowStart, column, values, reciprocal, width, backward, first, entry(runs, 2 * run + 1))
  }
}
