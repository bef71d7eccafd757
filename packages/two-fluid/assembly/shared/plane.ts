// The volume of the unit cube under the plane m·x = α, and its inverse (Scardovelli and Zaleski 2000, J. Comput. Phys.
// 164, 228–237). A square is a cube with one component of m zero.

// The components' sizes in rising order, scaled to add up to 1. Each instance of a module has its own.
let m1: f64 = 0
let m2: f64 = 0
let m3: f64 = 0

/** Sets those three, and gives the scale. */
// @inline
function order(x: f64, y: f64, z: f64): f64 {
  const sum = abs(x) + abs(y) + abs(z)
  const low = abs(x) < abs(y) ? abs(x) : abs(y)
  const high = abs(x) < abs(y) ? abs(y) : abs(x)
  m1 = (abs(z) < low ? abs(z) : low) / sum
  m2 = (abs(z) < low ? low : abs(z) < high ? abs(z) : high) / sum
  m3 = (abs(z) < high ? high : abs(z)) / sum
  return sum
}

// @inline
function positive(value: f64): f64 {
  return value > 0 ? value : 0
}

/** The least m·x in the cube. */
// @inline
function lowest(x: f64, y: f64, z: f64): f64 {
  return -(positive(-x) + positive(-y) + positive(-z))
}

/** The volume for 0 ≤ α ≤ ½. */
function lowerHalf(alpha: f64): f64 {
  if (alpha >= m1 + m2) return (alpha - (m1 + m2) / 2) / m3
  if (alpha < m1) return (alpha * alpha * alpha) / (6 * m1 * m2 * m3)
  const prism = (3 * alpha * (alpha - m1) + m1 * m1) / (6 * m2 * m3)
  if (alpha <= m2) return prism
  const second = alpha - m2
  const third = positive(alpha - m3)
  return prism - (second * second * second + third * third * third) / (6 * m1 * m2 * m3)
}

/** The α for a volume up to ½. */
function lowerLevel(volume: f64): f64 {
  if (m1 + m2 <= 2 * m3 * volume) return m3 * volume + (m1 + m2) / 2
  if (6 * m2 * m3 * volume < m1 * m1) return Math.cbrt(6 * m1 * m2 * m3 * volume)
  let alpha = (m1 + sqrt(8 * m2 * m3 * volume - (m1 * m1) / 3)) / 2
  if (alpha <= m2) return alpha
  // The volume is convex in α, so Newton's method falls to the root, until round-off stops it.
  alpha = m1 + m2 < 0.5 ? m1 + m2 : 0.5
  for (let pass = 0; pass < 50; pass++) {
    const second = positive(alpha - m2)
    const third = positive(alpha - m3)
    const slope = (2 * alpha - m1 - (second > 0 ? (second * second + third * third) / m1 : 0)) / (2 * m2 * m3)
    const next = alpha - (lowerHalf(alpha) - volume) / slope
    if (!(next < alpha)) break
    alpha = next
  }
  return alpha
}

/** The volume of m·x ≤ α. */
export function volumeUnder(x: f64, y: f64, z: f64, alpha: f64): f64 {
  const level = (alpha - lowest(x, y, z)) / order(x, y, z)
  if (!(level > 0)) return 0
  if (level >= 1) return 1
  return level > 0.5 ? 1 - lowerHalf(1 - level) : lowerHalf(level)
}

/** The α for which that volume is the given one. */
export function levelFor(x: f64, y: f64, z: f64, volume: f64): f64 {
  const scale = order(x, y, z)
  return lowest(x, y, z) + scale * (volume > 0.5 ? 1 - lowerLevel(1 - volume) : lowerLevel(volume))
}
