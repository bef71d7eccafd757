// The matrices of affine cells, as contractions of a reference tensor (Kirby and Logg 2006). Arguments of type usize
// are byte addresses. For each cell, `maps` holds |J| and then ∂ξₐ/∂x_b by rows. `runs` holds pairs: a first cell, and
// the one after the last. The tensor is stored in strips of 12 entries, which stay in registers. `work` has room for
// the entries rounded up to 12, and then for one more than the modes.

// @inline
function indexAt(list: usize, k: i32): i32 {
  return load<i32>(list + ((<usize>k) << 2))
}

// @inline
function doubles(count: i32): usize {
  return (<usize>count) << 3
}

// @inline
function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value)
}

// @inline
function modesIn(work: usize, entries: i32): usize {
  return work + doubles(((entries + 11) / 12) * 12)
}

/** local[e] = Σ_m modes[m] tensor[e, m] */
// @inline
function contract(local: usize, tensor: usize, modes: usize, modeCount: i32, entries: i32): void {
  const lastMode = modes + doubles(modeCount)
  for (let out = local; out < local + doubles(entries); out += 96) {
    let s0 = f64x2.splat(0)
    let s1 = s0
    let s2 = s0
    let s3 = s0
    let s4 = s0
    let s5 = s0
    for (let mode = modes; mode < lastMode; mode += 8) {
      const factor = v128.load64_splat(mode)
      s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(tensor)))
      s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(tensor, 16)))
      s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(tensor, 32)))
      s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(tensor, 48)))
      s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(tensor, 64)))
      s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(tensor, 80)))
      tensor += 96
    }
    v128.store(out, s0)
    v128.store(out, s1, 16)
    v128.store(out, s2, 32)
    v128.store(out, s3, 48)
    v128.store(out, s4, 64)
    v128.store(out, s5, 80)
  }
}

// @inline
// prettier-ignore
function convectCell(
  values: usize, slots: usize, cellNodes: usize, map: usize, tensor: usize, w: usize,
  nodes: i32, dimension: i32, entries: i32, work: usize,
): void {
  const modes = modesIn(work, entries)
  const size = load<f64>(map)
  for (let k = 0; k < nodes; k++) {
    const carrier = w + doubles(indexAt(cellNodes, k) * dimension)
    for (let a = 0; a < dimension; a++) {
      const row = map + doubles(1 + a * dimension)
      const pair = f64x2.mul(v128.load(row), v128.load(carrier))
      let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
      if (dimension === 3) sum += load<f64>(row, 16) * load<f64>(carrier, 16)
      store<f64>(modes + doubles(k * dimension + a), size * sum)
    }
  }
  contract(work, tensor, modes, nodes * dimension, entries)
  for (let e = 0; e < entries; e++) addTo(values + doubles(indexAt(slots, e)), load<f64>(work + doubles(e)))
}

/** Adds convection to `values`, at `slots`. Mode (k, a) of a cell is |J| Σ_b ∂ξₐ/∂x_b w_b at its node k. */
// prettier-ignore
export function convect(
  values: usize, slots: usize, cellNodes: usize, maps: usize, tensor: usize, w: usize,
  nodes: i32, dimension: i32, entries: i32, runs: usize, work: usize, from: i32, to: i32,
): void {
  for (let run = from; run < to; run++) {
    for (let cell = indexAt(runs, 2 * run), last = indexAt(runs, 2 * run + 1); cell < last; cell++) {
      const ownSlots = slots + ((<usize>(cell * entries)) << 2)
      const ownNodes = cellNodes + ((<usize>(cell * nodes)) << 2)
      const map = maps + doubles(cell * (1 + dimension * dimension))
      if (dimension === 2) convectCell(values, ownSlots, ownNodes, map, tensor, w, nodes, 2, entries, work)
      else convectCell(values, ownSlots, ownNodes, map, tensor, w, nodes, 3, entries, work)
    }
  }
}

/** Mode (a, b) is size Σ_pq factors[p, q] ∂ξₐ/∂x_p ∂ξ_b/∂x_q. A side with one mode has no derivative, and no sum. */
// @inline
function setModes(modes: usize, size: f64, inverse: usize, factors: usize, tests: i32, trials: i32): void {
  for (let a = 0; a < tests; a++) {
    for (let b = 0; b < trials; b++) {
      let sum: f64 = 0
      for (let p = 0; p < tests; p++) {
        const left = tests > 1 ? load<f64>(inverse + doubles(a * tests + p)) : 1
        for (let q = 0; q < trials; q++) {
          const right = trials > 1 ? load<f64>(inverse + doubles(b * trials + q)) : 1
          sum += load<f64>(factors + doubles(p * trials + q)) * left * right
        }
      }
      store<f64>(modes + doubles(a * trials + b), size * sum)
    }
  }
}

/**
 * Adds an integral of two functions, or of their derivatives, to one pair of components of a matrix. `slots` and
 * `rowStart` are those of the pattern of nodes, whose every entry the matrix has as a block of `rowWidth` by
 * `columnWidth`. `weights` has a number for each cell, or is 0.
 */
// prettier-ignore
export function addIntegral(
  values: usize, slots: usize, rowStart: usize, cellNodes: usize, maps: usize, tensor: usize, factors: usize,
  weights: usize, dimension: i32, rows: i32, columns: i32, tests: i32, trials: i32,
  rowWidth: i32, row: i32, columnWidth: i32, column: i32, runs: usize, work: usize, from: i32, to: i32,
): void {
  const modes = modesIn(work, rows * columns)
  for (let run = from; run < to; run++) {
    for (let cell = indexAt(runs, 2 * run), last = indexAt(runs, 2 * run + 1); cell < last; cell++) {
      const map = maps + doubles(cell * (1 + dimension * dimension))
      const weight = weights ? load<f64>(weights + doubles(cell)) : 1
      setModes(modes, weight * load<f64>(map), map + 8, factors, tests, trials)
      contract(work, tensor, modes, tests * trials, rows * columns)
      for (let i = 0; i < rows; i++) {
        const node = indexAt(cellNodes, cell * rows + i)
        const start = indexAt(rowStart, node)
        const shift = (rowWidth - 1) * start + row * (indexAt(rowStart, node + 1) - start)
        for (let e = i * columns; e < (i + 1) * columns; e++) {
          const place = columnWidth * (shift + indexAt(slots, cell * rows * columns + e)) + column
          addTo(values + doubles(place), load<f64>(work + doubles(e)))
        }
      }
    }
  }
}
