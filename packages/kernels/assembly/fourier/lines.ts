// Four real lines a₀, a₁, b₀, b₁ go through one complex transform, as a + i b in two lanes.
// Lines that are `adjacent` in memory move as whole vectors. Otherwise they lie `to1`, `to2` and `to3` bytes
// after the first. src/fourier/real-transform.ts writes the tables, whose rows have 48 bytes.

import { add, mul, productIm, productRe, put, putProduct, sub } from "./complex"

// @inline
function read(adjacent: bool, first: usize, second: usize): v128 {
  return adjacent ? v128.load(first) : v128.load64_lane(second, v128.load64_splat(first), 1)
}

// @inline
function write(adjacent: bool, at: usize, to1: usize, to2: usize, to3: usize, a: v128, b: v128): void {
  if (adjacent) {
    put(at, a, b)
    return
  }
  store<f64>(at, f64x2.extract_lane(a, 0))
  v128.store64_lane(at + to1, a, 1)
  store<f64>(at + to2, f64x2.extract_lane(b, 0))
  v128.store64_lane(at + to3, b, 1)
}

/** Copies samples to slots. A row holds the sample's offset, the slot's, and a complex weight. */
// @inline
export function gather(
  adjacent: bool,
  weighted: bool,
  table: usize,
  end: usize,
  work: usize,
  lines: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  for (let row = table; row < end; row += 48) {
    const at = lines + load<usize>(row)
    const a = read(adjacent, at, at + to1)
    const b = adjacent ? v128.load(at, 16) : read(false, at + to2, at + to3)
    const slot = work + load<usize>(row, 4)
    if (weighted) putProduct(slot, a, b, row + 16)
    else put(slot, a, b)
  }
}

/** Copies slots to samples, with the same kind of table. */
// @inline
export function scatter(
  adjacent: bool,
  weighted: bool,
  table: usize,
  end: usize,
  work: usize,
  lines: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  for (let row = table; row < end; row += 48) {
    const slot = work + load<usize>(row, 4)
    const re = v128.load(slot)
    const im = v128.load(slot, 16)
    const a = weighted ? productRe(re, im, v128.load(row, 16), v128.load(row, 32)) : re
    const b = weighted ? productIm(re, im, v128.load(row, 16), v128.load(row, 32)) : im
    write(adjacent, lines + load<usize>(row), to1, to2, to3, a, b)
  }
}

/** Stores lane 0 of both vectors at `first`, and lane 1 of both at `second`. */
// @inline
function writeTransposed(first: usize, second: usize, a: v128, b: v128): void {
  v128.store(first, v128.shuffle<f64>(a, b, 0, 2))
  v128.store(second, v128.shuffle<f64>(a, b, 1, 3))
}

/**
 * `scatter` for contiguous samples with no weights, listed in order. Stores are the bottleneck, and two samples at a
 * time need half as many. Gives the first row that is left to do.
 */
// @inline
export function scatterInTwos(
  table: usize,
  end: usize,
  work: usize,
  lines: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): usize {
  let row = table
  for (let at = lines; row + 48 < end; at += 16) {
    const slot = work + load<usize>(row, 4)
    const next = work + load<usize>(row, 52)
    writeTransposed(at, at + to1, v128.load(slot), v128.load(next))
    writeTransposed(at + to2, at + to3, v128.load(slot, 16), v128.load(next, 16))
    row += 96
  }
  return row
}

/**
 * Parts the spectra of a and b. With Z and Z′ at opposite frequencies, P = Z + Z′ holds twice their real parts and
 * Q = −i (Z − Z′) twice their imaginary parts. The two coefficients are c P + s Q and s P − c Q if `rotated`, and
 * otherwise P and Q. A row holds the offsets of both slots and both coefficients, then c and s. Where there is one
 * coefficient, both offsets are equal and the first coefficient stays.
 */
// @inline
export function split(
  adjacent: bool,
  rotated: bool,
  table: usize,
  end: usize,
  work: usize,
  lines: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  for (let row = table; row < end; row += 48) {
    const slot = work + load<usize>(row)
    const mirror = work + load<usize>(row, 4)
    const re = v128.load(slot)
    const im = v128.load(slot, 16)
    const mirrorRe = v128.load(mirror)
    const mirrorIm = v128.load(mirror, 16)
    const pa = add(re, mirrorRe)
    const pb = add(im, mirrorIm)
    const qa = sub(im, mirrorIm)
    const qb = sub(mirrorRe, re)
    const first = lines + load<usize>(row, 8)
    const second = lines + load<usize>(row, 12)
    if (rotated) {
      const c = v128.load(row, 16)
      const s = v128.load(row, 32)
      write(adjacent, second, to1, to2, to3, sub(mul(s, pa), mul(c, qa)), sub(mul(s, pb), mul(c, qb)))
      write(adjacent, first, to1, to2, to3, add(mul(c, pa), mul(s, qa)), add(mul(c, pb), mul(s, qb)))
    } else {
      write(adjacent, second, to1, to2, to3, qa, qb)
      write(adjacent, first, to1, to2, to3, pa, pb)
    }
  }
}

/** Undoes `split`, but exchanges Z and Z′, so that a forward transform then acts as the inverse. */
// @inline
export function merge(
  adjacent: bool,
  rotated: bool,
  table: usize,
  end: usize,
  work: usize,
  lines: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  for (let row = table; row < end; row += 48) {
    const first = lines + load<usize>(row, 8)
    const second = lines + load<usize>(row, 12)
    const xa = read(adjacent, first, first + to1)
    const xb = adjacent ? v128.load(first, 16) : read(false, first + to2, first + to3)
    const ya = read(adjacent, second, second + to1)
    const yb = adjacent ? v128.load(second, 16) : read(false, second + to2, second + to3)
    const c = v128.load(row, 16)
    const s = v128.load(row, 32)
    const pa = rotated ? add(mul(c, xa), mul(s, ya)) : xa
    const pb = rotated ? add(mul(c, xb), mul(s, yb)) : xb
    const qa = rotated ? sub(mul(s, xa), mul(c, ya)) : ya
    const qb = rotated ? sub(mul(s, xb), mul(c, yb)) : yb
    const slot = work + load<usize>(row)
    const mirror = work + load<usize>(row, 4)
    if (slot === mirror) {
      put(slot, pa, pb)
    } else {
      put(slot, add(pa, qb), sub(pb, qa))
      put(mirror, sub(pa, qb), add(pb, qa))
    }
  }
}
