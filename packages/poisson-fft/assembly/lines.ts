// Work on the lines of a box along any one axis. Addresses and strides are in bytes.
//
// An item is a batch of lines, which are copied side by side into rows of the work space and back again. `shape`
// holds the unknowns of a line and their stride, the lines of a sheet and their gap, and the gap of the sheets.

const BATCH = 16
const ROW: usize = 8 * BATCH

// @inline
function number(shape: usize, index: usize): usize {
  return <usize>load<u32>(shape + (index << 2))
}

// @inline
function batchesOf(shape: usize): i32 {
  return (<i32>number(shape, 2) + BATCH - 1) / BATCH
}

/** The number within its sheet of an item's first line. */
// @inline
function firstOf(shape: usize, item: i32): usize {
  return <usize>(BATCH * (item % batchesOf(shape)))
}

/** Copies an item's lines into the work space, or `back`. The lanes beyond the last line of a sheet get zeros. */
function move(shape: usize, data: usize, item: i32, work: usize, back: bool): void {
  const gap = number(shape, 3)
  const first = firstOf(shape, item)
  const width: usize = 8 * min<usize>(BATCH, number(shape, 2) - first)
  let at = data + <usize>(item / batchesOf(shape)) * number(shape, 4) + first * gap
  for (let row = work, end = work + ROW * number(shape, 0); row < end; row += ROW, at += number(shape, 1)) {
    let i: usize = 0
    for (; gap === 8 && i + 8 < width; i += 16) v128.store((back ? at : row) + i, v128.load((back ? row : at) + i))
    for (let line = at + (i >> 3) * gap; i < width; i += 8, line += gap) {
      store<f64>(back ? line : row + i, load<f64>(back ? row + i : line))
    }
    for (; !back && i < ROW; i += 8) store<f64>(row + i, 0)
  }
}

// @inline
function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** Multiplies each line by a square matrix, which is stored by rows. `work` holds two rows for each unknown. */
export function multiplyLines(shape: usize, data: usize, matrix: usize, work: usize, from: i32, to: i32): void {
  const count = number(shape, 0)
  const results = work + ROW * count
  for (let item = from; item < to; item++) {
    move(shape, data, item, work, false)
    for (let out = results, entry = matrix; out < results + ROW * count; out += ROW) {
      // Eight sums stay in registers.
      let s0 = f64x2.splat(0)
      let s1 = s0
      let s2 = s0
      let s3 = s0
      let s4 = s0
      let s5 = s0
      let s6 = s0
      let s7 = s0
      for (let row = work; row < results; row += ROW, entry += 8) {
        const weight = v128.load64_splat(entry)
        s0 = plusProduct(s0, weight, v128.load(row))
        s1 = plusProduct(s1, weight, v128.load(row, 16))
        s2 = plusProduct(s2, weight, v128.load(row, 32))
        s3 = plusProduct(s3, weight, v128.load(row, 48))
        s4 = plusProduct(s4, weight, v128.load(row, 64))
        s5 = plusProduct(s5, weight, v128.load(row, 80))
        s6 = plusProduct(s6, weight, v128.load(row, 96))
        s7 = plusProduct(s7, weight, v128.load(row, 112))
      }
      v128.store(out, s0)
      v128.store(out, s1, 16)
      v128.store(out, s2, 32)
      v128.store(out, s3, 48)
      v128.store(out, s4, 64)
      v128.store(out, s5, 80)
      v128.store(out, s6, 96)
      v128.store(out, s7, 112)
    }
    move(shape, data, item, results, true)
  }
}

/** a / b, or 0 where b is 0. */
// @inline
function quotient(a: v128, b: v128): v128 {
  return v128.and(f64x2.div(a, b), f64x2.ne(b, f64x2.splat(0)))
}

/**
 * Solves c[k] (u[k] − u[k−1]) + c[k+1] (u[k] − u[k+1]) + σ V[k] u[k] = scale V[k] f[k] in place, with zeros beyond
 * the ends. Each pivot is kept as c[k+1] + e[k], where e[k] = σ V[k] + c[k] e[k−1] / pivot[k−1], so nothing is
 * subtracted. The last unknown of a singular line is set to zero. The row of σ is followed by two of work space.
 */
function chain(
  rows: usize,
  count: usize,
  links: usize,
  lengths: usize,
  shifts: usize,
  scale: f64,
  ratios: usize,
): void {
  for (let i = shifts; i < shifts + ROW; i += 16) {
    v128.store(i, f64x2.splat(1), ROW)
    v128.store(i, f64x2.splat(0), 2 * ROW)
  }
  for (let k: usize = 0; k < count; k++) {
    const below = v128.load64_splat(links + 8 * k)
    const above = v128.load64_splat(links + 8 * k + 8)
    const length = v128.load64_splat(lengths + 8 * k)
    const weight = f64x2.mul(length, f64x2.splat(scale))
    for (let i: usize = 0, at = ROW * k; i < ROW; i += 16, at += 16) {
      const excess = plusProduct(f64x2.mul(length, v128.load(shifts + i)), below, v128.load(shifts + i, ROW))
      const inverse = quotient(f64x2.splat(1), f64x2.add(above, excess))
      const right = plusProduct(f64x2.mul(weight, v128.load(rows + at)), below, v128.load(shifts + i, 2 * ROW))
      const value = f64x2.mul(right, inverse)
      v128.store(shifts + i, f64x2.mul(excess, inverse), ROW)
      v128.store(shifts + i, value, 2 * ROW)
      v128.store(rows + at, value)
      v128.store(ratios + at, f64x2.mul(above, inverse))
    }
  }
  for (let at = ROW * (count - 1); at > 0;) {
    at -= 16
    v128.store(rows + at, plusProduct(v128.load(rows + at), v128.load(ratios + at), v128.load(rows + at, ROW)))
  }
}

/**
 * The same on a periodic line. With t its last unknown, the others are t + y − σ t z, where y and z solve the chain
 * for the right sides f and 1. The last equation then gives t.
 */
function ring(rows: usize, count: usize, links: usize, lengths: usize, shifts: usize, scale: f64, ratios: usize): void {
  const last = ROW * (count - 1)
  const units = ratios + ROW * count
  for (let at = units; at < units + last; at += 16) v128.store(at, f64x2.splat(1))
  if (count > 1) chain(rows, count - 1, links, lengths, shifts, scale, ratios)
  if (count > 1) chain(units, count - 1, links, lengths, shifts, 1, ratios)
  const toFirst = v128.load64_splat(links)
  const toLast = v128.load64_splat(links + 8 * (count - 1))
  for (let i: usize = 0; i < ROW; i += 16) {
    let length = v128.load64_splat(lengths + 8 * (count - 1))
    let right = f64x2.mul(f64x2.mul(length, f64x2.splat(scale)), v128.load(rows + last + i))
    if (count > 1) {
      right = plusProduct(plusProduct(right, toFirst, v128.load(rows + i)), toLast, v128.load(rows + last - ROW + i))
      length = plusProduct(
        plusProduct(length, toFirst, v128.load(units + i)),
        toLast,
        v128.load(units + last - ROW + i),
      )
    }
    const level = quotient(right, f64x2.mul(v128.load(shifts + i), length))
    const pull = f64x2.neg(f64x2.mul(v128.load(shifts + i), level))
    v128.store(rows + last + i, level)
    for (let at = i; at < last; at += ROW) {
      v128.store(rows + at, f64x2.add(level, plusProduct(v128.load(rows + at), pull, v128.load(units + at))))
    }
  }
}

/**
 * Solves σ u − δ²u = scale f along each line, with σ = shift + lineShifts[i] + sheetShifts[j]. `lineShifts` is padded
 * to whole batches. `work` holds three rows for each unknown, and three more.
 */
// prettier-ignore
export function solveLines(
  shape: usize, data: usize, periodic: bool, links: usize, lengths: usize, lineShifts: usize, sheetShifts: usize,
  shift: f64, scale: f64, work: usize, from: i32, to: i32,
): void {
  const count = number(shape, 0)
  const rows = work + 3 * ROW
  for (let item = from; item < to; item++) {
    const common = f64x2.splat(shift + load<f64>(sheetShifts + 8 * (item / batchesOf(shape))))
    const own = lineShifts + 8 * firstOf(shape, item)
    for (let i: usize = 0; i < ROW; i += 16) v128.store(work + i, f64x2.add(common, v128.load(own + i)))
    move(shape, data, item, rows, false)
    if (periodic) ring(rows, count, links, lengths, work, scale, rows + ROW * count)
    else chain(rows, count, links, lengths, work, scale, rows + ROW * count)
    move(shape, data, item, rows, true)
  }
}
