// VTK's XML formats, with the arrays appended as raw bytes: `.vtr` for a grid and `.vtu` for a mesh.
// Ranks write a `.vtr` each, and a `.pvtr` joins them.

import { endianness } from "node:os"
import { basename } from "node:path"
import { oneRank, type Ranks } from "@leray/core"
import type { CellShape, Field, Fields, GridGeometry, MeshGeometry } from "@leray/core"
import { writeAtomically } from "./files.ts"

/** VTK's number for each shape, and how many points the shape has. */
export const cellTypes: Readonly<Record<CellShape, { readonly type: number; readonly points: number }>> = {
  triangle: { type: 5, points: 3 },
  quadrilateral: { type: 9, points: 4 },
  tetrahedron: { type: 10, points: 4 },
  hexahedron: { type: 12, points: 8 },
  "quadratic-triangle": { type: 22, points: 6 },
  "quadratic-tetrahedron": { type: 24, points: 10 },
  "biquadratic-quadrilateral": { type: 28, points: 9 },
  "triquadratic-hexahedron": { type: 29, points: 27 },
}

type Values = Float64Array | Int32Array | Uint8Array

const typeNames: Readonly<Record<number, string>> = { 1: "UInt8", 4: "Int32", 8: "Float64" }

/** Queues an array for the end of the file, and gives the element that points to it. */
type Append = (name: string, values: Values, components?: number) => string

/** The part of a file that depends on the kind of geometry. */
interface Dataset {
  readonly type: string
  readonly extension: string
  readonly attributes: string
  readonly pieceAttributes: string
  readonly location: "CellData" | "PointData"
  readonly elements: readonly string[]
}

/** ParaView takes an array for a vector only if it has three components. */
function inThreeDimensions(values: Float64Array, components: number): Float64Array {
  if (components === 3) return values
  const count = values.length / components
  const padded = new Float64Array(3 * count)
  for (let i = 0; i < count; i++) {
    for (let c = 0; c < components; c++) padded[3 * i + c] = values[components * i + c]
  }
  return padded
}

function element(name: string, children: readonly string[], attributes = ""): string[] {
  return [`<${name}${attributes}>`, ...children.map((child) => `  ${child}`), `</${name}>`]
}

/** The first and the last grid line along each of the three axes. */
function extentOf(coordinates: readonly Float64Array[], start: readonly number[] = []): string {
  const ends = (axis: number): number[] =>
    [0, (coordinates[axis]?.length ?? 1) - 1].map((it) => it + (start[axis] ?? 0))
  return [0, 1, 2].flatMap(ends).join(" ")
}

function gridDataset({ coordinates, location, whole }: GridGeometry, append: Append): Dataset {
  const lines = [0, 1, 2].map((axis) => coordinates[axis] ?? Float64Array.of(0))
  const extent = extentOf(coordinates, whole?.start)
  const arrays = lines.map((line, axis) => append("xyz"[axis], line))
  return {
    type: "RectilinearGrid",
    extension: "vtr",
    attributes: ` WholeExtent="${extent}"`,
    pieceAttributes: ` Extent="${extent}"`,
    location: location === "cells" ? "CellData" : "PointData",
    elements: element("Coordinates", arrays),
  }
}

function meshDataset({ dimension, points, blocks }: MeshGeometry, append: Append): Dataset {
  const cellCount = blocks.reduce((sum, { shape, cells }) => sum + cells.length / cellTypes[shape].points, 0)
  const connectivity = new Int32Array(blocks.reduce((sum, { cells }) => sum + cells.length, 0))
  const ends = new Int32Array(cellCount)
  const types = new Uint8Array(cellCount)
  let cell = 0
  let end = 0
  for (const { shape, cells } of blocks) {
    connectivity.set(cells, end)
    for (const last = end + cells.length; end < last; cell++) {
      end += cellTypes[shape].points
      ends[cell] = end
      types[cell] = cellTypes[shape].type
    }
  }
  return {
    type: "UnstructuredGrid",
    extension: "vtu",
    attributes: "",
    pieceAttributes: ` NumberOfPoints="${points.length / dimension}" NumberOfCells="${cellCount}"`,
    location: "PointData",
    elements: [
      ...element("Points", [append("points", inThreeDimensions(points, dimension), 3)]),
      ...element("Cells", [append("connectivity", connectivity), append("offsets", ends), append("types", types)]),
    ],
  }
}

/** The time means, by the names of their arrays. */
function meansOf({ averages }: Fields): [string, Field<unknown>][] {
  const { velocity, pressure, scalars } = averages ?? {}
  return Object.entries({ velocity, pressure, ...scalars }).flatMap(([name, it]) => (it ? [[`mean ${name}`, it]] : []))
}

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength)

const fileTag = (type: string): string =>
  `<VTKFile type="${type}" version="1.0" byte_order="${endianness() === "LE" ? "Little" : "Big"}Endian" header_type="UInt64">`

/** The text of a `.pvtr`. It declares the arrays of the pieces, which `declared` has as a piece does. */
function joining(whole: readonly Float64Array[], declared: readonly string[], pieces: readonly string[]): string {
  const parallel = declared.map((line) =>
    line.replace(/<(\/?)/, "<$1P").replace(/ NumberOfTuples="\d+" format=.*(?=\/>)/, ""),
  )
  const grid = element("PRectilinearGrid", [...parallel, ...pieces], ` WholeExtent="${extentOf(whole)}" GhostLevel="0"`)
  return [`<?xml version="1.0"?>`, fileTag("PRectilinearGrid"), ...grid, "</VTKFile>\n"].join("\n")
}

/**
 * Writes fields as a binary VTK file: `stem` with `.vtr` for a grid or `.vtu` for a mesh. Ranks that share a grid must
 * all call it. Gives the paths that this rank has written; the first rank's first is the one to open.
 * Throws an `OutputError` if it cannot.
 */
export function writeVtk(stem: string, fields: Fields, ranks: Ranks = oneRank): string[] {
  const { time, geometry, velocity, pressure, fraction, scalars } = fields
  const appended: Uint8Array[] = []
  const append: Append = (name, values, components = 1) => {
    const offset = appended.reduce((sum, bytes) => sum + bytes.length, 0)
    appended.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values))
    const shape = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`
    const type = typeNames[values.BYTES_PER_ELEMENT]
    return `<DataArray type="${type}" Name="${name}" ${shape} format="appended" offset="${offset}"/>`
  }

  const dataset = geometry.kind === "grid" ? gridDataset(geometry, append) : meshDataset(geometry, append)
  const numbers = Object.entries(
    fields.equations === "transport" ? scalars : { pressure, ...(fraction && { fraction }), ...scalars },
  )
  const derived = fields.equations === "transport" || "vorticity" in scalars ? [] : [fields.vorticity]
  const arrays = [
    append("velocity", inThreeDimensions(velocity.values, velocity.components), 3),
    ...numbers.map(([name, field]) => append(name, field.values)),
    ...derived.map(({ values, components }) => append("vorticity", values, components)),
    ...(fields.solid ? [append("obstacle distance", fields.solid.values)] : []),
    ...meansOf(fields).map(([name, { values, components }]) =>
      components > 1 ? append(name, inThreeDimensions(values, components), 3) : append(name, values),
    ),
  ]
  const data = element(dataset.location, arrays, ` Vectors="velocity" Scalars="${numbers[0][0]}"`)
  const piece = element("Piece", [...dataset.elements, ...data], dataset.pieceAttributes)
  const stamp = element("FieldData", [append("TimeValue", Float64Array.of(time))])
  const head = [
    `<?xml version="1.0"?>`,
    fileTag(dataset.type),
    ...element(dataset.type, [...stamp, ...piece], dataset.attributes),
    `<AppendedData encoding="raw">`,
    "_",
  ]
  const whole = geometry.kind === "grid" && geometry.whole
  const path = `${stem}${whole ? `-part-${ranks.rank}` : ""}.${dataset.extension}`
  writeAtomically(path, [head.join("\n"), ...appended, "\n</AppendedData>\n</VTKFile>\n"])
  if (!whole) return [path]
  const pieces = ranks.gather(`<Piece${dataset.pieceAttributes} Source="${basename(path)}"/>`)
  if (ranks.rank > 0) return [path]
  writeAtomically(`${stem}.pvtr`, [joining(whole.coordinates, [...data, ...dataset.elements], pieces)])
  return [`${stem}.pvtr`, path]
}
