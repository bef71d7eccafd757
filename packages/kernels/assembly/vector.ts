// Level-one vector kernels. Arguments are byte addresses; `count` is in doubles. Outputs may alias inputs.
//
// Each takes the blocks `from` up to `to`, of `block` doubles. That is a multiple of 8, and only the last is shorter.

// @inline
function startOf(block: i32, index: i32): usize {
  return (<usize>block * <usize>index) << 3
}

// @inline
function endOf(count: i32, block: i32, index: i32): usize {
  return min(startOf(block, index), (<usize>count) << 3)
}

// @inline
function times(weight: v128, address: usize): v128 {
  return f64x2.mul(weight, v128.load(address))
}

// @inline
function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** out = a x */
export function combine1(out: usize, a: f64, x: usize, count: i32, block: i32, from: i32, to: i32): void {
  const last = endOf(count, block, to)
  const end = last & ~15
  const va = f64x2.splat(a)
  for (let at = startOf(block, from); at < end; at += 16) v128.store(out + at, times(va, x + at))
  if (last > end) store<f64>(out + end, a * load<f64>(x + end))
}

/** out = a x + b y */
// prettier-ignore
export function combine2(
  out: usize, a: f64, x: usize, b: f64, y: usize, count: i32, block: i32, from: i32, to: i32,
): void {
  const last = endOf(count, block, to)
  const end = last & ~15
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  for (let at = startOf(block, from); at < end; at += 16) {
    v128.store(out + at, f64x2.add(times(va, x + at), times(vb, y + at)))
  }
  if (last > end) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end))
}

/** out = a x + b y + c z */
// prettier-ignore
export function combine3(
  out: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize, count: i32, block: i32, from: i32, to: i32,
): void {
  const last = endOf(count, block, to)
  const end = last & ~15
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  const vc = f64x2.splat(c)
  for (let at = startOf(block, from); at < end; at += 16) {
    const firstTwo = f64x2.add(times(va, x + at), times(vb, y + at))
    v128.store(out + at, f64x2.add(firstTwo, times(vc, z + at)))
  }
  if (last > end) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end) + c * load<f64>(z + end))
}

/** out = x ∘ y, entry by entry */
export function multiply(out: usize, x: usize, y: usize, count: i32, block: i32, from: i32, to: i32): void {
  const last = endOf(count, block, to)
  const end = last & ~15
  for (let at = startOf(block, from); at < end; at += 16) v128.store(out + at, times(v128.load(x + at), y + at))
  if (last > end) store<f64>(out + end, load<f64>(x + end) * load<f64>(y + end))
}

/** x += a, in every entry */
export function shift(x: usize, a: f64, count: i32, block: i32, from: i32, to: i32): void {
  const last = endOf(count, block, to)
  const end = last & ~15
  const va = f64x2.splat(a)
  for (let at = startOf(block, from); at < end; at += 16) v128.store(x + at, f64x2.add(va, v128.load(x + at)))
  if (last > end) store<f64>(x + end, a + load<f64>(x + end))
}

/** Σ xᵢ yᵢ of each block, in four running sums that are added in a fixed order. */
export function dot(results: usize, x: usize, y: usize, count: i32, block: i32, from: i32, to: i32): void {
  for (let index = from; index < to; index++) {
    const last = endOf(count, block, index + 1)
    const end = last & ~31
    let even = f64x2.splat(0)
    let odd = f64x2.splat(0)
    for (let at = startOf(block, index); at < end; at += 32) {
      even = f64x2.add(even, times(v128.load(x + at), y + at))
      odd = f64x2.add(odd, times(v128.load(x + at, 16), y + at + 16))
    }
    let total = laneSum(f64x2.add(even, odd))
    for (let at = end; at < last; at += 8) total += load<f64>(x + at) * load<f64>(y + at)
    store<f64>(results + 8 * index, total)
  }
}

/** Σ xᵢ of each block */
export function sum(results: usize, x: usize, count: i32, block: i32, from: i32, to: i32): void {
  for (let index = from; index < to; index++) {
    const last = endOf(count, block, index + 1)
    const end = last & ~15
    let total = f64x2.splat(0)
    for (let at = startOf(block, index); at < end; at += 16) total = f64x2.add(total, v128.load(x + at))
    store<f64>(results + 8 * index, laneSum(total) + (last > end ? load<f64>(x + end) : 0))
  }
}

/** max |xᵢ| of each block, or NaN if an entry is NaN. */
export function maxAbs(results: usize, x: usize, count: i32, block: i32, from: i32, to: i32): void {
  for (let index = from; index < to; index++) {
    const last = endOf(count, block, index + 1)
    const end = last & ~15
    let largest = f64x2.splat(0)
    let unordered = f64x2.splat(0)
    for (let at = startOf(block, index); at < end; at += 16) {
      const value = v128.load(x + at)
      largest = f64x2.pmax(largest, f64x2.abs(value))
      unordered = v128.or(unordered, f64x2.ne(value, value))
    }
    const ofPairs = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
    const ofAll = last > end ? max(ofPairs, abs(load<f64>(x + end))) : ofPairs
    store<f64>(results + 8 * index, v128.any_true(unordered) ? NaN : ofAll)
  }
}
