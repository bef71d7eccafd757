// Butterflies of odd radix r, with the arguments of the even ones. With sum_q, gap_q = x_q ± x_(r−q),
// X_k and X_(r−k) are x_0 + Σ sum_q cos(2πqk/r) ∓ i Σ gap_q sin(2πqk/r), for q = 1 … (r − 1)/2 (Singleton 1969).

import { add, imaginary, mul, put, putPair, real, slotBytes, sub } from "./complex"

// @inline
function cos(roots: usize, q: usize, value: v128): v128 {
  return mul(value, v128.load64_splat(roots + q * 16))
}

// @inline
function sin(roots: usize, q: usize, value: v128): v128 {
  return mul(value, v128.load64_splat(roots + q * 16, 8))
}

// @inline
export function radix3(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  const re2 = real(at2, turned, twiddles, 1)
  const im2 = imaginary(at2, turned, twiddles, 1)
  const sumRe1 = add(re1, re2)
  const sumIm1 = add(im1, im2)
  const gapRe1 = sub(re1, re2)
  const gapIm1 = sub(im1, im2)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(re0, sumRe1), add(im0, sumIm1))
  putPair(
    at1,
    at2,
    add(re0, cos(roots, 1, sumRe1)),
    add(im0, cos(roots, 1, sumIm1)),
    sin(roots, 1, gapRe1),
    sin(roots, 1, gapIm1),
  )
}

// @inline
export function radix5(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const at4 = at3 + span
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  const re4 = real(at4, turned, twiddles, 3)
  const im4 = imaginary(at4, turned, twiddles, 3)
  const sumRe1 = add(re1, re4)
  const sumIm1 = add(im1, im4)
  const gapRe1 = sub(re1, re4)
  const gapIm1 = sub(im1, im4)
  const re2 = real(at2, turned, twiddles, 1)
  const im2 = imaginary(at2, turned, twiddles, 1)
  const re3 = real(at3, turned, twiddles, 2)
  const im3 = imaginary(at3, turned, twiddles, 2)
  const sumRe2 = add(re2, re3)
  const sumIm2 = add(im2, im3)
  const gapRe2 = sub(re2, re3)
  const gapIm2 = sub(im2, im3)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(add(re0, sumRe1), sumRe2), add(add(im0, sumIm1), sumIm2))
  putPair(
    at1,
    at4,
    add(add(re0, cos(roots, 1, sumRe1)), cos(roots, 2, sumRe2)),
    add(add(im0, cos(roots, 1, sumIm1)), cos(roots, 2, sumIm2)),
    add(sin(roots, 1, gapRe1), sin(roots, 2, gapRe2)),
    add(sin(roots, 1, gapIm1), sin(roots, 2, gapIm2)),
  )
  putPair(
    at2,
    at3,
    add(add(re0, cos(roots, 2, sumRe1)), cos(roots, 4, sumRe2)),
    add(add(im0, cos(roots, 2, sumIm1)), cos(roots, 4, sumIm2)),
    add(sin(roots, 2, gapRe1), sin(roots, 4, gapRe2)),
    add(sin(roots, 2, gapIm1), sin(roots, 4, gapIm2)),
  )
}

// @inline
export function radix7(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const at4 = at3 + span
  const at5 = at4 + span
  const at6 = at5 + span
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  const re6 = real(at6, turned, twiddles, 5)
  const im6 = imaginary(at6, turned, twiddles, 5)
  const sumRe1 = add(re1, re6)
  const sumIm1 = add(im1, im6)
  const gapRe1 = sub(re1, re6)
  const gapIm1 = sub(im1, im6)
  const re2 = real(at2, turned, twiddles, 1)
  const im2 = imaginary(at2, turned, twiddles, 1)
  const re5 = real(at5, turned, twiddles, 4)
  const im5 = imaginary(at5, turned, twiddles, 4)
  const sumRe2 = add(re2, re5)
  const sumIm2 = add(im2, im5)
  const gapRe2 = sub(re2, re5)
  const gapIm2 = sub(im2, im5)
  const re3 = real(at3, turned, twiddles, 2)
  const im3 = imaginary(at3, turned, twiddles, 2)
  const re4 = real(at4, turned, twiddles, 3)
  const im4 = imaginary(at4, turned, twiddles, 3)
  const sumRe3 = add(re3, re4)
  const sumIm3 = add(im3, im4)
  const gapRe3 = sub(re3, re4)
  const gapIm3 = sub(im3, im4)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(add(add(re0, sumRe1), sumRe2), sumRe3), add(add(add(im0, sumIm1), sumIm2), sumIm3))
  putPair(
    at1,
    at6,
    add(add(add(re0, cos(roots, 1, sumRe1)), cos(roots, 2, sumRe2)), cos(roots, 3, sumRe3)),
    add(add(add(im0, cos(roots, 1, sumIm1)), cos(roots, 2, sumIm2)), cos(roots, 3, sumIm3)),
    add(add(sin(roots, 1, gapRe1), sin(roots, 2, gapRe2)), sin(roots, 3, gapRe3)),
    add(add(sin(roots, 1, gapIm1), sin(roots, 2, gapIm2)), sin(roots, 3, gapIm3)),
  )
  putPair(
    at2,
    at5,
    add(add(add(re0, cos(roots, 2, sumRe1)), cos(roots, 4, sumRe2)), cos(roots, 6, sumRe3)),
    add(add(add(im0, cos(roots, 2, sumIm1)), cos(roots, 4, sumIm2)), cos(roots, 6, sumIm3)),
    add(add(sin(roots, 2, gapRe1), sin(roots, 4, gapRe2)), sin(roots, 6, gapRe3)),
    add(add(sin(roots, 2, gapIm1), sin(roots, 4, gapIm2)), sin(roots, 6, gapIm3)),
  )
  putPair(
    at3,
    at4,
    add(add(add(re0, cos(roots, 3, sumRe1)), cos(roots, 6, sumRe2)), cos(roots, 2, sumRe3)),
    add(add(add(im0, cos(roots, 3, sumIm1)), cos(roots, 6, sumIm2)), cos(roots, 2, sumIm3)),
    add(add(sin(roots, 3, gapRe1), sin(roots, 6, gapRe2)), sin(roots, 2, gapRe3)),
    add(add(sin(roots, 3, gapIm1), sin(roots, 6, gapIm2)), sin(roots, 2, gapIm3)),
  )
}

/** Any odd radix. `spare` has room for radix − 1 slots. */
export function radixOdd(radix: usize, at: usize, span: usize, twiddles: usize, roots: usize, spare: usize): void {
  const half = radix >> 1
  const turned = twiddles !== 0
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  let totalRe = re0
  let totalIm = im0
  for (let q: usize = 1; q <= half; q++) {
    const lowRe = real(at + q * span, turned, twiddles, q - 1)
    const lowIm = imaginary(at + q * span, turned, twiddles, q - 1)
    const highRe = real(at + (radix - q) * span, turned, twiddles, radix - q - 1)
    const highIm = imaginary(at + (radix - q) * span, turned, twiddles, radix - q - 1)
    const pair = spare + 2 * (q - 1) * slotBytes
    put(pair, add(lowRe, highRe), add(lowIm, highIm))
    put(pair + slotBytes, sub(lowRe, highRe), sub(lowIm, highIm))
    totalRe = add(totalRe, add(lowRe, highRe))
    totalIm = add(totalIm, add(lowIm, highIm))
  }
  put(at, totalRe, totalIm)
  const end = spare + 2 * half * slotBytes
  for (let k: usize = 1; k <= half; k++) {
    let cosRe = re0
    let cosIm = im0
    let sinRe = f64x2.splat(0)
    let sinIm = f64x2.splat(0)
    let angle = k
    for (let pair = spare; pair < end; pair += 2 * slotBytes) {
      cosRe = add(cosRe, cos(roots, angle, v128.load(pair)))
      cosIm = add(cosIm, cos(roots, angle, v128.load(pair, 16)))
      sinRe = add(sinRe, sin(roots, angle, v128.load(pair, 32)))
      sinIm = add(sinIm, sin(roots, angle, v128.load(pair, 48)))
      angle = select(angle + k - radix, angle + k, angle + k >= radix)
    }
    putPair(at + k * span, at + (radix - k) * span, cosRe, cosIm, sinRe, sinIm)
  }
}
