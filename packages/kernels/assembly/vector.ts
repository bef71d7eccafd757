// Level-one vector kernels. Arguments are byte addresses; `count` is in doubles. Outputs may alias inputs.

// @inline
function bytesInPairs(count: i32): usize {
  return (<usize>(count & ~1)) << 3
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
export function combine1(out: usize, a: f64, x: usize, count: i32): void {
  const end = bytesInPairs(count)
  const va = f64x2.splat(a)
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, times(va, x + at))
  if (count & 1) store<f64>(out + end, a * load<f64>(x + end))
}

/** out = a x + b y */
export function combine2(out: usize, a: f64, x: usize, b: f64, y: usize, count: i32): void {
  const end = bytesInPairs(count)
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, f64x2.add(times(va, x + at), times(vb, y + at)))
  if (count & 1) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end))
}

/** out = a x + b y + c z */
export function combine3(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize, count: i32): void {
  const end = bytesInPairs(count)
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  const vc = f64x2.splat(c)
  for (let at: usize = 0; at < end; at += 16) {
    const firstTwo = f64x2.add(times(va, x + at), times(vb, y + at))
    v128.store(out + at, f64x2.add(firstTwo, times(vc, z + at)))
  }
  if (count & 1) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end) + c * load<f64>(z + end))
}

/** out = x ∘ y, entry by entry */
export function multiply(out: usize, x: usize, y: usize, count: i32): void {
  const end = bytesInPairs(count)
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, times(v128.load(x + at), y + at))
  if (count & 1) store<f64>(out + end, load<f64>(x + end) * load<f64>(y + end))
}

/** x += a, in every entry */
export function shift(x: usize, a: f64, count: i32): void {
  const end = bytesInPairs(count)
  const va = f64x2.splat(a)
  for (let at: usize = 0; at < end; at += 16) v128.store(x + at, f64x2.add(va, v128.load(x + at)))
  if (count & 1) store<f64>(x + end, a + load<f64>(x + end))
}

/** Σ xᵢ yᵢ, in four running sums that are added in a fixed order. */
export function dot(x: usize, y: usize, count: i32): f64 {
  const end = (<usize>(count & ~3)) << 3
  let even = f64x2.splat(0)
  let odd = f64x2.splat(0)
  for (let at: usize = 0; at < end; at += 32) {
    even = f64x2.add(even, times(v128.load(x + at), y + at))
    odd = f64x2.add(odd, times(v128.load(x + at, 16), y + at + 16))
  }
  let total = laneSum(f64x2.add(even, odd))
  for (let at = end; at < (<usize>count) << 3; at += 8) total += load<f64>(x + at) * load<f64>(y + at)
  return total
}

/** Σ xᵢ */
export function sum(x: usize, count: i32): f64 {
  const end = bytesInPairs(count)
  let total = f64x2.splat(0)
  for (let at: usize = 0; at < end; at += 16) total = f64x2.add(total, v128.load(x + at))
  return laneSum(total) + (count & 1 ? load<f64>(x + end) : 0)
}

/** max |xᵢ|, or NaN if an entry is NaN. */
export function maxAbs(x: usize, count: i32): f64 {
  const end = bytesInPairs(count)
  let largest = f64x2.splat(0)
  let unordered = f64x2.splat(0)
  for (let at: usize = 0; at < end; at += 16) {
    const value = v128.load(x + at)
    largest = f64x2.pmax(largest, f64x2.abs(value))
    unordered = v128.or(unordered, f64x2.ne(value, value))
  }
  if (v128.any_true(unordered)) return NaN
  const ofPairs = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
  return count & 1 ? max(ofPairs, abs(load<f64>(x + end))) : ofPairs
}
