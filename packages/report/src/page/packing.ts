// Frames are packed in Node, and unpacked in the browser.

import { deflateRawSync } from "node:zlib"
import { inflateSync, strToU8 } from "fflate"
import type { Frame, Packed } from "./model.ts"

/** The level of a value that is not finite. */
const gap = 0xffff

/** Neighbours differ little, so the differences of their levels compress well: the high bytes, and then the low. */
function pack(values: Float32Array): Packed {
  let [low, high] = [Infinity, -Infinity]
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) continue
    low = Math.min(low, values[k])
    high = Math.max(high, values[k])
  }
  if (low > high) [low, high] = [0, 0]
  const bytes = new Uint8Array(2 * values.length)
  for (let k = 0, before = 0; k < values.length; k++) {
    const level = Number.isFinite(values[k]) ? Math.round(((gap - 1) * (values[k] - low)) / (high - low || 1)) : gap
    bytes[k] = (level - before) >> 8
    bytes[values.length + k] = level - before
    before = level
  }
  return { low, high, base64: deflateRawSync(bytes, { level: 1 }).toString("base64") }
}

function unpack({ low, high, base64 }: Packed): Float32Array {
  const bytes = inflateSync(strToU8(atob(base64), true))
  const values = new Float32Array(bytes.length / 2)
  for (let k = 0, level = 0; k < values.length; k++) {
    level = (level + (bytes[k] << 8) + bytes[values.length + k]) & 0xffff
    values[k] = level === gap ? NaN : low + ((high - low) * level) / (gap - 1)
  }
  return values
}

function mapFrame<From, To>({ time, planes }: Frame<From>, map: (values: From) => To): Frame<To> {
  const mapped = planes.map(({ velocity, quantities, fraction, solid, ...lattice }) => ({
    ...lattice,
    velocity: velocity.map(map),
    quantities: quantities.map((quantity) => ({ ...quantity, values: map(quantity.values) })),
    fraction: fraction && map(fraction),
    solid: solid && map(solid),
  }))
  return { time, planes: mapped }
}

/** A frame as it stands in a page. */
export const packFrame = (frame: Frame): Frame<Packed> => mapFrame(frame, pack)

/** A frame of a page, as numbers. */
export const unpackFrame = (frame: Frame<Packed>): Frame => mapFrame(frame, unpack)
