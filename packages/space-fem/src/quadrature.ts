import { centreOf, referenceCells, type ReferenceCell } from "@leray/mesh"
import { refinedLinear } from "./elements/macro.ts"

/** Points of a reference cell, and weights. */
export interface Rule {
  readonly points: readonly (readonly number[])[]
  readonly weights: readonly number[]
  /** On a facet: the outward normal, scaled so that its length times the weights gives the facet's measure. */
  readonly normal?: readonly number[]
}

/** The Gauss–Legendre points of [0, 1] that are exact to a degree, by Newton's method on Legendre's recurrence. */
function gauss(degree: number): { x: number; weight: number }[] {
  const count = Math.floor(degree / 2) + 1
  return Array.from({ length: count }, (_, i) => {
    let root = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5))
    let slope = 0
    for (let iteration = 0; iteration < 8; iteration++) {
      let before = 1
      let value = root
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * root * value - (n - 1) * before) / n]
      slope = (count * (root * value - before)) / (root * root - 1)
      root -= value / slope
    }
    return { x: (1 - root) / 2, weight: 1 / ((1 - root * root) * slope * slope) }
  })
}

/** A product of Gauss rules. On a simplex each new axis shrinks the others to a point (Duffy 1982). */
function productRule({ dimension, simplex }: ReferenceCell, degree: number): Rule {
  let points: number[][] = [[]]
  let weights = [1]
  for (let axis = 0; axis < dimension; axis++) {
    const line = gauss(simplex ? degree + axis : degree)
    const shrink = (x: number): number => (simplex ? 1 - x : 1)
    points = line.flatMap(({ x }) => points.map((point) => [...point.map((it) => it * shrink(x)), x]))
    weights = line.flatMap(({ x, weight }) => weights.map((it) => it * weight * shrink(x) ** axis))
  }
  return { points, weights }
}

/** The share of the cell that each point gets, and the barycentric coordinates whose permutations are the points. */
type Orbit = readonly [share: number, coordinates: readonly number[]]

const nearVertex = (share: number, a: number, dimension: number): Orbit => [
  share,
  [1 - dimension * a, ...Array<number>(dimension).fill(a)],
]
const nearEdge = (share: number, a: number): Orbit => [share, [a, a, 0.5 - a, 0.5 - a]]

/** Rules with fewer points than the product, by ascending degree (Dunavant 1985; Walkington 2000). */
const symmetricRules: readonly { dimension: number; degree: number; orbits: readonly Orbit[] }[] = [
  { dimension: 2, degree: 2, orbits: [nearVertex(1 / 3, 1 / 6, 2)] },
  {
    dimension: 2,
    degree: 4,
    orbits: [
      nearVertex(0.2233815896780115, 0.4459484909159649, 2),
      nearVertex(0.1099517436553219, 0.09157621350977074, 2),
    ],
  },
  { dimension: 3, degree: 2, orbits: [nearVertex(1 / 4, (5 - Math.sqrt(5)) / 20, 3)] },
  {
    dimension: 3,
    degree: 5,
    orbits: [
      nearVertex(0.1126879257180159, 0.3108859192633006, 3),
      nearVertex(0.07349304311636196, 0.09273525031089123, 3),
      nearEdge(0.04254602077708147, 0.04550370412564965),
    ],
  },
]

function distinctOrders(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]]
  return [...new Set(values)].flatMap((first) =>
    distinctOrders(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  )
}

/** A rule of a simplex, repeated on each of its children. They all have the same volume. */
function composite(cell: ReferenceCell, { points, weights }: Rule): Rule {
  const { nodes, pieces } = refinedLinear(cell)
  const children = pieces!.map((piece) => piece.map((i) => nodes[i].point))
  return {
    points: children.flatMap(([origin, ...ends]) =>
      points.map((point) => origin.map((x, axis) => ends.reduce((sum, end, k) => sum + point[k] * (end[axis] - x), x))),
    ),
    weights: children.flatMap(() => weights.map((weight) => weight / children.length)),
  }
}

/**
 * A rule with positive weights, exact for Pₖ on a simplex and for Qₖ on a cube. If `split`, it is exact for functions
 * that are Pₖ on each child of a simplex.
 */
export function cellRule(cell: ReferenceCell, degree: number, split = false): Rule {
  if (split) return composite(cell, cellRule(cell, degree))
  if (cell.simplex && degree <= 1) return { points: [centreOf(cell)], weights: [1 / [1, 2, 6][cell.dimension - 1]] }
  const known = symmetricRules.find((rule) => rule.dimension === cell.dimension && rule.degree >= degree)
  if (!cell.simplex || !known) return productRule(cell, degree)
  const volume = cell.dimension === 2 ? 1 / 2 : 1 / 6
  const all = known.orbits.flatMap(([share, values]) => distinctOrders(values).map((point) => ({ share, point })))
  return { points: all.map(({ point }) => point.slice(1)), weights: all.map(({ share }) => share * volume) }
}

/** The same on one facet of a reference cell, in the cell's coordinates. */
export function facetRule(cell: ReferenceCell, facet: number, degree: number, split = false): Rule {
  const corners = cell.entities[cell.dimension - 1][facet].map((vertex) => cell.vertices[vertex])
  const shape = (["interval", "triangle", "quadrilateral"] as const)[corners.length - 2]
  const [origin] = corners
  const [s, t] = [corners[1], corners.at(-1)!].map((corner) => corner.map((x, axis) => x - origin[axis]))
  const normal =
    cell.dimension === 2 ? [s[1], -s[0]] : [1, 2, 0].map((a) => s[a] * t[(a + 1) % 3] - s[(a + 1) % 3] * t[a])
  const outward = Math.sign(centreOf(cell).reduce((sum, x, axis) => sum + (origin[axis] - x) * normal[axis], 0))
  const { points, weights } = cellRule(referenceCells[shape], degree, split)
  return {
    points: points.map(([u, v = 0]) => origin.map((x, axis) => x + u * s[axis] + v * t[axis])),
    weights,
    normal: normal.map((x) => outward * x),
  }
}
