// Kernels on parts of a padded array. Addresses and strides are in bytes; address 0 stands for no vector.

/**
 * target = sign source + factor (data + shift) on a plane of `rows` rows of `count` entries, `step` apart.
 * `data` is packed; `source` and `shift` lie as the target does.
 */
// prettier-ignore
export function fillPlane(
  target: usize, sign: f64, source: usize, factor: f64, data: usize, shift: usize,
  count: i32, step: usize, rows: i32, rowStride: usize,
): void {
  const signs = f64x2.splat(sign)
  const inPairs = step === 8 && source !== 0 && data === 0 && shift === 0
  for (let row = 0; row < rows; row++) {
    let at = <usize>row * rowStride
    const end = at + <usize>count * step
    if (inPairs) {
      for (; at + 8 < end; at += 16) v128.store(target + at, f64x2.mul(signs, v128.load(source + at)))
    }
    for (; at < end; at += step) {
      let given: f64 = shift ? load<f64>(shift + at) : 0
      if (data) {
        given += load<f64>(data)
        data += 8
      }
      store<f64>(target + at, (source ? sign * load<f64>(source + at) : 0) + factor * given)
    }
  }
}

/** The largest |a + b| / 2 on a plane. */
export function largestMean(a: usize, b: usize, count: i32, step: usize, rows: i32, rowStride: usize): f64 {
  let largest: f64 = 0
  for (let row = 0; row < rows; row++) {
    for (let at = <usize>row * rowStride, end = at + <usize>count * step; at < end; at += step) {
      largest = max(largest, abs(load<f64>(a + at) + load<f64>(b + at)))
    }
  }
  return largest / 2
}

/** out = scale x, on a box. Each of the two has its own strides along y and z. */
// prettier-ignore
export function copyBox(
  out: usize, outY: usize, outZ: usize, scale: f64, x: usize, xY: usize, xZ: usize, nx: i32, ny: i32, nz: i32,
): void {
  const scales = f64x2.splat(scale)
  const end = (<usize>(nx & ~1)) << 3
  for (let k: usize = 0; k < <usize>nz; k++) {
    for (let j: usize = 0; j < <usize>ny; j++) {
      const target = out + j * outY + k * outZ
      const source = x + j * xY + k * xZ
      for (let at: usize = 0; at < end; at += 16) v128.store(target + at, f64x2.mul(scales, v128.load(source + at)))
      if (nx & 1) store<f64>(target + end, scale * load<f64>(source + end))
    }
  }
}

/** Σ a b over a box. Rows and planes are summed apart, which keeps the round-off small. */
export function dotBox(a: usize, b: usize, sy: usize, sz: usize, nx: i32, ny: i32, nz: i32): f64 {
  const width = (<usize>(nx & ~1)) << 3
  let total: f64 = 0
  for (let k: usize = 0; k < <usize>nz; k++) {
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
    total += plane
  }
  return total
}
