// The share of a box in which a function is negative, by nested quadrature (Saye 2015, SIAM J. Sci. Comput. 37,
// A993–A1019). Along the axis of steepest change the roots give the length exactly. Across it, the integrand is smooth
// between the places where the surface meets the box's edges, and a Gauss rule is applied to each such piece.

/** A function on the unit square or cube. */
export type OnBox = (point: readonly number[]) => number

const gaussNodes = [0.046910077030668, 0.2307653449471585, 0.5, 0.7692346550528415, 0.953089922969332]
const gaussWeights = [
  0.1184634425280945, 0.2393143352496833, 0.2844444444444444, 0.2393143352496833, 0.1184634425280945,
]

/** Where the sign changes between two places, by false position with the Illinois rule, or else by bisection. */
function rootOf(f: (s: number) => number, a: number, fa: number, b: number, fb: number): number {
  for (let pass = 0; Math.abs(b - a) > 1e-14; pass++) {
    if (fb === 0 && pass > 0) return b
    const secant = b - (fb * (b - a)) / (fb - fa)
    const s = pass < 12 && (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2
    const value = f(s)
    if (value < 0 === fb < 0) fa /= 2
    else [a, fa] = [b, fb]
    // Only a secant step that has come close may end the search early. At a jump, the value stays as large.
    if (Math.abs(s - b) < 1e-14 && Math.abs(value) < Math.abs(fa) * 1e-6) return s
    b = s
    fb = value
  }
  return (a + b) / 2
}

/** Adds the roots on the line through a point to a list, in order, and tells whether the line starts negative. */
function addRoots(f: OnBox, point: number[], axis: number, roots: number[]): boolean {
  const along = (s: number): number => {
    point[axis] = s
    return f(point)
  }
  const places = [0, 0.5, 1]
  const values = places.map(along)
  // Two roots can hide between samples. The vertex of the parabola through the samples then lies between them.
  const vertex = 0.5 - (values[2] - values[0]) / (4 * (values[0] + values[2] - 2 * values[1]))
  if (vertex > 0 && vertex < 1 && vertex !== 0.5) {
    places.splice(vertex < 0.5 ? 1 : 2, 0, vertex)
    values.splice(vertex < 0.5 ? 1 : 2, 0, along(vertex))
  }
  for (let k = 1; k < places.length; k++) {
    if (values[k - 1] < 0 !== values[k] < 0)
      roots.push(rootOf(along, places[k - 1], values[k - 1], places[k], values[k]))
  }
  return values[0] < 0
}

/** The negative share of the section through a point that the first `count` of the axes span. */
function shareOf(f: OnBox, point: number[], axes: readonly number[], count: number): number {
  const axis = axes[count - 1]
  const cuts = [0]
  if (count === 1) {
    const startsNegative = addRoots(f, point, axis, cuts)
    cuts.push(1)
    return cuts.reduce((sum, cut, k) => (k > 0 && k % 2 === Number(startsNegative) ? sum + cut - cuts[k - 1] : sum), 0)
  }
  for (let edge = 0; edge < 2 ** (count - 1); edge++) {
    for (let inner = 0; inner < count - 1; inner++) point[axes[inner]] = (edge >> inner) & 1
    addRoots(f, point, axis, cuts)
  }
  cuts.push(1)
  cuts.sort((a, b) => a - b)
  let sum = 0
  for (let k = 1; k < cuts.length; k++) {
    const width = cuts[k] - cuts[k - 1]
    for (let node = 0; node < gaussNodes.length && width > 0; node++) {
      point[axis] = cuts[k - 1] + width * gaussNodes[node]
      sum += width * gaussWeights[node] * shareOf(f, point, axes, count - 1)
    }
  }
  return sum
}

/** The share of the box in which `f` is negative. `slopes` holds its rough change along each axis. */
export function negativeShare(f: OnBox, slopes: readonly number[]): number {
  const axes = [...slopes.keys()].sort((a, b) => Math.abs(slopes[b]) - Math.abs(slopes[a]))
  return shareOf(f, [0, 0, 0], axes, axes.length)
}
