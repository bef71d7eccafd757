// The sections of MSH 2. A binary file has its counts as text.

import { elementsOfType, readCoordinates, readDimension, type Contents, type Elements } from "./contents.ts"
import type { Cursor } from "./cursor.ts"

function readCount(cursor: Cursor, things: string, numbers: number): number {
  cursor.binary = false
  const count = cursor.count(cursor.int(), things, numbers)
  cursor.binary = cursor.layout !== undefined
  if (cursor.binary) cursor.line()
  return count
}

/** `$Nodes` and `$ParametricNodes`. */
export function readNodes2(cursor: Cursor, contents: Contents): void {
  const parametric = cursor.section === "ParametricNodes"
  for (let left = readCount(cursor, "nodes", 4); left > 0; left--) {
    contents.nodeTags.push(cursor.int())
    readCoordinates(cursor, contents)
    if (!parametric) continue
    const dimension = readDimension(cursor)
    cursor.int()
    cursor.skip(dimension % 3, "double")
  }
}

/** `$Elements`. An element that is in several groups is listed once for each. */
export function readElements2(cursor: Cursor, contents: Contents): void {
  function readRest(list: Elements, tags: number): void {
    list.positions.push(cursor.start)
    list.owners.push(tags > 0 ? cursor.int() : 0)
    cursor.skip(tags - 1, "int")
    for (let k = 0; k < list.type.nodes.length; k++) list.nodes.push(cursor.int())
  }

  for (let left = readCount(cursor, "elements", 4); left > 0;) {
    if (!cursor.binary) cursor.int()
    const list = elementsOfType(cursor, contents, cursor.int())
    const run = cursor.binary ? cursor.count(cursor.int(), "elements", 2) : 1
    const tags = cursor.count(cursor.int(), "tags")
    for (let k = 0; k < run; k++, left--) {
      if (cursor.binary) cursor.int()
      readRest(list, tags)
    }
  }
}
