// Walks through the sections of an MSH file, after "MSH file format" in the Gmsh reference manual.

import { readDimension, type Contents } from "./contents.ts"
import { saveAgain, type Cursor } from "./cursor.ts"
import { readElements2, readNodes2 } from "./version-2.ts"
import { readElements4, readEntities, readNodes4, readTag } from "./version-4.ts"

type Reader = (cursor: Cursor, contents: Contents) => void

const supported = "Save it in version 4.1 or 2.2, as gmsh -format msh41 does."

function readFormat(cursor: Cursor, contents: Contents): void {
  cursor.binary = false
  const number = cursor.double()
  const version = number >= 2 && number < 3 ? "2" : number === 4 ? "4.0" : number === 4.1 ? "4.1" : undefined
  contents.version = version ?? cursor.fail(`MSH version ${number} is not supported. ${supported}`)
  const binary = cursor.int() !== 0
  const size = cursor.int()
  if (!binary) return
  if (size !== 8 && (size !== 4 || version === "2"))
    cursor.fail(`A data size of ${size} is not supported. ${saveAgain}`)
  cursor.line()
  // The number 1 follows, and shows the order of the bytes.
  cursor.layout = { size, littleEndian: cursor.bytes[cursor.at] === 1 }
  cursor.binary = true
  if (cursor.int() !== 1) cursor.fail(`The file claims to be binary, but is not. ${saveAgain}`)
}

function readNames(cursor: Cursor, { groupNames }: Contents): void {
  cursor.binary = false
  for (let left = cursor.count(cursor.int(), "names", 3); left > 0; left--) {
    const key = `${readDimension(cursor)} ${cursor.int()}`
    const name = cursor.line().replace(/^"(.*)"$/s, "$1")
    if (name.trim() !== "") groupNames.set(key, name.trim())
  }
}

/** Reads past the affine map of a link, which its nodes tell as well, and gives the number of pairs. */
function countPairs(cursor: Cursor, { version }: Contents): number {
  if (version === "4.1") cursor.skip(cursor.count(cursor.size(), "numbers"), "double")
  else if (cursor.binary) {
    const count = cursor.size()
    if (count >= 0) return count
    cursor.skip(16, "double")
  } else if (cursor.skipSpace() && cursor.bytes[cursor.at] === "A".charCodeAt(0)) {
    cursor.word()
    cursor.skip(16, "double")
  }
  return cursor.size()
}

function readPeriodic(cursor: Cursor, contents: Contents): void {
  if (contents.version === "2") cursor.binary = false
  for (let left = cursor.count(readTag(cursor, contents), "links", 4); left > 0; left--) {
    const dimension = readDimension(cursor)
    const position = cursor.start
    cursor.skip(2, "int")
    const length = 2 * cursor.count(countPairs(cursor, contents), "pairs of nodes", 2)
    contents.links.push({ dimension, position, pairs: Array.from({ length }, () => readTag(cursor, contents)) })
  }
}

function readerOf(section: string, { version }: Contents): Reader | undefined {
  const own: [string, Reader][] =
    version === "2"
      ? [
          ["Nodes", readNodes2],
          ["ParametricNodes", readNodes2],
          ["Elements", readElements2],
        ]
      : [
          ["Nodes", readNodes4],
          ["Elements", readElements4],
          ["Entities", readEntities],
          ["PartitionedEntities", readEntities],
        ]
  return new Map([...own, ["PhysicalNames", readNames], ["Periodic", readPeriodic]]).get(section)
}

/** Moves to the end mark of a section whose contents are of no interest. */
function skipSection(cursor: Cursor): void {
  const { bytes } = cursor
  const mark = Array.from(`$End${cursor.section}`, (letter) => letter.charCodeAt(0))
  const isMark = (at: number): boolean =>
    mark.every((byte, k) => bytes[at + k] === byte) && !(bytes[at + mark.length] > 32)
  let at = bytes.indexOf(mark[0], cursor.at)
  while (at >= 0 && !isMark(at)) at = bytes.indexOf(mark[0], at + 1)
  cursor.at = at >= 0 ? at : cursor.truncated()
}

/** Reads a whole file. As in Gmsh, lines between sections are passed over. */
export function readSections(cursor: Cursor): Contents {
  const contents: Contents = {
    version: "4.1",
    nodeTags: [],
    nodePositions: [],
    coordinates: [],
    elements: new Map(),
    groupNames: new Map(),
    groupsOfEntities: new Map(),
    links: [],
  }
  let known = false
  while (cursor.skipSpace()) {
    const word = cursor.word()
    const rest = cursor.line()
    if (!word.startsWith("$") || (!known && rest !== "")) continue
    cursor.section = word.slice(1).replace(/[^!-~]/g, "?")
    if (word === "$NOD") cursor.fail(`MSH version 1 is not supported. ${supported}`)
    cursor.binary = cursor.layout !== undefined
    const read = word === "$MeshFormat" ? readFormat : known ? readerOf(cursor.section, contents) : undefined
    known ||= word === "$MeshFormat"
    if (read) read(cursor, contents)
    else skipSection(cursor)
    if (cursor.word() !== `$End${cursor.section}`) cursor.unexpected(`$End${cursor.section}`)
  }
  if (known) return contents
  const what = cursor.bytes.length === 0 ? "The file is empty." : "This is not a Gmsh mesh: it has no $MeshFormat."
  return cursor.fail(`${what} Make one from a geometry with gmsh -2 NAME.geo, or -3 in 3D.`, 0)
}
