// Copies of fields that outlive their runs, and the norms of their differences.

import type { FieldReader, Layout, Sampler } from "@leray/core"

/** The copy of a field. */
export interface Copy {
  readonly reader: FieldReader
  /** Whether it is defined only up to a constant. */
  readonly floating: boolean
  readonly values: Float64Array
}

/** Another field, by place and component. It is `undefined` outside its domain. */
export type Reference = (x: number, y: number, z: number, component: number) => number | undefined

/** Copies a field out of its run. */
export function copyOf({ reader, floating }: Layout, field: Float64Array): Copy {
  return { reader, floating: floating && reader.components === 1, values: new Float64Array(field) }
}

/** Σ weights[k] copies[k], for copies on one grid. */
export function combine(weights: readonly number[], copies: readonly Copy[]): Copy {
  const values = new Float64Array(copies[0].values.length)
  for (const [k, copy] of copies.entries()) {
    for (let i = 0; i < values.length; i++) values[i] += weights[k] * copy.values[i]
  }
  return { ...copies[0], values }
}

/** The norm of a field, or of its difference from a reference; less the mean, if the field floats. */
export function normOf({ reader, floating, values }: Copy, norm: "rms" | "max", reference?: Reference): number {
  let volume = 0
  let mean = 0
  let squares = 0
  let low = Infinity
  let high = -Infinity
  reader.visit(values, (x, y, z, component, value, weight) => {
    const other = reference ? reference(x, y, z, component) : 0
    if (other === undefined) return
    const difference = value - other
    low = Math.min(low, difference)
    high = Math.max(high, difference)
    volume += weight
    // Welford's update keeps a large mean from swamping the deviations.
    const deviation = difference - mean
    if (floating) mean += (deviation * weight) / volume
    squares += weight * deviation * (difference - mean)
  })
  return norm === "max" ? Math.max(high - mean, mean - low) : Math.sqrt(Math.abs(squares * reader.components) / volume)
}

/** Data at one time. */
export function dataAt(data: Sampler, time: number): Reference {
  return (x, y, z, component) => data.at(x, y, z, time)[component]
}

/** A field of another grid, interpolated to its space's order. `holds` tells which points that grid covers. */
export function interpolated(copy: Copy, dimension: number, holds: (point: number[]) => boolean): Reference {
  let last = [NaN, NaN, NaN]
  let values: number[] | undefined
  return (x, y, z, component) => {
    if (x !== last[0] || y !== last[1] || z !== last[2]) {
      last = [x, y, z]
      const point = last.slice(0, dimension)
      values = holds(point) ? copy.reader.at(copy.values, point) : undefined
    }
    return values?.[component]
  }
}
