// The sections of MSH 4.0 and 4.1. They differ in the order of a block's header and in the width of tags.

import { elementsOfType, readCoordinates, readDimension, type Contents } from "./contents.ts"
import type { Cursor } from "./cursor.ts"

/** Reads a node's or an element's tag. */
export function readTag(cursor: Cursor, { version }: Contents): number {
  return version === "4.1" ? cursor.size() : cursor.int()
}

/** `$Entities` and `$PartitionedEntities`. */
export function readEntities(cursor: Cursor, { version, groupsOfEntities }: Contents): void {
  const partitioned = cursor.section === "PartitionedEntities"
  const readList = (things: string): number[] =>
    Array.from({ length: cursor.count(cursor.size(), things) }, () => cursor.int())
  if (partitioned) {
    cursor.size()
    cursor.skip(2 * cursor.count(cursor.size(), "ghost entities", 2), "int")
  }
  const counts = [0, 1, 2, 3].map(() => cursor.count(cursor.size(), "entities", 5))
  counts.forEach((count, dimension) => {
    for (let k = 0; k < count; k++) {
      const tag = cursor.int()
      const parentDimension = partitioned ? cursor.int() : dimension
      if (partitioned) {
        cursor.int()
        readList("partitions")
      }
      cursor.skip(dimension === 0 && version === "4.1" ? 3 : 6, "double")
      const groups = readList("physical groups")
      // The border between two partitions is given the groups of the entity that it cuts.
      groupsOfEntities.set(`${dimension} ${tag}`, parentDimension === dimension ? groups : [])
      if (dimension > 0) readList("bounding entities")
    }
  })
}

/** Calls `read` after each block's entity has been read. */
function forEachBlock(
  cursor: Cursor,
  { version }: Contents,
  things: string,
  read: (dimension: number, tag: number) => void,
): void {
  const blocks = cursor.count(cursor.size(), "blocks", 4)
  cursor.count(cursor.size(), things, 2)
  if (version === "4.1") cursor.skip(2, "size")
  for (let block = 0; block < blocks; block++) {
    if (version === "4.1") read(readDimension(cursor), cursor.int())
    else {
      const tag = cursor.int()
      read(readDimension(cursor), tag)
    }
  }
}

/** `$Nodes`. Version 4.1 lists a block's tags before its coordinates. */
export function readNodes4(cursor: Cursor, contents: Contents): void {
  const apart = contents.version === "4.1"
  forEachBlock(cursor, contents, "nodes", (dimension) => {
    const parameters = cursor.int() === 0 ? 0 : dimension
    const count = cursor.count(cursor.size(), "nodes", 4)
    for (let k = 0; apart && k < count; k++) contents.nodeTags.push(cursor.size())
    for (let k = 0; k < count; k++) {
      if (!apart) contents.nodeTags.push(cursor.int())
      readCoordinates(cursor, contents)
      cursor.skip(parameters, "double")
    }
  })
}

/** `$Elements`. */
export function readElements4(cursor: Cursor, contents: Contents): void {
  forEachBlock(cursor, contents, "elements", (_, entity) => {
    const { type, nodes, owners, positions } = elementsOfType(cursor, contents, cursor.int())
    for (let left = cursor.count(cursor.size(), "elements", 1 + type.nodes.length); left > 0; left--) {
      readTag(cursor, contents)
      positions.push(cursor.start)
      owners.push(entity)
      for (let k = 0; k < type.nodes.length; k++) nodes.push(readTag(cursor, contents))
    }
  })
}
