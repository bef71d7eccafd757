// Sweeps over a whole array, for threads to share: by strips of 8 rows, or by pieces of the columns. Arguments are byte
// addresses; strides are in doubles. A line map is a list of steps of three words: a matrix, its rows, and a Step.

import { alongRows } from "./shared/band"
import { fromPanel, pieceStart, sweep, sweepColumns, toPanel } from "./sweeps"

const enum Step {
  up,
  down,
  /** Into a spare array, and then back. */
  aside,
}

/** Applies a line map to the first `width` columns of an array. */
function applyMap(map: usize, steps: i32, array: usize, spare: usize, stride: i32, width: i32): void {
  for (let step = map; step < map + 12 * steps; step += 12) {
    const count = load<i32>(step, 4)
    const kind = load<i32>(step, 8)
    sweepColumns(
      load<u32>(step),
      0,
      count,
      array,
      kind === Step.aside ? spare : array,
      stride,
      width,
      kind === Step.down,
    )
    if (kind !== Step.aside) continue
    for (let row: usize = 0; row < <usize>(8 * count * stride); row += 8 * stride) {
      for (let at = row; at < row + 8 * width; at += 16) v128.store(array + at, v128.load(spare + at))
    }
  }
}

/** Applies a line map along the rows of some strips. `work` holds two panels. */
export function mapRows(map: usize, steps: i32, array: usize, stride: i32, work: usize, from: i32, to: i32): void {
  for (let strip = from; strip < to; strip++) {
    toPanel(array + 64 * strip * stride, stride, work)
    applyMap(map, steps, work, work + 64 * stride, 8, 8)
    fromPanel(work, 1, false, array + 64 * strip * stride, stride)
  }
}

/** Applies a line map along the columns of some pieces. `spare` is as large as the array. */
// prettier-ignore
export function mapColumns(
  map: usize, steps: i32, array: usize, spare: usize, stride: i32, pieces: i32, from: i32, to: i32,
): void {
  const first = pieceStart(stride, pieces, from)
  applyMap(map, steps, array + 8 * first, spare + 8 * first, stride, pieceStart(stride, pieces, to) - first)
}

/** Some rows of `target` = Y source. */
export function combineRows(y: usize, source: usize, target: usize, stride: i32, from: i32, to: i32): void {
  sweep(y, from, to - from, source, target + 8 * from * stride, stride, false)
}

/**
 * Some strips of `target` = scale X source Yᵀ, or adds that. Its rows have `width` entries, up to three times the
 * stride. `band` is 0, or that of X for `alongRows`. `work` holds five panels.
 */
// prettier-ignore
export function product(
  x: usize, band: usize, y: usize, source: usize, scale: f64, adding: bool, target: usize, stride: i32, width: i32,
  work: usize, from: i32, to: i32,
): void {
  const before = work + 64 * stride
  const after = before + 64 * stride
  for (let strip = from; strip < to; strip++) {
    const rows = target + 64 * strip * width
    sweep(y, 8 * strip, 8, source, work, stride, false)
    if (band) {
      alongRows(x, band, work, scale, adding, rows, stride)
      continue
    }
    toPanel(work, stride, before)
    sweep(x, 0, width, before, after, 8, false)
    fromPanel(after, scale, adding, rows, width)
  }
}
