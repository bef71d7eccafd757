// Matrices from integrals that are stored for each pair of neighbouring nodes (Codina and Folch 2004, Box 1). The two
// lanes hold two entries of a row. Arguments of type usize are byte addresses, or distances in bytes.

// @inline
function doubles(count: i32): usize {
  return (<usize>count) << 3
}

// @inline
function indexAt(list: usize, at: i32): i32 {
  return load<i32>(list + ((<usize>at) << 2))
}

// @inline
function pairAt(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1)
}

/** Σ_j (x, y, z)_j at[j step], over `axes` axes. With none, it is at[0]. */
// @inline
function along(axes: i32, at: usize, step: usize, x: v128, y: v128, z: v128): v128 {
  if (axes === 0) return v128.load(at)
  const sum = f64x2.add(f64x2.mul(x, v128.load(at)), f64x2.mul(y, v128.load(at + step)))
  return axes === 2 ? sum : f64x2.add(sum, f64x2.mul(z, v128.load(at + 2 * step)))
}

/** The numbers of axes are constants wherever this is inlined, so each case is a loop without branches on them. */
// @inline
function sweep(rowAxes: i32, columnAxes: i32, task: usize, first: i32, last: i32, scale: f64): void {
  const values = load<usize>(task, 0)
  const rowStart = load<usize>(task, 4)
  const column = load<usize>(task, 8)
  const integrals = load<usize>(task, 12)
  const step = load<usize>(task, 16)
  const weights = load<usize>(task, 20)
  const weightStep = load<usize>(task, 24)
  const w = load<usize>(task, 28)
  const rowWidth = load<i32>(task, 32)
  const rowComponent = load<i32>(task, 36)
  const columnWidth = load<i32>(task, 40)
  const columnComponent = load<i32>(task, 44)
  const rowStep = load<usize>(task, 48)
  const gap = doubles(columnWidth)
  const zero = f64x2.splat(0)

  for (let a = first; a < last; a++) {
    const start = indexAt(rowStart, a)
    const end = indexAt(rowStart, a + 1)
    const weight = f64x2.splat(scale * load<f64>(weights + weightStep * a))
    const own = w + doubles(a * rowAxes)
    const rowX = rowAxes > 0 ? f64x2.mul(weight, v128.load64_splat(own)) : weight
    const rowY = rowAxes > 0 ? f64x2.mul(weight, v128.load64_splat(own, 8)) : zero
    const rowZ = rowAxes > 2 ? f64x2.mul(weight, v128.load64_splat(own, 16)) : zero
    let out = values + doubles(columnWidth * (rowWidth * start + rowComponent * (end - start)) + columnComponent)
    for (let k = start; k < end; k += 2, out += 2 * gap) {
      const isPair = k + 1 < end
      let x = zero
      let y = zero
      let z = zero
      if (columnAxes > 0) {
        const left = w + doubles(indexAt(column, k) * columnAxes)
        const right = w + doubles(indexAt(column, k + <i32>isPair) * columnAxes)
        x = pairAt(left, right)
        y = pairAt(left + 8, right + 8)
        if (columnAxes > 2) z = pairAt(left + 16, right + 16)
      }
      const at = integrals + doubles(k)
      let sum = f64x2.mul(rowX, along(columnAxes, at, step, x, y, z))
      if (rowAxes > 0) sum = f64x2.add(sum, f64x2.mul(rowY, along(columnAxes, at + rowStep, step, x, y, z)))
      if (rowAxes > 2) sum = f64x2.add(sum, f64x2.mul(rowZ, along(columnAxes, at + 2 * rowStep, step, x, y, z)))
      store<f64>(out, load<f64>(out) + f64x2.extract_lane(sum, 0))
      if (isPair) store<f64>(out + gap, load<f64>(out + gap) + f64x2.extract_lane(sum, 1))
    }
  }
}

/**
 * Adds scale weights[a] Σ_ij w_i[a] w_j[b] integrals[i, j, ab] to one pair of components of a matrix, in the rows a
 * from `first` up to `last`. A side with no axes has no sum and no factor w. `task` starts with thirteen 32-bit
 * numbers, which `sweep` names. Each array of integrals must be followed by one more number.
 */
function addRows(task: usize, rowAxes: i32, columnAxes: i32, first: i32, last: i32, scale: f64): void {
  if (rowAxes === 0) {
    if (columnAxes === 0) sweep(0, 0, task, first, last, scale)
    else if (columnAxes === 2) sweep(0, 2, task, first, last, scale)
    else sweep(0, 3, task, first, last, scale)
  } else if (columnAxes === 0) {
    if (rowAxes === 2) sweep(2, 0, task, first, last, scale)
    else sweep(3, 0, task, first, last, scale)
  } else if (rowAxes === 2) sweep(2, 2, task, first, last, scale)
  else sweep(3, 3, task, first, last, scale)
}

/** So many rows get all their addends together, while they are in the cache. */
const batch = 128

/**
 * Sets the rows of the nodes `from` up to `to` to the sum of `count` tasks, each of 64 bytes. Their last words are the
 * axes of the row and of the column. `scales` has a number for each.
 */
export function setRows(tasks: usize, scales: usize, count: i32, from: i32, to: i32): void {
  const values = load<usize>(tasks, 0)
  const rowStart = load<usize>(tasks, 4)
  const width = load<i32>(tasks, 32) * load<i32>(tasks, 40)
  for (let first = from; first < to; first += batch) {
    const last = min(first + batch, to)
    const start = indexAt(rowStart, first)
    memory.fill(values + doubles(width * start), 0, doubles(width * (indexAt(rowStart, last) - start)))
    for (let k = 0; k < count; k++) {
      const task = tasks + 64 * k
      addRows(task, load<i32>(task, 52), load<i32>(task, 56), first, last, load<f64>(scales + doubles(k)))
    }
  }
}
