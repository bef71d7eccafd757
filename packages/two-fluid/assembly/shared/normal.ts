// The normal of the interface in a cell, by the mixed Youngs–centred method (Aulisa, Manservisi, Scardovelli and
// Zaleski 2007, J. Comput. Phys. 225, 2301–2319). It points out of the inner fluid, and lengths are counted in cells.

// The last normal that was found. Each instance of a module has its own.
let normalX: f64 = 0
let normalY: f64 = 0
let normalZ: f64 = 0

/** A component of the last normal. */
// @inline
export function normalAlong(axis: i32): f64 {
  return axis === 0 ? normalX : axis === 1 ? normalY : normalZ
}

/** The values of three cells in a line, with this weight on the middle one. */
// @inline
function line(c: usize, stride: usize, middle: f64): f64 {
  return load<f64>(c - stride) + load<f64>(c + stride) + middle * load<f64>(c)
}

// @inline
function face(c: usize, first: usize, second: usize): f64 {
  if (second === 0) return 4 * line(c, first, 2)
  return line(c - second, first, 2) + line(c + second, first, 2) + 2 * line(c, first, 2)
}

/** Youngs' normal, −32 ∇C smoothed across each axis, at the address of a cell's C. */
function findYoungsNormal(c: usize, sy: usize, sz: usize): void {
  normalX = face(c - 8, sy, sz) - face(c + 8, sy, sz)
  normalY = face(c - sy, 8, sz) - face(c + sy, 8, sz)
  normalZ = sz ? face(c - sz, 8, sy) - face(c + sz, 8, sy) : 0
}

/** The fall, towards `across`, of the height of three cells along `along`. */
// @inline
function fall(c: usize, along: usize, across: usize): f64 {
  return across ? (line(c - across, along, 1) - line(c + across, along, 1)) / 2 : 0
}

/** The mixed normal. It is never zero. */
export function findNormal(c: usize, sy: usize, sz: usize): void {
  findYoungsNormal(c, sy, sz)
  const size = abs(normalX) + abs(normalY) + abs(normalZ)
  if (size === 0) {
    normalX = 1
    return
  }
  const youngs = max(abs(normalX), max(abs(normalY), abs(normalZ))) / size
  let best: f64 = 0
  let x: f64 = 0
  let y: f64 = 0
  let z: f64 = 0
  for (let axis = 0, axes = sz ? 3 : 2; axis < axes; axis++) {
    const along: usize = axis === 0 ? 8 : axis === 1 ? sy : sz
    const sign: f64 = normalAlong(axis) < 0 ? -1 : 1
    const ownX = axis === 0 ? sign : fall(c, along, 8)
    const ownY = axis === 1 ? sign : fall(c, along, sy)
    const ownZ = axis === 2 ? sign : fall(c, along, sz)
    const share = 1 / (abs(ownX) + abs(ownY) + abs(ownZ))
    if (share <= best) continue
    best = share
    x = ownX
    y = ownY
    z = ownZ
  }
  if (best > youngs) return
  normalX = x
  normalY = y
  normalZ = z
}
