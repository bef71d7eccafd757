// What the inner of two fluids changes on a side that it wets.

import type { Discretization, Flow, InnerFluid } from "@leray/core"
import type { Gradient } from "./gradient.ts"

/** The inner fluid's share of the volume at a point. */
export type Fraction = (point: readonly number[]) => number

/** The current fraction of a run, if it has two fluids. */
export function fractionIn({ pressure }: Discretization, inner: InnerFluid | undefined): Fraction | undefined {
  const field = inner?.fraction()
  return field && bounded((point) => pressure.reader.at(field, point)[0])
}

/** Keeps a fraction in [0, 1], which extrapolation to a side does not. */
export const bounded =
  (fraction: Fraction): Fraction =>
  (point) =>
    Math.min(1, Math.max(0, fraction(point)))

/** By how much the dynamic viscosity at a point exceeds the outer fluid's. */
export function extraViscosity({ fluids }: Flow, fraction: Fraction | undefined, point: readonly number[]): number {
  if (!fluids || !fraction) return 0
  const { inner, outer } = fluids
  return fraction(point) * (inner.density * inner.viscosity - outer.density * outer.viscosity)
}

/** Adds the stress of that viscosity to the force on a side of a box, which is divided by the outer density. */
export function addWettedForce(
  flow: Flow,
  name: string,
  fraction: Fraction,
  gradient: Gradient,
  force: number[],
): void {
  const { domain } = flow
  if (domain.kind !== "box") return
  const { dimension, cells, origin, size } = domain
  const { axis, high } = domain.sides.find((side) => side.name === name)!
  const counts = cells.with(axis, 1)
  const faces = counts.reduce((product, count) => product * count)
  const area = size.with(axis, 1).reduce((product, length) => product * length) / faces
  for (let face = 0; face < faces; face++) {
    const index = [face % counts[0], Math.floor(face / counts[0]) % counts[1], Math.floor(face / counts[0] / counts[1])]
    const point = counts.map((count, b) => origin[b] + size[b] * (b === axis ? Number(high) : (index[b] + 0.5) / count))
    const weight = ((high ? -area : area) * extraViscosity(flow, fraction, point)) / flow.density
    if (weight === 0) continue
    const slopes = gradient(point)
    for (let c = 0; c < dimension; c++)
      force[c] += weight * (slopes[c * dimension + axis] + slopes[axis * dimension + c])
  }
}
