// STL files, text or binary. Their normals are ignored, since many programs write none or wrong ones.

import { InputError } from "@leray/core"

/** A binary file has a header of 80 bytes, a count, and for each triangle 12 floats and two spare bytes. */
const headerBytes = 84
const triangleBytes = 50

function refuse(name: string, reason: string): never {
  throw new InputError({ message: `Shape.stl: ${name} ${reason}` })
}

function parseBinary(view: DataView, count: number): Float64Array {
  const offsetOf = (k: number): number => headerBytes + triangleBytes * Math.floor(k / 9) + 12 + 4 * (k % 9)
  return Float64Array.from({ length: 9 * count }, (_, k) => view.getFloat32(offsetOf(k), true))
}

/** The text of a file, unless it has bytes that no text has. */
function textOf(bytes: Uint8Array): string | undefined {
  const marks = bytes[0] * 256 + bytes[1]
  if (marks === 0xfffe || marks === 0xfeff)
    return new TextDecoder(marks === 0xfffe ? "utf-16le" : "utf-16be").decode(bytes)
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1
  return bytes.subarray(0, end).includes(0) ? undefined : new TextDecoder().decode(bytes.subarray(0, end))
}

/** Some programs write the decimal comma of their locale, and Fortran may write a D for the exponent. */
function numberOf(word: string): number {
  const plain = word.replace(",", ".").replace(/d/i, "e")
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN
}

function parseText(text: string, name: string): Float64Array {
  const corners: number[] = []
  const lineAt = (index: number): number => text.slice(0, index).split(/\r\n|\r|\n/).length
  // A solid's name runs to the end of its line, or to its first facet.
  const pattern = /\b(?:end)?solid\b.*?(?=\bfacet\s+normal\b|$)|\b(end\s*loop)\b|\bvertex\s+(\S+)\s+(\S+)\s+(\S+)/gim
  let inLoop = 0
  for (const { 0: all, 1: end, 2: x, 3: y, 4: z, index } of text.matchAll(pattern)) {
    if (end && inLoop !== 3) {
      refuse(name, `has a facet of ${inLoop} vertices, on line ${lineAt(index)}. Export it with triangles alone.`)
    }
    if (end) inLoop = 0
    if (x === undefined) continue
    const vertex = [x, y, z].map(numberOf)
    if (!vertex.every(Number.isFinite)) {
      refuse(name, `has "${all.replace(/\s+/g, " ")}" on line ${lineAt(index)}. A vertex needs three finite numbers.`)
    }
    corners.push(...vertex)
    inLoop++
  }
  if (inLoop > 0) refuse(name, "ends in the middle of a facet. Copy or export it again.")
  return Float64Array.from(corners)
}

function cornersOf(bytes: Uint8Array, name: string): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const count = bytes.length < headerBytes ? Infinity : view.getUint32(80, true)
  // The header of a binary file may start with "solid" too, so its length decides.
  if (count > 0 && bytes.length >= headerBytes + triangleBytes * count) return parseBinary(view, count)
  const text = textOf(bytes)
  if (text !== undefined) return parseText(text, name)
  const held = Math.max(0, (bytes.length - headerBytes) / triangleBytes)
  // Some programs leave the count at zero.
  if (count === 0 && Number.isInteger(held)) return parseBinary(view, held)
  const stated = count === Infinity ? "has no whole header" : `states ${count} triangles, and holds ${Math.floor(held)}`
  return refuse(name, `is cut short, or is no STL file: it ${stated}. Copy or export it again.`)
}

/** The triangles of a file: nine coordinates for each. Throws an `InputError` if it has none, or is damaged. */
export function parseStl(bytes: Uint8Array, name: string): Float64Array {
  const corners = cornersOf(bytes, name)
  if (corners.length === 0) refuse(name, "holds no triangles. Export the body as STL, text or binary.")
  const bad = corners.findIndex((value) => !Number.isFinite(value))
  if (bad >= 0) refuse(name, `has ${corners[bad]} in triangle ${Math.floor(bad / 9) + 1}. Export it again.`)
  return corners
}
