// How ranks share a box. x is never cut, so that rows stay long and the first transform needs no message.

import { InputError, type AxisParts, type Box, type Ranks, type SpaceSize } from "@leray/core"
import { evenCuts } from "@leray/kernels"

/** The deepest ghost layers must come from the next rank alone. */
const leastCells = 4

/** Slabs need one transposition where pencils need two, so they are kept while they are this thick. */
const leastSlab = 8

/** The numbers of parts along y and z, with the fewest cells on cuts. */
function partCounts(cells: readonly number[], count: number): number[] {
  const [, ny, nz = 0] = cells
  if (nz >= leastSlab * count) return [1, count]
  const fits = (total: number, parts: number): boolean => parts === 1 || total >= leastCells * parts
  const choices = Array.from({ length: count }, (_, k) => [k + 1, count / (k + 1)])
    .filter(([y, z]) => Number.isInteger(z) && fits(ny, y) && fits(nz, z))
    .sort(([y, z], [otherY, otherZ]) => (y - otherY) * nz + (z - otherZ) * ny)
  if (choices.length > 0) return choices[0]
  const axes = cells.length === 2 ? "y" : "y and z"
  const message =
    `A grid of ${cells.join(" × ")} cells cannot be shared by ${count} ranks: it is cut along ${axes}, ` +
    `and each part needs ${leastCells} cells there. Use fewer ranks, or more cells.`
  throw new InputError({ message })
}

/** How the cells of each axis are shared. An axis that is whole on every rank has no parts. */
export function partition(cells: readonly number[], { rank, count }: Ranks): (AxisParts | undefined)[] {
  const [alongY, alongZ] = partCounts(cells, count)
  const [y, z] = [rank % alongY, Math.floor(rank / alongY)]

  function parts(total: number, number: number, own: number, rankOf: (part: number) => number): AxisParts | undefined {
    if (number === 1) return undefined
    return { cuts: evenCuts(total, number), own, ranks: Array.from({ length: number }, (_, part) => rankOf(part)) }
  }

  return [
    undefined,
    parts(cells[1], alongY, y, (part) => part + alongY * z),
    parts(cells[2], alongZ, z, (part) => y + alongY * part),
  ]
}

/** The size of the velocity on the rank that has the most cells. Each component has a layer of ghosts all round. */
export function largestPart({ cells, dimension }: Box, ranks: number): SpaceSize {
  const parts = [1, ...partCounts(cells, ranks)]
  const own = cells.map((total, axis) => Math.ceil(total / parts[axis]))
  const sizeWith = (ghosts: number): number => own.reduce((product, count) => product * (count + ghosts), dimension)
  return { unknowns: sizeWith(0), entries: sizeWith(2) }
}
