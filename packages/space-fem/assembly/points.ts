// Kernels on tables of basis functions at quadrature points. A table is stored by group of cells, then point, then
// function. Its rows have an even `stride`. Arguments of type usize are byte addresses. `work` holds a group's points.

// @inline
function doubles(count: i32): usize {
  return (<usize>count) << 3
}

// @inline
function addAt(values: usize, slot: usize, value: f64): void {
  const address = values + ((<usize>load<i32>(slot)) << 3)
  store<f64>(address, load<f64>(address) + value)
}

/** Σ_q factors[q] table[q, j], for two neighbouring j. */
// @inline
function sumRows(table: usize, factors: usize, points: i32, stride: i32): v128 {
  let sum = f64x2.splat(0)
  for (let q = 0; q < points; q++) {
    sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(factors + doubles(q)), v128.load(table)))
    table += doubles(stride)
  }
  return sum
}

// @inline
// prettier-ignore
function addGroups(
  values: usize, slots: usize, test: usize, trial: usize, weights: usize, scales: usize,
  points: i32, rows: i32, columns: i32, work: usize, first: i32, last: i32,
): void {
  const rowStride = (rows + 1) & ~1
  const stride = (columns + 1) & ~1
  slots += (<usize>(first * rows * columns)) << 2
  test += doubles(first * points * rowStride)
  trial += doubles(first * points * stride)
  weights += doubles(first * points)
  for (let group = first; group < last; group++) {
    const scale = load<f64>(scales + doubles(group))
    for (let i = 0; i < rows; i++) {
      for (let q = 0; q < points; q++) {
        const weight = scale * load<f64>(weights + doubles(q))
        store<f64>(work + doubles(q), weight * load<f64>(test + doubles(q * rowStride + i)))
      }
      for (let j = 0; j < columns; j += 2) {
        const sum = sumRows(trial + doubles(j), work, points, stride)
        addAt(values, slots + ((<usize>j) << 2), f64x2.extract_lane(sum, 0))
        if (j + 1 < columns) addAt(values, slots + ((<usize>(j + 1)) << 2), f64x2.extract_lane(sum, 1))
      }
      slots += (<usize>columns) << 2
    }
    test += doubles(points * rowStride)
    trial += doubles(points * stride)
    weights += doubles(points)
  }
}

/**
 * values[slots[g, i, j]] += scales[g] Σ_q weights[g, q] test[g, q, i] trial[g, q, j]. `runs` holds pairs: a first
 * group, and the one after the last.
 */
// prettier-ignore
export function addProducts(
  values: usize, slots: usize, test: usize, trial: usize, weights: usize, scales: usize,
  points: i32, rows: i32, columns: i32, runs: usize, work: usize, from: i32, to: i32,
): void {
  for (let run = runs + doubles(from); run < runs + doubles(to); run += 8) {
    const first = load<i32>(run)
    addGroups(values, slots, test, trial, weights, scales, points, rows, columns, work, first, load<i32>(run, 4))
  }
}

/** out[g, q, j] += w(g, q) slopes[g, q, j], where w(g, q) = Σ_k basis[g, q, k] field[width nodes[g, k]]. */
export function addCarried(
  out: usize,
  slopes: usize,
  basis: usize,
  nodes: usize,
  field: usize,
  points: i32,
  count: i32,
  stride: i32,
  width: i32,
  from: i32,
  to: i32,
): void {
  out += doubles(from * points * stride)
  slopes += doubles(from * points * stride)
  basis += doubles(from * points * ((count + 1) & ~1))
  nodes += (<usize>(from * count)) << 2
  for (let group = from; group < to; group++) {
    for (let q = 0; q < points; q++) {
      let speed: f64 = 0
      for (let k = 0; k < count; k++) {
        const node = load<i32>(nodes + ((<usize>k) << 2))
        speed += load<f64>(basis + doubles(k)) * load<f64>(field + doubles(node * width))
      }
      const factor = f64x2.splat(speed)
      for (let at: usize = 0; at < doubles(stride); at += 16) {
        v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(factor, v128.load(slopes + at))))
      }
      out += doubles(stride)
      slopes += doubles(stride)
      basis += doubles((count + 1) & ~1)
    }
    nodes += (<usize>count) << 2
  }
}

/** Takes from each function of each group its part along `modes[g, m, q]`, which are orthonormal under the weights. */
export function removeModes(
  table: usize,
  modes: usize,
  weights: usize,
  points: i32,
  modeCount: i32,
  stride: i32,
  work: usize,
  from: i32,
  to: i32,
): void {
  table += doubles(from * points * stride)
  modes += doubles(from * points * modeCount)
  weights += doubles(from * points)
  for (let group = from; group < to; group++) {
    for (let m = 0; m < modeCount; m++) {
      for (let q = 0; q < points; q++) {
        store<f64>(work + doubles(q), load<f64>(weights + doubles(q)) * load<f64>(modes + doubles(q)))
      }
      for (let j = 0; j < stride; j += 2) {
        const part = sumRows(table + doubles(j), work, points, stride)
        for (let q = 0; q < points; q++) {
          const at = table + doubles(q * stride + j)
          v128.store(at, f64x2.sub(v128.load(at), f64x2.mul(part, v128.load64_splat(modes + doubles(q)))))
        }
      }
      modes += doubles(points)
    }
    table += doubles(points * stride)
    weights += doubles(points)
  }
}
