/** out = scale x, on the planes `from` up to `to` of a box. Each of the two has its own strides, in bytes. */
// prettier-ignore
export function copyBox(
  out: usize, outY: usize, outZ: usize, scale: f64, x: usize, xY: usize, xZ: usize,
  nx: i32, ny: i32, from: i32, to: i32,
): void {
  const scales = f64x2.splat(scale)
  const end = (<usize>(nx & ~1)) << 3
  for (let k = <usize>from; k < <usize>to; k++) {
    for (let j: usize = 0; j < <usize>ny; j++) {
      const target = out + j * outY + k * outZ
      const source = x + j * xY + k * xZ
      for (let at: usize = 0; at < end; at += 16) v128.store(target + at, f64x2.mul(scales, v128.load(source + at)))
      if (nx & 1) store<f64>(target + end, scale * load<f64>(source + end))
    }
  }
}
