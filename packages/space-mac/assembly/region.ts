// Kernels on parts of a padded array. Addresses and strides are in bytes; address 0 stands for no vector.

/**
 * target = sign source + factor (data + shift) on the rows `from` up to `to` of a plane, each of `count`
 * entries, `step` apart.
 * `data` is packed; `source` and `shift` lie as the target does.
 */
// prettier-ignore
export function fillPlane(
  target: usize, sign: f64, source: usize, factor: f64, data: usize, shift: usize,
  count: i32, step: usize, rowStride: usize, from: i32, to: i32,
): void {
  if (data) data += 8 * <usize>from * <usize>count
  for (let row = from; row < to; row++) {
    const start = <usize>row * rowStride
    const end = start + <usize>count * step
    // Most planes only mirror or hold zeros. Each kind has a loop that tests nothing.
    if (data || shift) fillRow(target, sign, source, factor, data, shift, start, end, step)
    else if (source) mirrorRow(true, target, sign, source, start, end, step)
    else mirrorRow(false, target, sign, source, start, end, step)
    if (data) data += 8 * <usize>count
  }
}

// prettier-ignore
// @inline
function fillRow(
  target: usize, sign: f64, source: usize, factor: f64, data: usize, shift: usize, start: usize, end: usize, step: usize,
): void {
  for (let at = start, entry = data; at < end; at += step, entry += 8) {
    let given: f64 = shift ? load<f64>(shift + at) : 0
    if (data) given += load<f64>(entry)
    store<f64>(target + at, (source ? sign * load<f64>(source + at) : 0) + factor * given)
  }
}

// @inline
function mirrorRow(reads: bool, target: usize, sign: f64, source: usize, at: usize, end: usize, step: usize): void {
  const signs = f64x2.splat(sign)
  if (step === 8) {
    for (; at + 8 < end; at += 16) v128.store(target + at, reads ? f64x2.mul(signs, v128.load(source + at)) : signs)
  }
  for (; at < end; at += step) store<f64>(target + at, reads ? sign * load<f64>(source + at) : 0)
}

/** The largest |a + b| / 2 on a plane; with the tables `x` and `y`, each weighted by its column and its row. */
// prettier-ignore
export function largestMean(
  a: usize, b: usize, count: i32, step: usize, rows: i32, rowStride: usize, x: usize, y: usize,
): f64 {
  let largest: f64 = 0
  for (let row: usize = 0; row < <usize>rows; row++) {
    for (let i: usize = 0, at = row * rowStride; i < <usize>count; i++, at += step) {
      const weight: f64 = x ? load<f64>(x + 8 * i) * load<f64>(y + 8 * row) : 1
      largest = max(largest, weight * abs(load<f64>(a + at) + load<f64>(b + at)))
    }
  }
  return largest / 2
}

/** Σ a b over each plane of a box. Rows are summed apart, which keeps the round-off small. */
// prettier-ignore
export function dotBox(
  results: usize, a: usize, b: usize, sy: usize, sz: usize, nx: i32, ny: i32, from: i32, to: i32,
): void {
  const width = (<usize>(nx & ~1)) << 3
  for (let k = <usize>from; k < <usize>to; k++) {
    let plane: f64 = 0
    for (let j: usize = 0; j < <usize>ny; j++) {
      const end = j * sy + k * sz + width
      let sum = f64x2.splat(0)
      for (let at = end - width; at < end; at += 16) {
        sum = f64x2.add(sum, f64x2.mul(v128.load(a + at), v128.load(b + at)))
      }
      plane += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
      if (nx & 1) plane += load<f64>(a + end) * load<f64>(b + end)
    }
    store<f64>(results + 8 * k, plane)
  }
}

/** The same with a weight for each point: the product of the numbers of three tables, one along each axis. */
// prettier-ignore
export function dotWeighted(
  results: usize, a: usize, b: usize, sy: usize, sz: usize, nx: i32, ny: i32, x: usize, y: usize, z: usize,
  from: i32, to: i32,
): void {
  const width = (<usize>(nx & ~1)) << 3
  for (let k = <usize>from; k < <usize>to; k++) {
    let plane: f64 = 0
    for (let j: usize = 0; j < <usize>ny; j++) {
      const row = j * sy + k * sz
      let sum = f64x2.splat(0)
      for (let i: usize = 0; i < width; i += 16) {
        sum = f64x2.add(sum, f64x2.mul(v128.load(x + i), f64x2.mul(v128.load(a + row + i), v128.load(b + row + i))))
      }
      const last = nx & 1 ? load<f64>(x + width) * load<f64>(a + row + width) * load<f64>(b + row + width) : 0
      plane += load<f64>(y + 8 * j) * (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + last)
    }
    store<f64>(results + 8 * k, load<f64>(z + 8 * k) * plane)
  }
}

/** Packs a box without gaps, each entry times such a weight. */
// prettier-ignore
export function packWeighted(
  packed: usize, a: usize, sy: usize, sz: usize, nx: i32, ny: i32, x: usize, y: usize, z: usize, from: i32, to: i32,
): void {
  const width = (<usize>nx) << 3
  for (let k = <usize>from; k < <usize>to; k++) {
    for (let j: usize = 0; j < <usize>ny; j++) {
      const source = a + j * sy + k * sz
      const target = packed + (j + k * <usize>ny) * width
      const area = load<f64>(y + 8 * j) * load<f64>(z + 8 * k)
      for (let i: usize = 0; i < width; i += 8) store<f64>(target + i, area * load<f64>(x + i) * load<f64>(source + i))
    }
  }
}
