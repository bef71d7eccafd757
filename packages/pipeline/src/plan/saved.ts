// How declared state goes into a checkpoint and comes back: as named arrays, a slice at a time.

import { InputError, type CanonicalPart, type Layout, type Vector } from "@leray/core"

/** What a checkpoint says of one array of doubles. */
export interface ArrayEntry {
  readonly name: string
  readonly length: number
  /** The name of the layout in whose canonical order it is, if it is a field or a load. */
  readonly layout?: string | undefined
  /** The blocks of that order, if it has any. */
  readonly blocks?: readonly (readonly number[])[] | undefined
}

/** An array that can be read by slices. */
export interface SavedArray extends ArrayEntry {
  /** Where it lies in the whole array, if it is one rank's part. */
  readonly part?: CanonicalPart | undefined
  /** Fills `values` with the entries from `offset` on. */
  read(offset: number, values: Float64Array): void
}

/** Calls `visit` with one buffer for each slice of an array, so that no array is ever copied whole. */
export function forEachSlice(length: number, visit: (offset: number, values: Float64Array) => void): void {
  const buffer = new Float64Array(Math.min(length, 2 ** 17))
  for (let offset = 0; offset < length; offset += buffer.length) visit(offset, buffer.subarray(0, length - offset))
}

/** Numbers as an array to save. With a layout, they are a vector of it. */
export function savedArray(name: string, numbers: Float64Array, layout?: Layout): SavedArray {
  const order = layout?.canonical
  const lengths = order?.blocks.map((counts) => counts.reduce((product, count) => product * count))
  return {
    name,
    length: lengths?.reduce((sum, length) => sum + length) ?? numbers.length,
    layout: layout?.name,
    blocks: order?.blocks,
    part: order?.part,
    read(offset, values) {
      if (order) order.pack(numbers as Vector, offset, values)
      else values.set(numbers.subarray(offset, offset + values.length))
    },
  }
}

/** Refuses a checkpoint whose array does not fit the state of that name. */
export function misfit(name: string, how: string): never {
  const cause = `The checkpoint does not fit this run: its "${name}" ${how}.`
  throw new InputError({ message: `${cause} Resume with the same grid and plugins, or start a new run.` })
}

/** Sets a vector to a saved array. Throws an `InputError` if their shapes differ. */
export function loadArray(saved: SavedArray, vector: Vector, layout?: Layout): void {
  const shapeOf = ({ blocks, length }: ArrayEntry): string =>
    blocks?.map((counts) => counts.join(" × ")).join(" + ") ?? String(length)
  const own = savedArray(saved.name, vector, layout)
  if (saved.length !== own.length || shapeOf(saved) !== shapeOf(own)) {
    misfit(saved.name, `has ${shapeOf(saved)} numbers, not ${shapeOf(own)}`)
  }
  forEachSlice(saved.length, (offset, values) => {
    saved.read(offset, values)
    if (layout?.canonical) layout.canonical.unpack(values, offset, vector)
    else vector.set(values, offset)
  })
}

/** A copy that outlives the array's file. */
export function detached(saved: SavedArray): SavedArray {
  const numbers = new Float64Array(saved.length)
  saved.read(0, numbers)
  return { ...saved, read: savedArray(saved.name, numbers).read }
}
