// A slot is 32 bytes: the real parts of two complex numbers, then their imaginary parts.
// Each SIMD lane belongs to a line of its own, so no arithmetic crosses lanes.

export const slotBytes: usize = 32

// @inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b)
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b)
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b)
}

// @inline
export function put(slot: usize, re: v128, im: v128): void {
  v128.store(slot, re)
  v128.store(slot, im, 16)
}

/** Stores a − i b in one slot and a + i b in the other. */
// @inline
export function putPair(minus: usize, plus: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128): void {
  put(minus, add(aRe, bIm), sub(aIm, bRe))
  put(plus, sub(aRe, bIm), add(aIm, bRe))
}

/** The real part of (re + i im) times the complex number at `factors[index]`. */
// @inline
export function productRe(re: v128, im: v128, factors: usize, index: usize): v128 {
  return sub(mul(re, v128.load64_splat(factors + index * 16)), mul(im, v128.load64_splat(factors + index * 16, 8)))
}

/** The imaginary part of that product. */
// @inline
export function productIm(re: v128, im: v128, factors: usize, index: usize): v128 {
  return add(mul(im, v128.load64_splat(factors + index * 16)), mul(re, v128.load64_splat(factors + index * 16, 8)))
}

/** The real part of a slot, times `factors[index]` if it is `turned`. */
// @inline
export function real(slot: usize, turned: bool, factors: usize, index: usize): v128 {
  return turned ? productRe(v128.load(slot), v128.load(slot, 16), factors, index) : v128.load(slot)
}

/** The imaginary part of a slot, times `factors[index]` if it is `turned`. */
// @inline
export function imaginary(slot: usize, turned: bool, factors: usize, index: usize): v128 {
  return turned ? productIm(v128.load(slot), v128.load(slot, 16), factors, index) : v128.load(slot, 16)
}
