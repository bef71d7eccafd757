// The kernels of finite element spaces. Arguments of type usize are byte addresses, of doubles or of 32-bit indices.

// @inline
function indexAt(list: usize, k: i32): usize {
  return <usize>load<i32>(list + ((<usize>k) << 2))
}

// @inline
function doubles(count: i32): usize {
  return (<usize>count) << 3
}

// @inline
function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value)
}

/** out[k] = source[places[k]] */
export function gather(out: usize, source: usize, places: usize, count: i32): void {
  let k = 0
  for (; k + 1 < count; k += 2) {
    const first = v128.load64_zero(source + (indexAt(places, k) << 3))
    v128.store(out + doubles(k), v128.load64_lane(source + (indexAt(places, k + 1) << 3), first, 1))
  }
  if (k < count) store<f64>(out + doubles(k), load<f64>(source + (indexAt(places, k) << 3)))
}

/** out[places[k]] += source[k] */
// @inline
function addAt(out: usize, source: usize, places: usize, count: i32): void {
  for (let k = 0; k < count; k++) addTo(out + (indexAt(places, k) << 3), load<f64>(source + doubles(k)))
}

/** out[places[k]] = source[k] */
export function scatter(out: usize, source: usize, places: usize, count: i32): void {
  for (let k = 0; k < count; k++) store<f64>(out + (indexAt(places, k) << 3), load<f64>(source + doubles(k)))
}

/** The largest Σ_c |u_c| weights_c over the nodes, or NaN if an entry is NaN. */
export function largestSum(u: usize, weights: usize, nodes: i32, width: i32): f64 {
  let largest: f64 = 0
  const end = doubles(nodes * width)
  for (let at: usize = 0; at < end; at += doubles(width)) {
    const pair = f64x2.mul(f64x2.abs(v128.load(u + at)), v128.load(weights + at))
    let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
    if (width === 3) sum += abs(load<f64>(u + at, 16)) * load<f64>(weights + at, 16)
    largest = max(largest, sum)
  }
  return largest
}

/** load[node i of the cell] += Σ_q basis[q, i] samples[cell, q], for each of `width` interleaved components. */
export function spread(
  out: usize,
  cellNodes: usize,
  basis: usize,
  samples: usize,
  cells: i32,
  nodes: i32,
  points: i32,
  width: i32,
): void {
  for (let cell = 0; cell < cells; cell++) {
    const first = samples + doubles(cell * points * width)
    for (let i = 0; i < nodes; i++) {
      const target = out + indexAt(cellNodes, cell * nodes + i) * doubles(width)
      for (let c = 0; c < width; c += 2) {
        let sum = f64x2.splat(0)
        for (let q = 0; q < points; q++) {
          const value = v128.load64_splat(basis + doubles(q * nodes + i))
          sum = f64x2.add(sum, f64x2.mul(value, v128.load(first + doubles(q * width + c))))
        }
        addTo(target + doubles(c), f64x2.extract_lane(sum, 0))
        if (c + 1 < width) addTo(target + doubles(c + 1), f64x2.extract_lane(sum, 1))
      }
    }
  }
}

/** local[e] = Σ_m modes[m] tensor[e, m]. The tensor is stored in strips of 12 entries, which stay in registers. */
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

/**
 * Adds the convection matrices of affine cells to `values`, at `slots`. Mode (k, a) of a cell is Σ_b metric[b, a] w_b
 * at its node k. `modes` has room for one double more than those, and `local` for the entries rounded up to 12.
 */
export function convect(
  values: usize,
  slots: usize,
  cellNodes: usize,
  metrics: usize,
  tensor: usize,
  w: usize,
  modes: usize,
  local: usize,
  cells: i32,
  nodes: i32,
  dimension: i32,
  entries: i32,
): void {
  for (let cell = 0; cell < cells; cell++) {
    for (let k = 0; k < nodes; k++) {
      const carrier = w + indexAt(cellNodes, k) * doubles(dimension)
      for (let a = 0; a < dimension; a += 2) {
        let sum = f64x2.splat(0)
        for (let b = 0; b < dimension; b++) {
          const row = v128.load(metrics + doubles(b * dimension + a))
          sum = f64x2.add(sum, f64x2.mul(row, v128.load64_splat(carrier + doubles(b))))
        }
        v128.store(modes + doubles(k * dimension + a), sum)
      }
    }
    contract(local, tensor, modes, nodes * dimension, entries)
    addAt(values, local, slots, entries)
    cellNodes += (<usize>nodes) << 2
    slots += (<usize>entries) << 2
    metrics += doubles(dimension * dimension)
  }
}
