// Butterflies of decimation in frequency (Gentleman and Sande 1966), in place, on slots `span` bytes apart.
// X_k = Σ x_q exp(−2πi qk / radix), times twiddles[k − 1] if `turned`. A factor is loaded only as its output is
// stored, which spares registers.
// `roots` holds the cosine and sine of 2πq / radix.

import { add, mul, put, putOutput, sub } from "./complex"

// @inline
export function radix2(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const at1 = at + span
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  put(at, add(re0, re1), add(im0, im1))
  putOutput(at1, 1, turned, twiddles, sub(re0, re1), sub(im0, im1))
}

// @inline
export function radix4(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  const re2 = v128.load(at2)
  const im2 = v128.load(at2, 16)
  const sumRe0 = add(re0, re2)
  const sumIm0 = add(im0, im2)
  const gapRe0 = sub(re0, re2)
  const gapIm0 = sub(im0, im2)
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  const re3 = v128.load(at3)
  const im3 = v128.load(at3, 16)
  const sumRe1 = add(re1, re3)
  const sumIm1 = add(im1, im3)
  const gapRe1 = sub(re1, re3)
  const gapIm1 = sub(im1, im3)
  put(at, add(sumRe0, sumRe1), add(sumIm0, sumIm1))
  putOutput(at2, 2, turned, twiddles, sub(sumRe0, sumRe1), sub(sumIm0, sumIm1))
  putOutput(at1, 1, turned, twiddles, add(gapRe0, gapIm1), sub(gapIm0, gapRe1))
  putOutput(at3, 3, turned, twiddles, sub(gapRe0, gapIm1), add(gapIm0, gapRe1))
}

// @inline
export function radix8(at: usize, span: usize, turned: bool, twiddles: usize, roots: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const at4 = at3 + span
  const at5 = at4 + span
  const at6 = at5 + span
  const at7 = at6 + span
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  const re4 = v128.load(at4)
  const im4 = v128.load(at4, 16)
  const sumRe0 = add(re0, re4)
  const sumIm0 = add(im0, im4)
  const gapRe0 = sub(re0, re4)
  const gapIm0 = sub(im0, im4)
  const re2 = v128.load(at2)
  const im2 = v128.load(at2, 16)
  const re6 = v128.load(at6)
  const im6 = v128.load(at6, 16)
  const sumRe2 = add(re2, re6)
  const sumIm2 = add(im2, im6)
  const gapRe2 = sub(re2, re6)
  const gapIm2 = sub(im2, im6)
  const re1 = v128.load(at1)
  const im1 = v128.load(at1, 16)
  const re5 = v128.load(at5)
  const im5 = v128.load(at5, 16)
  const sumRe1 = add(re1, re5)
  const sumIm1 = add(im1, im5)
  const gapRe1 = sub(re1, re5)
  const gapIm1 = sub(im1, im5)
  const re3 = v128.load(at3)
  const im3 = v128.load(at3, 16)
  const re7 = v128.load(at7)
  const im7 = v128.load(at7, 16)
  const sumRe3 = add(re3, re7)
  const sumIm3 = add(im3, im7)
  const gapRe3 = sub(re3, re7)
  const gapIm3 = sub(im3, im7)

  // The even outputs are the transform of the four sums.
  const evenRe = add(sumRe0, sumRe2)
  const evenIm = add(sumIm0, sumIm2)
  const oddRe = add(sumRe1, sumRe3)
  const oddIm = add(sumIm1, sumIm3)
  put(at, add(evenRe, oddRe), add(evenIm, oddIm))
  putOutput(at4, 4, turned, twiddles, sub(evenRe, oddRe), sub(evenIm, oddIm))
  const aRe2 = sub(sumRe0, sumRe2)
  const aIm2 = sub(sumIm0, sumIm2)
  const bRe2 = sub(sumRe1, sumRe3)
  const bIm2 = sub(sumIm1, sumIm3)
  putOutput(at2, 2, turned, twiddles, add(aRe2, bIm2), sub(aIm2, bRe2))
  putOutput(at6, 6, turned, twiddles, sub(aRe2, bIm2), add(aIm2, bRe2))

  // The odd outputs come from the four differences, with cos(π/4) = sin(π/4).
  const root = v128.load(roots, 32)
  const cosRe = mul(root, sub(gapRe1, gapRe3))
  const cosIm = mul(root, sub(gapIm1, gapIm3))
  const sinRe = mul(root, add(gapRe1, gapRe3))
  const sinIm = mul(root, add(gapIm1, gapIm3))
  const aRe1 = add(gapRe0, cosRe)
  const aIm1 = add(gapIm0, cosIm)
  const bRe1 = add(sinRe, gapRe2)
  const bIm1 = add(sinIm, gapIm2)
  putOutput(at1, 1, turned, twiddles, add(aRe1, bIm1), sub(aIm1, bRe1))
  putOutput(at7, 7, turned, twiddles, sub(aRe1, bIm1), add(aIm1, bRe1))
  const aRe3 = sub(gapRe0, cosRe)
  const aIm3 = sub(gapIm0, cosIm)
  const bRe3 = sub(sinRe, gapRe2)
  const bIm3 = sub(sinIm, gapIm2)
  putOutput(at3, 3, turned, twiddles, add(aRe3, bIm3), sub(aIm3, bRe3))
  putOutput(at5, 5, turned, twiddles, sub(aRe3, bIm3), add(aIm3, bRe3))
}
