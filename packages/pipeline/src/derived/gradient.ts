// Vorticity and wall shear, from the gradient that any space's reader gives.

import { sidePoints } from "@leray/core"
import type { Domain, FieldReader, Flow, Geometry, GridGeometry, Ranks } from "@leray/core"
import { withNeighbours } from "./neighbours.ts"
import { extraViscosity, type Fraction } from "./wetted.ts"

/** The gradient of a velocity at a point: ∂u_c/∂x_b at `c * dimension + b`. */
export type Gradient = (point: readonly number[]) => number[]

/** What is needed of a reader here. */
export type Reader = Pick<FieldReader, "at" | "prepare" | "gradient" | "sampleGradient" | "streamFunctions">

/** A reader without a gradient of its own is differenced over this share of a cell. */
const stepShare = 1e-3

/** The gradient of a field. */
export function gradientOf(domain: Domain, reader: Reader, field: Float64Array): Gradient {
  if (reader.gradient) return (point) => reader.gradient!(field, point)
  const at = reader.prepare?.(field) ?? ((point: readonly number[]) => reader.at(field, point))
  const { origin, size } = domain
  return (point) => {
    const slopes = size.map((length, b) => {
      // The three points lie toward the middle of the domain, so they exist on its sides too.
      const toward = point[b] < origin[b] + length / 2 ? 1 : -1
      const step = (toward * stepShare * length) / (domain.kind === "box" ? domain.cells[b] : 100)
      const [here, near, far] = [0, 1, 2].map((steps) => at(point.with(b, point[b] + steps * step)))
      return here.map((value, c) => (4 * near[c] - 3 * value - far[c]) / (2 * step))
    })
    return slopes[0].flatMap((_, c) => slopes.map((slope) => slope[c]))
  }
}

/** Each component of the curl is ∂u_c/∂x_b − ∂u_b/∂x_c for one of these pairs (b, c). */
function curlPairs(dimension: number): number[][] {
  return (dimension === 2 ? [0] : [1, 2, 0]).map((b) => [b, (b + 1) % 3])
}

/** ∇×u at a point: a number in 2D, and a vector in 3D. */
export function vorticityAt(gradient: Gradient, point: readonly number[]): number | number[] {
  const slopes = gradient(point)
  const curl = curlPairs(point.length).map(([b, c]) => slopes[c * point.length + b] - slopes[b * point.length + c])
  return curl.length === 1 ? curl[0] : curl
}

/** The coordinates of a grid's values, by axis. */
export function placesOf({ coordinates, location }: GridGeometry): readonly Float64Array[] {
  if (location === "points") return coordinates
  return coordinates.map((lines) => lines.slice(1).map((end, i) => (lines[i] + end) / 2))
}

/** At each place of a line: the first of up to three places, and their weights in the slope of their parabola. */
function differences(line: Float64Array): { first: number; weights: number[] }[] {
  return Array.from(line, (x, i) => {
    const first = Math.max(0, Math.min(i - 1, line.length - 3))
    const near = [...line.subarray(first, first + 3)]
    const weights = near.map((own) => {
      const others = near.filter((it) => it !== own)
      const slope = others.length === 2 ? 2 * x - others[0] - others[1] : others.length
      return others.reduce((weight, other) => weight / (own - other), slope)
    })
    return { first, weights }
  })
}

function gridVorticity(ranks: Ranks, geometry: GridGeometry, velocity: Float64Array): Float64Array {
  const lines = placesOf(geometry)
  const dimension = lines.length
  const pairs = curlPairs(dimension)
  const count = velocity.length / dimension
  const curl = new Float64Array(count * pairs.length)

  const counts = lines.map(({ length }) => length)
  const wholeLines = placesOf({ ...geometry, ...geometry.whole })

  /** Adds the derivatives along one axis to the components of the curl that have one. */
  function addSlopes(b: number): void {
    const { values, before, after } = withNeighbours(ranks, geometry, counts, velocity, b)
    const start = (geometry.whole?.start[b] ?? 0) - before
    const rules = differences(wholeLines[b].subarray(start, start + before + counts[b] + after))
    const stride = counts.slice(0, b).reduce((product, length) => product * length, 1)
    pairs.forEach((pair, component) => {
      if (!pair.includes(b)) return
      const [sign, c] = pair[0] === b ? [1, pair[1]] : [-1, pair[0]]
      for (let place = 0; place < count; place++) {
        const layer = Math.floor(place / stride)
        const { first, weights } = rules[before + (layer % counts[b])]
        const from = (place % stride) + stride * (first + rules.length * Math.floor(layer / counts[b]))
        for (let k = 0; k < weights.length; k++) {
          curl[place * pairs.length + component] += sign * weights[k] * values[(from + k * stride) * dimension + c]
        }
      }
    })
  }

  for (let b = 0; b < dimension; b++) addSlopes(b)
  return curl
}

/** ∇×u at the places of a geometry. `samples` gives the velocity there. */
export function sampleVorticity(
  geometry: Geometry,
  reader: Reader,
  field: Float64Array,
  fallback: { ranks: Ranks; samples(): Float64Array; gradient: Gradient },
): Float64Array {
  if (geometry.kind === "grid") return gridVorticity(fallback.ranks, geometry, fallback.samples())
  const { dimension, points } = geometry
  const count = points.length / dimension
  const pointOf = (place: number): number[] => [...points.subarray(place * dimension, (place + 1) * dimension)]
  const slopes =
    reader.sampleGradient?.(field) ?? Array.from({ length: count }, (_, k) => fallback.gradient(pointOf(k))).flat()
  const pairs = curlPairs(dimension)
  return new Float64Array(count * pairs.length).map((_, k) => {
    const [b, c] = pairs[k % pairs.length]
    const first = Math.floor(k / pairs.length) * dimension ** 2
    return slopes[first + c * dimension + b] - slopes[first + b * dimension + c]
  })
}

/** Gives the shear stress of the fluid on a side, the tangential part of −μ (∇u + ∇uᵀ) n, at its nearest point. */
export function wallShearOn(
  flow: Flow,
  side: string,
): (gradient: Gradient, point: readonly number[], fraction?: Fraction) => number[] {
  const nearest = sidePoints(flow.domain, side)
  const { dimension } = flow.domain
  return (gradient, target, fraction) => {
    const { point, normal } = nearest(target)
    const slopes = gradient(point)
    const along = (entry: (b: number) => number): number => normal.reduce((sum, n, b) => sum + n * entry(b), 0)
    const strain = normal.map((_, c) => along((b) => slopes[c * dimension + b] + slopes[b * dimension + c]))
    const viscosity = flow.density * flow.viscosity + extraViscosity(flow, fraction, point)
    return strain.map((value, c) => viscosity * (along((b) => strain[b]) * normal[c] - value))
  }
}
