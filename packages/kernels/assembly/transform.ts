// Fourier, cosine and sine transforms. Arguments are byte addresses. Plans are only read, so threads may share
// them if each has its own `work`.

import { fft } from "./fourier/fft"
import { gather, merge, scatter, scatterInTwos, split } from "./fourier/lines"
import { prefetch } from "./shared/prefetch"

/** The complex transform of two lines at once. */
export function complexTransform(plan: usize, work: usize): void {
  fft(plan, work)
}

/** The bytes of a line, or 0 if its samples are not contiguous. */
// @inline
function contiguousBytes(plan: usize): usize {
  return load<usize>(plan, 32)
}

// @inline
function fourLines(
  adjacent: bool,
  plan: usize,
  work: usize,
  source: usize,
  target: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  const synthesis = load<bool>(plan, 4)
  const weighted = load<bool>(plan, 8)
  const rotated = load<bool>(plan, 12)
  const samples = load<usize>(plan, 16)
  const samplesEnd = samples + 48 * load<usize>(plan, 20)
  const pairs = load<usize>(plan, 24)
  const pairsEnd = pairs + 48 * load<usize>(plan, 28)

  // The flags are constants at each call, so that no loop tests them.
  if (synthesis) {
    if (rotated) merge(adjacent, true, pairs, pairsEnd, work, source, to1, to2, to3)
    else merge(adjacent, false, pairs, pairsEnd, work, source, to1, to2, to3)
    fft(load<usize>(plan), work)
    const inTwos = !adjacent && !weighted && contiguousBytes(plan) !== 0
    const rest = inTwos ? scatterInTwos(samples, samplesEnd, work, target, to1, to2, to3) : samples
    if (weighted) scatter(adjacent, true, samples, samplesEnd, work, target, to1, to2, to3)
    else scatter(adjacent, false, rest, samplesEnd, work, target, to1, to2, to3)
  } else {
    if (weighted) gather(adjacent, true, samples, samplesEnd, work, source, to1, to2, to3)
    else gather(adjacent, false, samples, samplesEnd, work, source, to1, to2, to3)
    fft(load<usize>(plan), work)
    if (rotated) split(adjacent, true, pairs, pairsEnd, work, target, to1, to2, to3)
    else split(adjacent, false, pairs, pairsEnd, work, target, to1, to2, to3)
  }
}

function adjacentLines(plan: usize, work: usize, source: usize, target: usize): void {
  fourLines(true, plan, work, source, target, 8, 16, 24)
}

function spacedLines(plan: usize, work: usize, source: usize, target: usize, to1: usize, to2: usize, to3: usize): void {
  fourLines(false, plan, work, source, target, to1, to2, to3)
}

/** Transforms real lines that start `gap` bytes apart. The target may be the source. */
function transformLines(plan: usize, work: usize, source: usize, target: usize, lines: i32, gap: usize): void {
  const lineBytes = contiguousBytes(plan)
  for (let line = 0; line < lines; line += 4) {
    const at = <usize>line * gap
    const group = min(4, lines - line)
    if (lineBytes !== 0) {
      prefetch(source + at, lineBytes, group, gap, work)
      if (target !== source) prefetch(target + at, lineBytes, group, gap, work)
    }
    // A last group of fewer than four repeats its last line.
    const last = <usize>(group - 1) * gap
    if (gap === 8 && group === 4) adjacentLines(plan, work, source + at, target + at)
    else spacedLines(plan, work, source + at, target + at, min(gap, last), min(2 * gap, last), last)
  }
}

/** The same, on the groups of four lines `from` up to `to`. */
// prettier-ignore
export function realTransform(
  plan: usize, source: usize, target: usize, lines: i32, gap: usize, work: usize, from: i32, to: i32,
): void {
  const start = <usize>(4 * from) * gap
  transformLines(plan, work, source + start, target + start, min(4 * to, lines) - 4 * from, gap)
}

/**
 * Transforms each plane along x and then along y, while it is in cache. A plan of 0 leaves its axis out. The two
 * commute, and x goes first because it reads the plane from memory in order.
 */
// prettier-ignore
export function transformPlanes(
  planX: usize, planY: usize, source: usize, target: usize, columns: i32, rows: i32, rowGap: usize, planeGap: usize,
  work: usize, from: i32, to: i32,
): void {
  for (let plane = from; plane < to; plane++) {
    const at = <usize>plane * planeGap
    if (planX) transformLines(planX, work, source + at, target + at, rows, rowGap)
    if (planY) transformLines(planY, work, (planX ? target : source) + at, target + at, columns, 8)
  }
}
