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

/** The real part of (re + i im)(cos + i sin). */
// @inline
export function productRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return sub(mul(re, cos), mul(im, sin))
}

/** The imaginary part of that product. */
// @inline
export function productIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return add(mul(im, cos), mul(re, sin))
}

/** Stores re + i im times the slot at `factor`. */
// @inline
export function putProduct(slot: usize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load(factor)
  const sin = v128.load(factor, 16)
  put(slot, productRe(re, im, cos, sin), productIm(re, im, cos, sin))
}

/** Stores output k > 0 of a butterfly, times its twiddle factor if it is `turned`. */
// @inline
export function putOutput(slot: usize, k: usize, turned: bool, twiddles: usize, re: v128, im: v128): void {
  if (turned) putProduct(slot, re, im, twiddles + (k - 1) * slotBytes)
  else put(slot, re, im)
}
