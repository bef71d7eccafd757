// Means over time and over planes, and the covariances about them.

import { axisNames, type Axis, type Profile, type Vector } from "@leray/core"
import type { MonitorView } from "../monitor.ts"
import type { Plan } from "../plan/plan.ts"
import { planesOf, type Planes } from "./planes.ts"

/** One quantity at a space's places: `values[step * place + start]`. */
interface Samples {
  readonly values: Float64Array
  readonly start: number
  readonly step: number
}

/** sums[offset + plane] += Σ area a b */
function addProducts({ plane, area }: Planes, a: Samples, b: Samples, sums: Float64Array, offset: number): void {
  for (let place = 0; place < plane.length; place++) {
    sums[offset + plane[place]] += area[place] * a.values[a.step * place + a.start] * b.values[b.step * place + b.start]
  }
}

const one: Samples = { values: Float64Array.of(1), start: 0, step: 0 }

/** Gathers a profile. */
export interface RunningProfile {
  /** Adds the present fields, which stand for a span of time. */
  add(span: number): void
  read(): Profile
}

/** Plans the profile along an axis. `declare` gives its state. */
export function makeProfile(
  plan: Plan,
  view: MonitorView,
  axis: Axis,
  declare: (name: string, length: number) => Vector,
): RunningProfile {
  const { flow, space } = view
  const planes = planesOf(space.geometry, axisNames.indexOf(axis))
  const count = planes.coordinates.length
  const components = ["u", "v", "w"].slice(0, flow.domain.dimension)
  const scalars = Object.keys(flow.scalars).toSorted()
  const names = [...components, "pressure", ...scalars]
  // Each column is the sum of a product of two quantities, where −1 stands for one. The first is the weight.
  const pressure = components.length
  const products = names.flatMap((_, b) => [...names.keys()].filter((a) => a <= b).map((a) => [a, b]))
  const isKept = ([a, b]: number[]): boolean => a === b || (a < pressure && b !== pressure)
  const columns = [[-1, -1], ...names.map((_, a) => [a, -1]), ...products.filter(isKept)]
  const totals = declare(`profile along ${axis}`, count * columns.length)
  const sums = new Float64Array(totals.length)

  function sampleAll(): Samples[] {
    const velocity = space.velocity.reader.sample(view.velocity())
    const { reader, field } = view.reportedPressure()
    const numbers = scalars.map((name) => space.scalars![name].reader.sample(view.scalar(name)))
    return [
      ...components.map((_, start) => ({ values: velocity, start, step: components.length })),
      ...[reader.sample(field), ...numbers].map((values) => ({ values, start: 0, step: 1 })),
    ]
  }

  function add(span: number): void {
    const samples = sampleAll()
    sums.fill(0)
    columns.forEach(([a, b], column) => addProducts(planes, samples[a] ?? one, samples[b] ?? one, sums, column * count))
    const { ranks } = plan.arena
    for (const part of ranks.count > 1 ? ranks.gather([...sums]) : [sums]) {
      for (let k = 0; k < totals.length; k++) totals[k] += span * part[k]
    }
  }

  function read(): Profile {
    const unit = (quantity: number): number => (quantity === pressure ? flow.density : 1)
    const meanOf = (column: number, plane: number): number => totals[column * count + plane] / totals[plane]
    const line = (value: (plane: number) => number): number[] => planes.coordinates.map((_, plane) => value(plane))
    const means = names.map((name, a) => [name, line((plane) => unit(a) * meanOf(1 + a, plane))])
    const covariances = [...columns.entries()].slice(1 + names.length).map(([column, [a, b]]) => {
      const about = (plane: number): number => meanOf(column, plane) - meanOf(1 + a, plane) * meanOf(1 + b, plane)
      return [`${names[a]}'${names[b]}'`, line((plane) => unit(a) * unit(b) * about(plane))]
    })
    const { coordinates } = planes
    return { axis, coordinates, means: Object.fromEntries(means), covariances: Object.fromEntries(covariances) }
  }

  return { add, read }
}
