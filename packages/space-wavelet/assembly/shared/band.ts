// A matrix along the rows of an array, where most of it is one mask, shifted. That part needs no panel.

/** The entries `low` to `high` of one row of `to`, by the matrix's own rows. */
// @inline
function edge(matrix: usize, low: i32, high: i32, from: usize, scale: f64, adding: bool, to: usize): void {
  const starts = <usize>load<u32>(matrix)
  const columns = <usize>load<u32>(matrix, 4)
  const values = <usize>load<u32>(matrix, 8)
  for (let i = <usize>low; i < <usize>high; i++) {
    let sum = 0.0
    for (let k = <usize>load<u32>(starts + 4 * i); k < <usize>load<u32>(starts + 4 * i, 4); k++) {
      sum += load<f64>(values + 8 * k) * load<f64>(from + 8 * <usize>load<u32>(columns + 4 * k))
    }
    store<f64>(to + 8 * i, adding ? load<f64>(to + 8 * i) + scale * sum : scale * sum)
  }
}

/** `taps` is a constant where this is inlined, so its tests cost nothing. */
// @inline
function middle(taps: i32, mask: usize, count: i32, from: usize, scale: f64, adding: bool, to: usize): void {
  const a = f64x2.splat(scale * load<f64>(mask))
  const b = f64x2.splat(scale * load<f64>(mask, 8))
  const c = f64x2.splat(scale * load<f64>(mask, 16))
  const d = f64x2.splat(scale * load<f64>(mask, 24))
  const e = f64x2.splat(scale * load<f64>(mask, 32))
  for (let at: usize = 0; at < (<usize>count) << 3; at += 32) {
    const source = from + at
    let first = f64x2.mul(a, v128.load(source))
    let second = f64x2.mul(a, v128.load(source, 16))
    if (taps > 1) first = f64x2.add(first, f64x2.mul(b, v128.load(source, 8)))
    if (taps > 1) second = f64x2.add(second, f64x2.mul(b, v128.load(source, 24)))
    if (taps > 2) first = f64x2.add(first, f64x2.mul(c, v128.load(source, 16)))
    if (taps > 2) second = f64x2.add(second, f64x2.mul(c, v128.load(source, 32)))
    if (taps > 3) first = f64x2.add(first, f64x2.mul(d, v128.load(source, 24)))
    if (taps > 3) second = f64x2.add(second, f64x2.mul(d, v128.load(source, 40)))
    if (taps > 4) first = f64x2.add(first, f64x2.mul(e, v128.load(source, 32)))
    if (taps > 4) second = f64x2.add(second, f64x2.mul(e, v128.load(source, 48)))
    if (adding) first = f64x2.add(first, v128.load(to + at))
    if (adding) second = f64x2.add(second, v128.load(to + at, 16))
    v128.store(to + at, first)
    v128.store(to + at, second, 16)
  }
}

/**
 * Sets 8 rows of `to` to `scale` times the matrix applied to those of `from`, or adds that. `band` is five words: the
 * address of the mask, its length (1 to 5), the first of the matrix's rows that it stands for, their number (a multiple
 * of 4), and the first column of that first row.
 */
export function alongRows(
  matrix: usize,
  band: usize,
  from: usize,
  scale: f64,
  adding: bool,
  to: usize,
  stride: i32,
): void {
  const mask = <usize>load<u32>(band)
  const taps = load<i32>(band, 4)
  const low = load<i32>(band, 8)
  const count = load<i32>(band, 12)
  for (let row = 0; row < 8; row++) {
    const line = from + <usize>(8 * row * stride)
    const out = to + <usize>(8 * row * stride)
    const source = line + 8 * <usize>load<u32>(band, 16)
    const target = out + <usize>(8 * low)
    edge(matrix, 0, low, line, scale, adding, out)
    if (taps === 5) middle(5, mask, count, source, scale, adding, target)
    else if (taps === 4) middle(4, mask, count, source, scale, adding, target)
    else if (taps === 3) middle(3, mask, count, source, scale, adding, target)
    else if (taps === 2) middle(2, mask, count, source, scale, adding, target)
    else middle(1, mask, count, source, scale, adding, target)
    edge(matrix, low + count, stride, line, scale, adding, out)
  }
}
