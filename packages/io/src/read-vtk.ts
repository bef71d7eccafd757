// Reads back a frame that `writeVtk` has written.

import { readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { InputError, lazy, type CellShape, type Geometry, type MeshGeometry } from "@leray/core"
import { causeOf } from "./files.ts"
import { cellTypes } from "./vtk.ts"

/** The contents of a frame. */
export interface VtkFrame {
  readonly geometry: Geometry
  readonly dimension: number
  /** The entries of an array, if there is one of this name. A place has `width` of them; the velocity has three. */
  array(name: string, width: number): ((place: number, component: number) => number) | undefined
}

const opening = `<AppendedData encoding="raw">\n_`
const kinds = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }
const entities: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }

type Values = Float64Array | Int32Array | Uint8Array

const unescaped = (name: string): string => name.replace(/&(\w+);/g, (whole, it: string) => entities[it] ?? whole)

function refuse(path: string, cause: string): never {
  throw new InputError({ message: `Cannot start from ${path}: ${cause}. Give the results folder of an earlier run.` })
}

/** The arrays inside the element of one of these names. */
function arraysIn(path: string, file: Buffer, names: string): Map<string, Values> {
  const start = file.indexOf(opening)
  const element = new RegExp(`<(${names})[ >][^]*?</\\1>`).exec(file.toString("utf8", 0, Math.max(start, 0)))?.[0] ?? ""
  const found = element.matchAll(/<DataArray type="(Float64|Int32|UInt8)" Name="([^"]*)"[^>]*offset="(\d+)"/g)
  const entries = Array.from(found, ([, type, name, offset]) => {
    const Kind = kinds[type as keyof typeof kinds]
    const at = start + opening.length + Number(offset) + 8
    const length = at <= file.length ? Number(file.readBigUInt64LE(at - 8)) : Infinity
    if (at + length > file.length || length % Kind.BYTES_PER_ELEMENT !== 0) refuse(path, "it is cut short")
    return [unescaped(name), new Kind(new Uint8Array(file.subarray(at, at + length)).buffer)] as const
  })
  return new Map(entries)
}

function meshOf(path: string, file: Buffer): MeshGeometry {
  const all = arraysIn(path, file, "Points").get("points")
  const cells = arraysIn(path, file, "Cells")
  const [connectivity, types] = [cells.get("connectivity"), cells.get("types")]
  if (!all || !connectivity || !types) refuse(path, "it is no frame of a run")
  const blocks: MeshGeometry["blocks"][number][] = []
  for (let cell = 0, start = 0; cell < types.length;) {
    const shape = (Object.keys(cellTypes) as CellShape[]).find((it) => cellTypes[it].type === types[cell])
    if (!shape) refuse(path, "it has cells of an unknown shape")
    const first = start
    for (; types[cell] === cellTypes[shape].type; cell++) start += cellTypes[shape].points
    blocks.push({ shape, cells: new Int32Array(connectivity.subarray(first, start)) })
    if (start > connectivity.length) refuse(path, "its cells are cut short")
  }
  if (blocks.length === 0 || connectivity.some((point) => point < 0 || 3 * point >= all.length)) {
    refuse(path, "its cells do not fit its points")
  }
  const dimension = blocks[0].shape.endsWith("hedron") ? 3 : 2
  return { kind: "mesh", dimension, points: new Float64Array(all.filter((_, i) => i % 3 < dimension)), blocks }
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path)
  } catch (error) {
    refuse(path, causeOf(error))
  }
}

/** The frame of several ranks. A piece's arrays are kept only once a place in it has been asked for. */
function readPieces(path: string): VtkFrame {
  const found = readBytes(path)
    .toString()
    .matchAll(/<Piece Extent="([\d ]+)" Source="([\w-]+\.vtr)"/g)
  const pieces = Array.from(found, ([, extent, name]) => {
    const file = join(dirname(path), name)
    const { geometry } = readVtk(file)
    if (geometry.kind !== "grid") refuse(file, "it is no part of a grid")
    const start = geometry.coordinates.map((_, axis) => Number(extent.split(" ")[2 * axis]))
    return { start, lines: geometry.coordinates, frame: lazy(() => readVtk(file)) }
  })
  if (pieces.length === 0) refuse(path, "it is no frame of a run")
  const coordinates = pieces[0].lines.map((_, axis) =>
    Float64Array.from(new Set(pieces.flatMap(({ lines }) => [...lines[axis]]))).sort(),
  )
  const names = readBytes(path)
    .toString()
    .matchAll(/<PDataArray [^>]*?Name="([^"]*)"/g)
  const declared = new Set(Array.from(names, ([, name]) => unescaped(name)))

  function entry(name: string, width: number, place: number, component: number): number {
    const [nx, ny] = coordinates.map((lines) => lines.length - 1)
    const cell = [place % nx, Math.floor(place / nx) % ny, Math.floor(place / nx / ny)]
    const holds = ({ start, lines }: (typeof pieces)[number]): boolean =>
      start.every((first, axis) => cell[axis] >= first && cell[axis] < first + lines[axis].length - 1)
    const { start, lines, frame } = pieces.find(holds) ?? refuse(path, "a part of its grid is missing")
    const own = start.reduceRight((before, first, axis) => before * (lines[axis].length - 1) + cell[axis] - first, 0)
    return (frame().array(name, width) ?? refuse(path, `a part lacks "${name}"`))(own, component)
  }

  return {
    geometry: { kind: "grid", coordinates, location: "cells" },
    dimension: coordinates.length,
    array: (name, width) => (declared.has(name) ? entry.bind(undefined, name, width) : undefined),
  }
}

/** Reads a frame. Throws an `InputError` if it cannot. */
export function readVtk(path: string): VtkFrame {
  if (path.endsWith(".pvtr")) return readPieces(path)
  const file = readBytes(path)
  const arrays = arraysIn(path, file, "CellData|PointData") as Map<string, Float64Array>
  if (!arrays.has("velocity")) refuse(path, "it is no frame of a run")
  const array: VtkFrame["array"] = (name, width) => {
    const values = arrays.get(name)
    return values && ((place, component) => values[width * place + component])
  }
  const lines = [...arraysIn(path, file, "Coordinates").values()] as Float64Array[]
  const coordinates = lines.filter((line) => line.length > 1)
  if (coordinates.length === 0) {
    const geometry = meshOf(path, file)
    return { geometry, dimension: geometry.dimension, array }
  }
  const location = arraysIn(path, file, "CellData").size > 0 ? "cells" : "points"
  return { geometry: { kind: "grid", coordinates, location }, dimension: coordinates.length, array }
}
