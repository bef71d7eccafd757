// Left-looking supernodal factorization A = L U without pivoting (Ng and Peyton 1993). L and Uᵀ have the same panels,
// `lower` and `upper`; Cholesky is the case where they are one array. A pivot d is shared as √|d| and ±√|d|, and the
// panels' diagonals hold the reciprocals. Nothing above a panel's diagonal is used. Panels are stored row by row until
// their last update, and then as substitute.ts reads them.

import { dot, subtractProducts } from "./shared/dense"
import { gather, index } from "./shared/memory"
import { Field, field, heightOf, panelOf, read, rowsOf, widthOf, write } from "./shared/plan"

/** A pivot that is a smaller share of its diagonal entry (Cholesky) or its row's largest (LU) is round-off. */
const smallestShare: f64 = 1e-13
/** The last pivot of a connected part gathers the round-off of all rows. This is the share that each row adds. */
const sharePerRow: f64 = 16 * f64.EPSILON
/** A perturbed pivot is this many times the smallest sound one, or about √ε of its row. */
const perturbation: f64 = 1e5
/** The columns of a panel that are finished together, between tiled updates. */
const blockWidth: usize = 4

/** Copies the matrix's entries into supernode s, and notes the offset of each of its rows in `place`. */
function loadPanel(
  plan: usize,
  s: usize,
  lower: usize,
  upper: usize,
  rowStart: usize,
  column: usize,
  values: usize,
  mirror: usize,
): void {
  const first = read(plan, Field.firstColumn, s)
  const width = widthOf(plan, s)
  const height = heightOf(plan, s)
  const rows = rowsOf(plan, s)
  memory.fill(lower + panelOf(plan, s), 0, (width * height) << 3)
  if (lower !== upper) memory.fill(upper + panelOf(plan, s), 0, (width * height) << 3)
  for (let i: usize = 0; i < height; i++) write(plan, Field.place, index(rows, i), (i * width) << 3)
  for (let k = first; k < first + width; k++) {
    const source = read(plan, Field.order, k)
    const top = panelOf(plan, s) + ((k - first) << 3)
    let scale: f64 = 0
    for (let at = index(rowStart, source); at < index(rowStart, source + 1); at++) {
      const row = read(plan, Field.position, index(column, at))
      const value = load<f64>(values + (at << 3))
      if (row === k || lower !== upper) scale = max(scale, abs(value))
      if (row < k) continue
      const offset = top + read(plan, Field.place, row)
      store<f64>(upper + offset, value)
      if (lower !== upper) store<f64>(lower + offset, load<f64>(values + (index(mirror, at) << 3)))
    }
    const gathered = k + 1 === first + height ? sharePerRow * <f64>field(plan, Field.size) : 0
    store<f64>(field(plan, Field.smallestPivot) + ((k - first) << 3), (smallestShare + gathered) * scale)
  }
}

/** Turns each four of these rows into a quad, which holds them column by column. */
function makeQuads(first: usize, rows: usize, stride: usize, spare: usize): void {
  const length = stride << 2
  for (let quad = first, end = first + (rows >> 2) * length; quad < end; quad += length) {
    for (let k: usize = 0; k < stride; k += 8) {
      v128.store(spare + (k << 2), gather(quad + k, quad + stride + k))
      v128.store(spare + (k << 2), gather(quad + 2 * stride + k, quad + 3 * stride + k), 16)
    }
    for (let at: usize = 0; at < length; at += 16) v128.store(quad + at, v128.load(spare + at))
  }
}

function storeForSolves(plan: usize, s: usize, factor: usize): void {
  const width = widthOf(plan, s)
  const panel = factor + panelOf(plan, s)
  makeQuads(panel, width, width << 3, field(plan, Field.quad))
  makeQuads(panel + ((width * width) << 3), heightOf(plan, s) - width, width << 3, field(plan, Field.quad))
}

/** Notes that a finished supernode has given its rows before `cursor`, and queues it for the owner of the next. */
function enqueue(plan: usize, s: usize, cursor: usize, lower: usize, upper: usize): void {
  if (cursor === heightOf(plan, s)) {
    storeForSolves(plan, s, lower)
    if (lower !== upper) storeForSolves(plan, s, upper)
    return
  }
  const owner = read(plan, Field.owner, index(rowsOf(plan, s), cursor))
  write(plan, Field.cursor, s, cursor)
  // Links are one more than the supernode's number, so that 0 ends a list.
  write(plan, Field.nextWaiting, s, read(plan, Field.waiting, owner))
  write(plan, Field.waiting, owner, s + 1)
}

/** Subtracts the finished supernode `source` from supernode s. */
function update(plan: usize, s: usize, source: usize, lower: usize, upper: usize): void {
  const cursor = read(plan, Field.cursor, source)
  const rows = rowsOf(plan, source) + (cursor << 2)
  const count = heightOf(plan, source) - cursor
  const end = read(plan, Field.firstColumn, s + 1)
  let columns: usize = 1
  while (columns < count && index(rows, columns) < end) columns++
  const offsets = field(plan, Field.offsets)
  const place = field(plan, Field.place)
  for (let i: usize = 0; i < count; i++) store<u32>(offsets + (i << 2), <u32>index(place, index(rows, i)))

  const stride = widthOf(plan, source) << 3
  const from = panelOf(plan, source) + cursor * stride
  const to = panelOf(plan, s) - (read(plan, Field.firstColumn, s) << 3)
  subtractProducts(lower + to, offsets, rows, lower + from, count, upper + from, columns, stride, stride)
  if (lower !== upper) {
    subtractProducts(upper + to, offsets, rows, upper + from, count, lower + from, columns, stride, stride)
  }
  enqueue(plan, source, cursor + columns, lower, upper)
}

/** Finishes a column below its diagonal at `own`, from the `done` bytes of its block that lie to its left. */
// @inline
function finishColumn(own: usize, other: usize, below: usize, stride: usize, done: usize): void {
  const reciprocal = load<f64>(other)
  let at = own + stride
  for (let i: usize = 0; i < below; i++, at += stride) {
    store<f64>(at, (load<f64>(at) - dot(at - done, other - done, done)) * reciprocal)
  }
}

/** Factors the updated panel of supernode s. Gives the column of a bad pivot, or −1. */
function factorPanel(plan: usize, s: usize, lower: usize, upper: usize, pinned: usize, perturb: bool): i32 {
  const first = read(plan, Field.firstColumn, s)
  const width = widthOf(plan, s)
  const height = heightOf(plan, s)
  const stride = width << 3
  const panel = panelOf(plan, s)
  if (width > blockWidth) {
    for (let i: usize = 0; i < height; i++) write(plan, Field.offsets, i, i * stride)
  }
  for (let j: usize = 0; j < width; j++) {
    const done = (j % blockWidth) << 3
    const row = panel + j * stride
    if (done === 0 && j > 0) {
      const offsets = field(plan, Field.offsets)
      const targets = rowsOf(plan, s) + (j << 2)
      const columns = min(blockWidth, width - j)
      const to = row - (first << 3)
      subtractProducts(lower + to, offsets, targets, lower + row, height - j, upper + row, columns, stride, j << 3)
      if (lower !== upper) {
        subtractProducts(upper + to, offsets, targets, upper + row, height - j, lower + row, columns, stride, j << 3)
      }
    }
    const inLower = lower + row + (j << 3)
    const inUpper = upper + row + (j << 3)
    const pivot = load<f64>(inLower) - dot(inLower - done, inUpper - done, done)
    const smallest = load<f64>(field(plan, Field.smallestPivot) + (j << 3))
    let size = lower === upper ? pivot : abs(pivot)
    if (perturb && size <= smallest) size = perturbation * smallest
    const isSound = size > smallest && size < Infinity
    if (!isSound && first + j !== pinned) return <i32>(first + j)
    const reciprocal = first + j === pinned ? 0 : 1 / sqrt(size)
    store<f64>(inLower, reciprocal)
    store<f64>(inUpper, copysign(reciprocal, pivot))
    finishColumn(inLower, inUpper, height - j - 1, stride, done)
    if (lower !== upper) finishColumn(inUpper, inLower, height - j - 1, stride, done)
  }
  return -1
}

/**
 * Factors the supernodes `from` up to `to`. The first call needs an empty `waiting` list. `mirror` gives the place of
 * each entry's transpose, for LU. Solves give 0 for the column `pinned`, if there is one. With `perturb`, a pivot that
 * is zero to round-off is enlarged. Gives the column of a bad pivot, or −1.
 */
export function factor(
  plan: usize,
  lower: usize,
  upper: usize,
  rowStart: usize,
  column: usize,
  values: usize,
  mirror: usize,
  pinned: i32,
  perturb: bool,
  from: usize,
  to: usize,
): i32 {
  for (let s = from; s < to; s++) {
    loadPanel(plan, s, lower, upper, rowStart, column, values, mirror)
    for (let link = read(plan, Field.waiting, s); link !== 0;) {
      const source = link - 1
      link = read(plan, Field.nextWaiting, source)
      update(plan, s, source, lower, upper)
    }
    const bad = factorPanel(plan, s, lower, upper, <usize>pinned, perturb)
    if (bad >= 0) return bad
    enqueue(plan, s, widthOf(plan, s), lower, upper)
  }
  return -1
}
