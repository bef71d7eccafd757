// Butterflies of decimation in time (Cooley and Tukey 1965), in place, on the slots at, at + span, at + 2 span, …
// Input q is first multiplied by twiddles[q − 1], if `turned`. Then X_k = Σ x_q exp(−2πi qk / radix).
// `roots` holds the cosine and sine of 2πq / radix.

import { add, imaginary, mul, put, putPair, real, sub } from "./complex"

// @inline
export function radix2(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const at1 = at + span
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  put(at, add(re0, re1), add(im0, im1))
  put(at1, sub(re0, re1), sub(im0, im1))
}

// @inline
export function radix4(at: usize, span: usize, turned: bool, twiddles: usize): void {
  const at1 = at + span
  const at2 = at1 + span
  const at3 = at2 + span
  const re0 = v128.load(at)
  const im0 = v128.load(at, 16)
  const re2 = real(at2, turned, twiddles, 1)
  const im2 = imaginary(at2, turned, twiddles, 1)
  const sumRe0 = add(re0, re2)
  const sumIm0 = add(im0, im2)
  const gapRe0 = sub(re0, re2)
  const gapIm0 = sub(im0, im2)
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  const re3 = real(at3, turned, twiddles, 2)
  const im3 = imaginary(at3, turned, twiddles, 2)
  const sumRe1 = add(re1, re3)
  const sumIm1 = add(im1, im3)
  const gapRe1 = sub(re1, re3)
  const gapIm1 = sub(im1, im3)
  put(at, add(sumRe0, sumRe1), add(sumIm0, sumIm1))
  put(at2, sub(sumRe0, sumRe1), sub(sumIm0, sumIm1))
  putPair(at1, at3, gapRe0, gapIm0, gapRe1, gapIm1)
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
  const re4 = real(at4, turned, twiddles, 3)
  const im4 = imaginary(at4, turned, twiddles, 3)
  const sumRe0 = add(re0, re4)
  const sumIm0 = add(im0, im4)
  const gapRe0 = sub(re0, re4)
  const gapIm0 = sub(im0, im4)
  const re2 = real(at2, turned, twiddles, 1)
  const im2 = imaginary(at2, turned, twiddles, 1)
  const re6 = real(at6, turned, twiddles, 5)
  const im6 = imaginary(at6, turned, twiddles, 5)
  const sumRe2 = add(re2, re6)
  const sumIm2 = add(im2, im6)
  const gapRe2 = sub(re2, re6)
  const gapIm2 = sub(im2, im6)
  const re1 = real(at1, turned, twiddles, 0)
  const im1 = imaginary(at1, turned, twiddles, 0)
  const re5 = real(at5, turned, twiddles, 4)
  const im5 = imaginary(at5, turned, twiddles, 4)
  const sumRe1 = add(re1, re5)
  const sumIm1 = add(im1, im5)
  const gapRe1 = sub(re1, re5)
  const gapIm1 = sub(im1, im5)
  const re3 = real(at3, turned, twiddles, 2)
  const im3 = imaginary(at3, turned, twiddles, 2)
  const re7 = real(at7, turned, twiddles, 6)
  const im7 = imaginary(at7, turned, twiddles, 6)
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
  put(at4, sub(evenRe, oddRe), sub(evenIm, oddIm))
  putPair(at2, at6, sub(sumRe0, sumRe2), sub(sumIm0, sumIm2), sub(sumRe1, sumRe3), sub(sumIm1, sumIm3))

  // The odd outputs come from the four differences, with cos(π/4) = sin(π/4).
  const root = v128.load64_splat(roots, 16)
  const cosRe = mul(root, sub(gapRe1, gapRe3))
  const cosIm = mul(root, sub(gapIm1, gapIm3))
  const sinRe = mul(root, add(gapRe1, gapRe3))
  const sinIm = mul(root, add(gapIm1, gapIm3))
  putPair(at1, at7, add(gapRe0, cosRe), add(gapIm0, cosIm), add(sinRe, gapRe2), add(sinIm, gapIm2))
  putPair(at3, at5, sub(gapRe0, cosRe), sub(gapIm0, cosIm), sub(sinRe, gapRe2), sub(sinIm, gapIm2))
}
