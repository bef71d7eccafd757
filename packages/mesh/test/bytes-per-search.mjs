// Prints the bytes that one search takes from the heap, in the mesh that stdin holds. It has a process of its own,
// because what the compiler makes of the search depends on all that has run before.

import { readFileSync } from "node:fs"
import { deserialize } from "node:v8"
import { finder } from "@leray/mesh"

const { mesh, points } = deserialize(readFileSync(0))
const search = finder(mesh)
const rounds = Array.from({ length: 30 }, () => {
  globalThis.gc()
  const before = process.memoryUsage().heapUsed
  for (let k = 0; k < points.length; k++) search.findNearest(points[k])
  return process.memoryUsage().heapUsed - before
})
// The first rounds are interpreted. Reading the statistics takes some memory too.
console.log(rounds.slice(-9).sort((a, b) => a - b)[4] / points.length)
