// Samples fields on the planes that a page shows.

import { contains, gridLines, type Domain, type Field, type SampledFields } from "@leray/core"
import { outlineAround, planeOfObstacles } from "../obstacles.ts"
import { planeOf } from "../region.ts"
import type { Frame, Lattice, Plane, Quantity } from "./model.ts"

type Readable<Value> = Pick<Field<Value>, "at">

/** What can be sampled: the fields of a run, or a known solution. */
export interface FieldSource extends Pick<SampledFields, "time" | "domain" | "equations" | "solid"> {
  readonly velocity: Readable<number[]>
  readonly pressure?: Readable<number> | undefined
  readonly vorticity?: Readable<number | number[]> | undefined
  readonly scalars: Readonly<Record<string, Readable<number>>>
  readonly fraction?: Readable<number> | undefined
}

/** An axis with fewer values than this is sampled up to three times as finely, so that curved cells show. */
const coarse = 32

const rounded = (value: number): number => Number(value.toPrecision(9))

/** The ends of an axis, and the centres of its cells or of parts or groups of them. */
function placesAlong(lines: readonly number[], count: number): number[] {
  const cells = lines.length - 1
  const places = Array.from({ length: count }, (_, k) => {
    const position = ((k + 0.5) * cells) / count
    const cell = Math.floor(position)
    return lines[cell] + (position - cell) * (lines[cell + 1] - lines[cell])
  })
  return [lines[0], ...places, lines[cells]]
}

/** The lattice of a plane, with about `most` points or fewer. */
function latticeOf(fields: SampledFields, axes: Lattice["axes"], most: number): Lattice {
  const { domain, geometry, solid } = fields
  const { origin, size, dimension } = domain
  const normal = 3 - axes[0] - axes[1]
  const middle = dimension === 3 ? { axis: normal, at: origin[normal] + size[normal] / 2 } : undefined
  const cut = (normal === 2 && planeOfObstacles(fields)?.cut) || middle
  const inPlane = axes.slice(0, dimension)
  const lines = domain.kind === "box" ? gridLines(domain) : size.map((length, k) => [origin[k], origin[k] + length])
  const nodes = geometry.kind === "mesh" ? geometry.points.length / dimension : 0
  const wanted = inPlane.map((axis) => {
    // The finest cells of a mesh are far smaller than the mean one.
    if (domain.kind === "mesh")
      return (6 * nodes ** (1 / dimension) * size[axis]) / Math.sqrt(size[axes[0]] * size[axes[1]])
    const perCell = (nodes / domain.cells.reduce((product, count) => product * count)) ** (1 / dimension)
    const values = domain.cells[axis] * Math.max(1, Math.round(perCell))
    return values * Math.min(3, Math.ceil(coarse / values))
  })
  const thinning = Math.min(1, (most / wanted.reduce((product, count) => product * count)) ** (1 / wanted.length))
  const [xs, ys = [0]] = inPlane.map((axis, k) => placesAlong(lines[axis], Math.ceil(wanted[k] * thinning)))
  if (solid)
    return {
      axes,
      cut,
      xs,
      ys,
      outline: outlineAround(solid, { axes, cut, xs, ys }).map((ends) => ends.flat().map(rounded)),
    }
  // Vertices often lie in the very plane. One just beside it has each clearly on one side.
  const segments = domain.kind === "mesh" ? domain.outline(cut?.axis, cut && cut.at + 1e-7 * size[normal]) : []
  const outline = segments.map((ends) => ends.flatMap((point) => axes.map((axis) => rounded(point[axis]))))
  return { axes, cut, xs, ys, outline }
}

/** The plane of the pictures first, and in 3D then the other two through the centre. */
function planesOf(domain: Domain): Lattice["axes"][] {
  const { across, up } = planeOf(domain)
  const others = (
    [
      [0, 1],
      [0, 2],
      [2, 1],
    ] as const
  ).filter(([first, second]) => first + second !== across + up)
  return [[across, up], ...(domain.dimension === 3 ? others : [])]
}

/** The lattices on which to show fields, with about `most` points in all, or fewer. */
export function latticesOf(fields: SampledFields, most: number): Lattice[] {
  const planes = planesOf(fields.domain)
  return planes.map((axes) => latticeOf(fields, axes, most / planes.length))
}

/** ∂v/∂x − ∂u/∂y on a lattice, by centred differences, and one-sided ones at its ends. */
function curlOf({ xs, ys }: Lattice, [u, v]: readonly Float32Array[]): Float32Array {
  function slope(values: Float32Array, k: number, lines: readonly number[], place: number, stride: number): number {
    const back = Math.min(1, place)
    const on = Math.min(1, lines.length - 1 - place)
    return (values[k + on * stride] - values[k - back * stride]) / (lines[place + on] - lines[place - back])
  }
  return u.map((_, k) => slope(v, k, xs, k % xs.length, 1) - slope(u, k, ys, Math.floor(k / xs.length), xs.length))
}

function samplePlane(source: FieldSource, lattice: Lattice, only?: string): Plane {
  const { domain, pressure, fraction } = source
  // Where the lattice follows the cells, differences on it are as good as the space's own, and cost far less.
  const vorticity = domain.kind === "mesh" ? source.vorticity : undefined
  const { axes, cut, xs, ys } = lattice
  const point = domain.size.map(() => cut?.at ?? 0)
  const blank = (): Float32Array => new Float32Array(xs.length * ys.length).fill(NaN)
  const components = source.equations === "transport" ? [] : [...axes, ...(cut ? [cut.axis] : [])]
  const velocity = components.map(blank)
  // Of a vector it is the component toward the viewer.
  const handedness = (axes[0] + 1) % 3 === axes[1] ? 1 : -1
  const normal = (value: number | number[]): number =>
    typeof value === "number" ? value : handedness * value[cut!.axis]
  const readers = [
    { name: "pressure", signed: true, at: velocity[0] && pressure?.at },
    {
      name: "vorticity",
      signed: true,
      at: velocity[0] && vorticity && ((place: number[]) => normal(vorticity.at(place))),
    },
    ...Object.entries(source.scalars).map(([name, { at }]) => ({ name, signed: false, at })),
  ].filter(({ name, at }, k) => at && (only === undefined || name === only || k > 1))
  const quantities = readers.map(({ name, signed }) => ({ name, signed, values: blank() }))
  const shares = fraction && blank()
  const solid = source.solid && blank()
  const reach = 3 * Math.max(...[xs, ys].map((lines) => (lines.at(-1)! - lines[0]) / lines.length))
  for (let k = 0; k < xs.length * ys.length; k++) {
    point[axes[0]] = xs[k % xs.length]
    if (domain.dimension > 1) point[axes[1]] = ys[Math.floor(k / xs.length)]
    if (domain.kind === "mesh" && !contains(domain, point)) continue
    const vector = components.length > 0 ? source.velocity.at(point) : []
    for (let c = 0; c < components.length; c++) velocity[c][k] = vector[components[c]]
    for (let q = 0; q < readers.length; q++) quantities[q].values[k] = readers[q].at!(point)
    if (shares) shares[k] = fraction.at(point)
    if (solid) solid[k] = Math.max(-reach, Math.min(reach, source.solid!.at(point[0], point[1], point[2] ?? 0)))
  }
  if (domain.kind === "box" && velocity.length > 0 && (only ?? "vorticity") === "vorticity") {
    quantities.splice(quantities.filter(({ signed }) => signed).length, 0, {
      name: "vorticity",
      signed: true,
      values: curlOf(lattice, velocity),
    })
  }
  // What the solid holds means nothing.
  for (const { values } of quantities) solid?.forEach((distance, k) => distance < 0 && (values[k] = NaN))
  return { ...lattice, velocity, quantities, fraction: shares, solid }
}

/** Samples fields. With `only`, the pressure and the vorticity are left out unless it names them. */
export function sampleFrame(source: FieldSource, lattices: readonly Lattice[], only?: string): Frame {
  return { time: source.time, planes: lattices.map((lattice) => samplePlane(source, lattice, only)) }
}

function lessMean(values: Float32Array): Float32Array {
  const finite = values.filter(Number.isFinite)
  const mean = finite.reduce((sum, value) => sum + value, 0) / finite.length
  return values.map((value) => value - mean)
}

/** One frame less another on the same lattices. A `floating` pressure loses its mean over each plane. */
export function subtractFrames(first: Frame, second: Frame, floating: boolean): Frame {
  const less = (a: Float32Array, b: Float32Array): Float32Array => a.map((value, k) => value - b[k])
  const planes = first.planes.map((plane, p) => {
    const other = second.planes[p]
    const quantities = plane.quantities.flatMap(({ name, values }): Quantity<Float32Array>[] => {
      const match = other.quantities.find((it) => it.name === name)
      const difference = match && less(values, match.values)
      return difference
        ? [{ name, signed: true, values: floating && name === "pressure" ? lessMean(difference) : difference }]
        : []
    })
    return { ...plane, quantities, velocity: plane.velocity.map((values, c) => less(values, other.velocity[c])) }
  })
  return { time: first.time, planes }
}
