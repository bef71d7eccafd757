// Fourier, cosine and sine transforms. Arguments are byte addresses. Plans are only read, so threads may share
// them if each has its own `work`.

import { fft } from "./fourier/fft"
import { gather, merge, scatter, split } from "./fourier/lines"

/** The complex transform of two lines at once. */
export function complexTransform(plan: usize, work: usize): void {
  fft(plan, work)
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
  const samplesEnd = samples + 24 * load<usize>(plan, 20)
  const pairs = load<usize>(plan, 24)
  const pairsEnd = pairs + 32 * load<usize>(plan, 28)

  // The flags are constants at each call, so that no loop tests them.
  if (synthesis) {
    if (rotated) merge(adjacent, true, pairs, pairsEnd, work, source, to1, to2, to3)
    else merge(adjacent, false, pairs, pairsEnd, work, source, to1, to2, to3)
    fft(load<usize>(plan), work)
    if (weighted) scatter(adjacent, true, samples, samplesEnd, work, target, to1, to2, to3)
    else scatter(adjacent, false, samples, samplesEnd, work, target, to1, to2, to3)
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
export function realTransform(plan: usize, work: usize, source: usize, target: usize, lines: i32, gap: usize): void {
  for (let line = 0; line < lines; line += 4) {
    const at = <usize>line * gap
    // A last group of fewer than four repeats its last line.
    const last = <usize>min(3, lines - 1 - line) * gap
    if (gap === 8 && last === 24) adjacentLines(plan, work, source + at, target + at)
    else spacedLines(plan, work, source + at, target + at, min(gap, last), min(2 * gap, last), last)
  }
}
