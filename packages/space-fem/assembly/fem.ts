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

/** out[k] = source[places[k]], for k from `from` up to `to` */
export function gather(out: usize, source: usize, places: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k++) store<f64>(out + doubles(k), load<f64>(source + (indexAt(places, k) << 3)))
}

/** out[k] = (a x + b y + c z)[places[k]], or out[k] += that */
// prettier-ignore
export function gatherSum(
  out: usize, adding: bool, places: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize, from: i32, to: i32,
): void {
  for (let k = from; k < to; k++) {
    const at = indexAt(places, k) << 3
    const sum = a * load<f64>(x + at) + b * load<f64>(y + at) + c * load<f64>(z + at)
    store<f64>(out + doubles(k), adding ? load<f64>(out + doubles(k)) + sum : sum)
  }
}

/** out[places[k]] = source[k] */
export function scatter(out: usize, source: usize, places: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k++) store<f64>(out + (indexAt(places, k) << 3), load<f64>(source + doubles(k)))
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
