// Sweeps over arrays whose rows hold a multiple of 8 doubles. Arguments are byte addresses; strides are in doubles.
// A sweep combines whole rows, so its SIMD lanes run along them. To act along a row, 8 rows are first turned into a
// panel: an array with rows of 8, one from each.

// @inline
function addTimes(sum: v128, weight: v128, address: usize): v128 {
  return f64x2.add(sum, f64x2.mul(weight, v128.load(address)))
}

// @inline
function storeEight(target: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  v128.store(target, first)
  v128.store(target, second, 16)
  v128.store(target, third, 32)
  v128.store(target, fourth, 48)
}

/** The row of `from` that entry k of a matrix's row refers to. */
// @inline
function sourceOf(columns: usize, k: i32, taps: i32, from: usize, rowBytes: usize): usize {
  return k < taps ? from + <usize>load<u32>(columns + <usize>(k << 2)) * rowBytes : 0
}

/** A combination of 1 to 5 rows. `taps` is a constant where this is inlined, so its tests cost nothing. */
// @inline
// prettier-ignore
function combineFew(
  taps: i32, columns: usize, values: usize, from: usize, target: usize, rowBytes: usize, end: usize,
): void {
  const a = sourceOf(columns, 0, taps, from, rowBytes)
  const b = sourceOf(columns, 1, taps, from, rowBytes)
  const c = sourceOf(columns, 2, taps, from, rowBytes)
  const d = sourceOf(columns, 3, taps, from, rowBytes)
  const e = sourceOf(columns, 4, taps, from, rowBytes)
  const wa = v128.load64_splat(values)
  const wb = taps > 1 ? v128.load64_splat(values, 8) : wa
  const wc = taps > 2 ? v128.load64_splat(values, 16) : wa
  const wd = taps > 3 ? v128.load64_splat(values, 24) : wa
  const we = taps > 4 ? v128.load64_splat(values, 32) : wa
  let at: usize = 0
  do {
    let first = f64x2.mul(wa, v128.load(a + at))
    let second = f64x2.mul(wa, v128.load(a + at, 16))
    let third = f64x2.mul(wa, v128.load(a + at, 32))
    let fourth = f64x2.mul(wa, v128.load(a + at, 48))
    if (taps > 1) {
      first = addTimes(first, wb, b + at)
      second = f64x2.add(second, f64x2.mul(wb, v128.load(b + at, 16)))
      third = f64x2.add(third, f64x2.mul(wb, v128.load(b + at, 32)))
      fourth = f64x2.add(fourth, f64x2.mul(wb, v128.load(b + at, 48)))
    }
    if (taps > 2) {
      first = addTimes(first, wc, c + at)
      second = f64x2.add(second, f64x2.mul(wc, v128.load(c + at, 16)))
      third = f64x2.add(third, f64x2.mul(wc, v128.load(c + at, 32)))
      fourth = f64x2.add(fourth, f64x2.mul(wc, v128.load(c + at, 48)))
    }
    if (taps > 3) {
      first = addTimes(first, wd, d + at)
      second = f64x2.add(second, f64x2.mul(wd, v128.load(d + at, 16)))
      third = f64x2.add(third, f64x2.mul(wd, v128.load(d + at, 32)))
      fourth = f64x2.add(fourth, f64x2.mul(wd, v128.load(d + at, 48)))
    }
    if (taps > 4) {
      first = addTimes(first, we, e + at)
      second = f64x2.add(second, f64x2.mul(we, v128.load(e + at, 16)))
      third = f64x2.add(third, f64x2.mul(we, v128.load(e + at, 32)))
      fourth = f64x2.add(fourth, f64x2.mul(we, v128.load(e + at, 48)))
    }
    storeEight(target + at, first, second, third, fourth)
    at += 64
  } while (at < end)
}

/** A combination of any number of rows. */
// @inline
// prettier-ignore
function combineMany(
  taps: i32, columns: usize, values: usize, from: usize, target: usize, rowBytes: usize, end: usize,
): void {
  for (let at: usize = 0; at < end; at += 64) {
    let first = f64x2.splat(0)
    let second = first
    let third = first
    let fourth = first
    for (let k = 0; k < taps; k++) {
      const weight = v128.load64_splat(values + <usize>(k << 3))
      const source = sourceOf(columns, k, taps, from + at, rowBytes)
      first = addTimes(first, weight, source)
      second = f64x2.add(second, f64x2.mul(weight, v128.load(source, 16)))
      third = f64x2.add(third, f64x2.mul(weight, v128.load(source, 32)))
      fourth = f64x2.add(fourth, f64x2.mul(weight, v128.load(source, 48)))
    }
    storeEight(target + at, first, second, third, fourth)
  }
}

/**
 * Row k of `to` = Σ a[first + k, j] × row j of `from`, for k below `count`. The matrix is three addresses: its row
 * starts, columns and values. Rows are written one by one, so in place this is a triangular substitution. Only
 * their first `width` entries take part.
 */
// prettier-ignore
export function sweepColumns(
  matrix: usize, first: i32, count: i32, from: usize, to: usize, stride: i32, width: i32, down: bool,
): void {
  const starts = <usize>load<u32>(matrix) + ((<usize>first) << 2)
  const allColumns = <usize>load<u32>(matrix, 4)
  const allValues = <usize>load<u32>(matrix, 8)
  const rowBytes = (<usize>stride) << 3
  for (let step = 0; step < count; step++) {
    const row = <usize>(down ? count - 1 - step : step)
    const start = load<i32>(starts + (row << 2))
    const taps = load<i32>(starts + (row << 2), 4) - start
    const columns = allColumns + ((<usize>start) << 2)
    const values = allValues + ((<usize>start) << 3)
    const target = to + row * rowBytes
    if (taps === 3) combineFew(3, columns, values, from, target, rowBytes, 8 * width)
    else if (taps === 2) combineFew(2, columns, values, from, target, rowBytes, 8 * width)
    else if (taps === 5) combineFew(5, columns, values, from, target, rowBytes, 8 * width)
    else if (taps === 4) combineFew(4, columns, values, from, target, rowBytes, 8 * width)
    else if (taps === 1) combineFew(1, columns, values, from, target, rowBytes, 8 * width)
    else combineMany(taps, columns, values, from, target, rowBytes, 8 * width)
  }
}

/** The same for whole rows. */
export function sweep(matrix: usize, first: i32, count: i32, from: usize, to: usize, stride: i32, down: bool): void {
  sweepColumns(matrix, first, count, from, to, stride, stride, down)
}

/** The first column of one of the pieces that an array is cut into. There are no more than stride / 8. */
export function pieceStart(stride: i32, pieces: i32, piece: i32): i32 {
  return 8 * (((stride >> 3) * piece) / pieces)
}

/** Turns 8 rows into a panel. */
export function toPanel(rows: usize, stride: i32, panel: usize): void {
  const rowBytes = (<usize>stride) << 3
  for (let pair: usize = 0; pair < 4; pair++) {
    const upper = rows + 2 * pair * rowBytes
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const a = v128.load(upper + at)
      const b = v128.load(upper + rowBytes + at)
      const target = panel + (pair << 4) + (at << 3)
      v128.store(target, v128.shuffle<f64>(a, b, 0, 2))
      v128.store(target, v128.shuffle<f64>(a, b, 1, 3), 64)
    }
  }
}

/** Sets 8 rows to `scale` times a panel, or adds that to them. */
export function fromPanel(panel: usize, scale: f64, adding: bool, rows: usize, stride: i32): void {
  const rowBytes = (<usize>stride) << 3
  const factor = f64x2.splat(scale)
  for (let pair: usize = 0; pair < 4; pair++) {
    const upper = rows + 2 * pair * rowBytes
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const source = panel + (pair << 4) + (at << 3)
      const a = f64x2.mul(factor, v128.load(source))
      const b = f64x2.mul(factor, v128.load(source, 64))
      let first = v128.shuffle<f64>(a, b, 0, 2)
      let second = v128.shuffle<f64>(a, b, 1, 3)
      if (adding) {
        first = f64x2.add(first, v128.load(upper + at))
        second = f64x2.add(second, v128.load(upper + rowBytes + at))
      }
      v128.store(upper + at, first)
      v128.store(upper + rowBytes + at, second)
    }
  }
}

/** out = a ∘ b + c ∘ d */
export function sumOfProducts(out: usize, a: usize, b: usize, c: usize, d: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(out + at, addTimes(f64x2.mul(v128.load(a + at), v128.load(b + at)), v128.load(c + at), d + at))
  }
}

/** max (α |aᵢ| + β |bᵢ|). It passes over NaN. */
export function largestSum(alpha: f64, a: usize, beta: f64, b: usize, count: i32): f64 {
  let largest = f64x2.splat(0)
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const first = f64x2.mul(f64x2.splat(alpha), f64x2.abs(v128.load(a + at)))
    const second = f64x2.mul(f64x2.splat(beta), f64x2.abs(v128.load(b + at)))
    largest = f64x2.pmax(largest, f64x2.add(first, second))
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
}

/**
 * Solves L D Lᵀ x = b in place, with another banded matrix in each column. For each row, `factors` holds `band` + 1
 * rows: 1/D, and then −L at the distances 1 to `band` below the diagonal. It takes some pieces of the columns.
 */
// prettier-ignore
export function solveColumns(
  factors: usize, band: i32, array: usize, rows: i32, stride: i32, pieces: i32, from: i32, to: i32,
): void {
  const start = <usize>(8 * pieceStart(stride, pieces, from))
  const end = <usize>(8 * pieceStart(stride, pieces, to))
  const rowBytes = (<usize>stride) << 3
  const groupBytes = <usize>(band + 1) * rowBytes
  for (let row = 1; row < rows; row++) {
    const own = array + <usize>row * rowBytes
    const group = factors + <usize>row * groupBytes
    const reach = <usize>min(band, row) * rowBytes
    for (let at = start; at < end; at += 16) {
      let sum = v128.load(own + at)
      for (let gap = rowBytes; gap <= reach; gap += rowBytes) {
        sum = addTimes(sum, v128.load(group + gap + at), own - gap + at)
      }
      v128.store(own + at, sum)
    }
  }
  for (let row = rows - 1; row >= 0; row--) {
    const own = array + <usize>row * rowBytes
    const group = factors + <usize>row * groupBytes
    const reach = <usize>min(band, rows - 1 - row) * rowBytes
    for (let at = start; at < end; at += 16) {
      let sum = f64x2.mul(v128.load(own + at), v128.load(group + at))
      let factor = group + at
      for (let gap = rowBytes; gap <= reach; gap += rowBytes) {
        factor += groupBytes + rowBytes
        sum = addTimes(sum, v128.load(factor), own + gap + at)
      }
      v128.store(own + at, sum)
    }
  }
}
