// Brings the fields of several ranks together for a picture, thinned so that no rank holds a large grid.

import type { Field, GridGeometry, Ranks, SampledFields } from "@leray/core"
import { stencilOf } from "./interpolate.ts"

/** The most places along an axis, in 2D and in 3D. */
const mostPlaces = [1024, 128]

/** The cells along an axis that are kept: evenly many apart, the first and the last among them. */
function keptCells(count: number, most: number): number[] {
  const kept = Math.min(count, most)
  return Array.from({ length: kept }, (_, k) => (kept === 1 ? 0 : Math.round((k * (count - 1)) / (kept - 1))))
}

/** For each kept cell that a rank holds: its place on the rank, and then its place among those kept. */
function pairsOf({ coordinates, whole }: GridGeometry, kept: readonly number[][]): Int32Array {
  const [x, y, z = [[0, 0]]] = kept.map((cells, axis) =>
    cells
      .map((cell, place) => [cell - whole!.start[axis], place])
      .filter(([own]) => own >= 0 && own < coordinates[axis].length - 1),
  )
  const [nx, ny] = coordinates.map((lines) => lines.length - 1)
  const pairs = new Int32Array(2 * x.length * y.length * z.length)
  let at = 0
  for (const k of z) {
    for (const j of y) {
      for (const i of x) {
        pairs[at++] = i[0] + nx * (j[0] + ny * k[0])
        pairs[at++] = i[1] + kept[0].length * (j[1] + kept[1].length * k[1])
      }
    }
  }
  return pairs
}

/** Fields of the whole domain, which one rank can read alone. All ranks must call it; the first gets them. */
export function gatherFields(fields: SampledFields, ranks: Ranks): SampledFields | undefined {
  const { geometry: own, time, domain, equations, solid } = fields
  if (own.kind !== "grid" || !own.whole) return fields
  const lines = own.whole.coordinates
  const kept = lines.map((it) => keptCells(it.length - 1, mostPlaces[lines.length - 2]))
  const coordinates = kept.map((cells, axis) =>
    Float64Array.from(cells, (i) => (lines[axis][i] + lines[axis][i + 1]) / 2),
  )
  const geometry: GridGeometry = { kind: "grid", location: "points", coordinates }
  const stencil = stencilOf(geometry)
  const pairs = pairsOf(own, kept)
  const sizes = ranks.gather(pairs.length / 2)
  const count = kept.reduce((product, cells) => product * cells.length, 1)

  function gather<Value>({ components, values: samples, time: level }: Field<Value>): Field<Value> {
    // Each entry is a place, and then its components.
    const entries = (rank: number): Float64Array =>
      new Float64Array(new SharedArrayBuffer(8 * sizes[rank] * (1 + components)))
    const sent = entries(ranks.rank)
    for (let k = 0, at = 0; k < pairs.length; k += 2) {
      sent[at++] = pairs[k + 1]
      for (let c = 0; c < components; c++) sent[at++] = samples[components * pairs[k] + c]
    }
    if (ranks.rank > 0) ranks.exchange(sent, 0, sent, undefined)
    const values = new Float64Array(ranks.rank === 0 ? components * count : 0)
    for (let rank = 0; ranks.rank === 0 && rank < ranks.count; rank++) {
      const received = rank === 0 ? sent : entries(rank)
      if (rank > 0) ranks.exchange(sent, undefined, received, rank)
      for (let at = 0; at < received.length; at += 1 + components) {
        for (let c = 0; c < components; c++) values[components * received[at] + c] = received[at + 1 + c]
      }
    }
    function at(point: readonly number[]): Value {
      const terms = stencil(point)
      const component = (c: number): number =>
        terms.reduce((sum, [k, weight]) => sum + weight * values[components * k + c], 0)
      return (components === 1 ? component(0) : Array.from({ length: components }, (_, c) => component(c))) as Value
    }
    return { components, time: level, values, at }
  }

  const gathered = {
    velocity: gather(fields.velocity),
    pressure: fields.pressure && gather(fields.pressure),
    fraction: fields.fraction && gather(fields.fraction),
    scalars: Object.fromEntries(Object.entries(fields.scalars).map(([name, field]) => [name, gather(field)])),
  }
  return ranks.rank === 0 ? { time, domain, equations, solid, geometry, ...gathered } : undefined
}
