// Butterflies of odd radix r, with the arguments of the even ones. With sum_q, gap_q = x_q ± x_(r−q),
// X_k and X_(r−k) are x_0 + Σ sum_q cos(2πqk/r) ∓ i Σ gap_q sin(2πqk/r), for q = 1 … (r − 1)/2 (Singleton 1969).

import { add, mul, put, putOutput, slotBytes, sub } from "./complex"

// @inline
export function radix3(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  const re2 = v128.load(at2)
  const im2 = v128.load(at2, 16)
  const sumRe1 = add(re1, re2)
  const sumIm1 = add(im1, im2)
  const gapRe1 = sub(re1, re2)
  const gapIm1 = sub(im1, im2)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(re0, sumRe1), add(im0, sumIm1))
  const cos1 = v128.load(roots, 32)
  const sin1 = v128.load(roots, 48)
  const aRe1 = add(re0, mul(cos1, sumRe1))
  const aIm1 = add(im0, mul(cos1, sumIm1))
  const bRe1 = mul(sin1, gapRe1)
  const bIm1 = mul(sin1, gapIm1)
  putOutput(at1, 1, turned, twiddles, add(aRe1, bIm1), sub(aIm1, bRe1))
  putOutput(at2, 2, turned, twiddles, sub(aRe1, bIm1), add(aIm1, bRe1))
}

// @inline
export function radix5(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const at4 = at3 + span
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  const re4 = v128.load(at4)
  const im4 = v128.load(at4, 16)
  const sumRe1 = add(re1, re4)
  const sumIm1 = add(im1, im4)
  const gapRe1 = sub(re1, re4)
  const gapIm1 = sub(im1, im4)
  const re2 = v128.load(at2)
  const im2 = v128.load(at2, 16)
  const re3 = v128.load(at3)
  const im3 = v128.load(at3, 16)
  const sumRe2 = add(re2, re3)
  const sumIm2 = add(im2, im3)
  const gapRe2 = sub(re2, re3)
  const gapIm2 = sub(im2, im3)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(add(re0, sumRe1), sumRe2), add(add(im0, sumIm1), sumIm2))
  const cos1 = v128.load(roots, 32)
  const cos2 = v128.load(roots, 64)
  const sin1 = v128.load(roots, 48)
  const sin2 = v128.load(roots, 80)
  const sin4 = v128.load(roots, 144)
  const aRe1 = add(add(re0, mul(cos1, sumRe1)), mul(cos2, sumRe2))
  const aIm1 = add(add(im0, mul(cos1, sumIm1)), mul(cos2, sumIm2))
  const bRe1 = add(mul(sin1, gapRe1), mul(sin2, gapRe2))
  const bIm1 = add(mul(sin1, gapIm1), mul(sin2, gapIm2))
  putOutput(at1, 1, turned, twiddles, add(aRe1, bIm1), sub(aIm1, bRe1))
  putOutput(at4, 4, turned, twiddles, sub(aRe1, bIm1), add(aIm1, bRe1))
  const aRe2 = add(add(re0, mul(cos2, sumRe1)), mul(cos1, sumRe2))
  const aIm2 = add(add(im0, mul(cos2, sumIm1)), mul(cos1, sumIm2))
  const bRe2 = add(mul(sin2, gapRe1), mul(sin4, gapRe2))
  const bIm2 = add(mul(sin2, gapIm1), mul(sin4, gapIm2))
  putOutput(at2, 2, turned, twiddles, add(aRe2, bIm2), sub(aIm2, bRe2))
  putOutput(at3, 3, turned, twiddles, sub(aRe2, bIm2), add(aIm2, bRe2))
}

// @inline
export function radix7(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const at4 = at3 + span
  const at5 = at4 + span
  const at6 = at5 + span
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  const re6 = v128.load(at6)
  const im6 = v128.load(at6, 16)
  const sumRe1 = add(re1, re6)
  const sumIm1 = add(im1, im6)
  const gapRe1 = sub(re1, re6)
  const gapIm1 = sub(im1, im6)
  const re2 = v128.load(at2)
  const im2 = v128.load(at2, 16)
  const re5 = v128.load(at5)
  const im5 = v128.load(at5, 16)
  const sumRe2 = add(re2, re5)
  const sumIm2 = add(im2, im5)
  const gapRe2 = sub(re2, re5)
  const gapIm2 = sub(im2, im5)
  const re3 = v128.load(at3)
  const im3 = v128.load(at3, 16)
  const re4 = v128.load(at4)
  const im4 = v128.load(at4, 16)
  const sumRe3 = add(re3, re4)
  const sumIm3 = add(im3, im4)
  const gapRe3 = sub(re3, re4)
  const gapIm3 = sub(im3, im4)
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  put(at, add(add(add(re0, sumRe1), sumRe2), sumRe3), add(add(add(im0, sumIm1), sumIm2), sumIm3))
  const cos1 = v128.load(roots, 32)
  const cos2 = v128.load(roots, 64)
  const cos3 = v128.load(roots, 96)
  const sin1 = v128.load(roots, 48)
  const sin2 = v128.load(roots, 80)
  const sin3 = v128.load(roots, 112)
  const sin4 = v128.load(roots, 144)
  const sin6 = v128.load(roots, 208)
  const aRe1 = add(add(add(re0, mul(cos1, sumRe1)), mul(cos2, sumRe2)), mul(cos3, sumRe3))
  const aIm1 = add(add(add(im0, mul(cos1, sumIm1)), mul(cos2, sumIm2)), mul(cos3, sumIm3))
  const bRe1 = add(add(mul(sin1, gapRe1), mul(sin2, gapRe2)), mul(sin3, gapRe3))
  const bIm1 = add(add(mul(sin1, gapIm1), mul(sin2, gapIm2)), mul(sin3, gapIm3))
  putOutput(at1, 1, turned, twiddles, add(aRe1, bIm1), sub(aIm1, bRe1))
  putOutput(at6, 6, turned, twiddles, sub(aRe1, bIm1), add(aIm1, bRe1))
  const aRe2 = add(add(add(re0, mul(cos2, sumRe1)), mul(cos3, sumRe2)), mul(cos1, sumRe3))
  const aIm2 = add(add(add(im0, mul(cos2, sumIm1)), mul(cos3, sumIm2)), mul(cos1, sumIm3))
  const bRe2 = add(add(mul(sin2, gapRe1), mul(sin4, gapRe2)), mul(sin6, gapRe3))
  const bIm2 = add(add(mul(sin2, gapIm1), mul(sin4, gapIm2)), mul(sin6, gapIm3))
  putOutput(at2, 2, turned, twiddles, add(aRe2, bIm2), sub(aIm2, bRe2))
  putOutput(at5, 5, turned, twiddles, sub(aRe2, bIm2), add(aIm2, bRe2))
  const aRe3 = add(add(add(re0, mul(cos3, sumRe1)), mul(cos1, sumRe2)), mul(cos2, sumRe3))
  const aIm3 = add(add(add(im0, mul(cos3, sumIm1)), mul(cos1, sumIm2)), mul(cos2, sumIm3))
  const bRe3 = add(add(mul(sin3, gapRe1), mul(sin6, gapRe2)), mul(sin2, gapRe3))
  const bIm3 = add(add(mul(sin3, gapIm1), mul(sin6, gapIm2)), mul(sin2, gapIm3))
  putOutput(at3, 3, turned, twiddles, add(aRe3, bIm3), sub(aIm3, bRe3))
  putOutput(at4, 4, turned, twiddles, sub(aRe3, bIm3), add(aIm3, bRe3))
}

/** Any odd radix. Its `roots` hold the angles 2πqk/r, for each k and then each q. `spare` has room for radix − 1 slots. */
export function radixOdd(radix: usize, at: usize, span: usize, twiddles: usize, roots: usize, spare: usize): void {
  const half = radix >> 1
  const turned = twiddles !== 0
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  let totalRe = re0
  let totalIm = im0
  for (let q: usize = 1; q <= half; q++) {
    const lowRe = v128.load(at + q * span)
    const lowIm = v128.load(at + q * span, 16)
    const highRe = v128.load(at + (radix - q) * span)
    const highIm = v128.load(at + (radix - q) * span, 16)
    const pair = spare + 2 * (q - 1) * slotBytes
    put(pair, add(lowRe, highRe), add(lowIm, highIm))
    put(pair + slotBytes, sub(lowRe, highRe), sub(lowIm, highIm))
    totalRe = add(totalRe, add(lowRe, highRe))
    totalIm = add(totalIm, add(lowIm, highIm))
  }
  put(at, totalRe, totalIm)
  let root = roots
  const end = spare + 2 * half * slotBytes
  for (let k: usize = 1; k <= half; k++) {
    let cosRe = re0
    let cosIm = im0
    let sinRe = f64x2.splat(0)
    let sinIm = f64x2.splat(0)
    for (let pair = spare; pair < end; pair += 2 * slotBytes) {
      const cos = v128.load(root)
      const sin = v128.load(root, 16)
      cosRe = add(cosRe, mul(cos, v128.load(pair)))
      cosIm = add(cosIm, mul(cos, v128.load(pair, 16)))
      sinRe = add(sinRe, mul(sin, v128.load(pair, 32)))
      sinIm = add(sinIm, mul(sin, v128.load(pair, 48)))
      root += slotBytes
    }
    putOutput(at + k * span, k, turned, twiddles, add(cosRe, sinIm), sub(cosIm, sinRe))
    putOutput(at + (radix - k) * span, radix - k, turned, twiddles, sub(cosRe, sinIm), add(cosIm, sinRe))
  }
}
