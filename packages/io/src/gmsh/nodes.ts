import type { Contents } from "./contents.ts"
import { saveAgain, type Cursor } from "./cursor.ts"

/** Gives the index of the node with a tag, or −1. */
export type NodeIndex = (tag: number) => number

/** Tags may have gaps and any order. A node may be listed twice, as in merged partitions, but only at one place. */
export function indexNodes(cursor: Cursor, { nodeTags, nodePositions, coordinates }: Contents): NodeIndex {
  const dense = new Int32Array(4 * nodeTags.length + 1).fill(-1)
  const sparse = new Map<number, number>()
  const isDense = (tag: number): boolean => tag >= 0 && tag < dense.length
  const indexOf: NodeIndex = (tag) => (isDense(tag) ? dense[tag] : (sparse.get(tag) ?? -1))
  nodeTags.forEach((tag, node) => {
    const known = indexOf(tag)
    if (known < 0 && isDense(tag)) dense[tag] = node
    else if (known < 0) sparse.set(tag, node)
    else if ([0, 1, 2].some((axis) => coordinates[3 * known + axis] !== coordinates[3 * node + axis])) {
      cursor.fail(`There is a node ${tag} already, at another place. ${saveAgain}`, nodePositions[node])
    }
  })
  return indexOf
}

/** A point, short enough for a message. */
export function showPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (x) => Number(x.toPrecision(6))).join(", ")})`
}
