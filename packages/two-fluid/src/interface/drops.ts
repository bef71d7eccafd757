// Finds the small connected pieces of one fluid. Each rank finds those among its own cells, and all then join the ones
// that meet across a cut or a periodic end.

import type { Ranks } from "@leray/core"
import type { Cells } from "../cells.ts"

/** Connected cells that hold some of a fluid. */
interface Piece {
  volume: number
  count: number
  /** The sides that it touches: two bits for each axis. */
  sides: number
  /** Where it goes on beyond the rank's cells: its own cell and the next, by their numbers in the domain. */
  readonly links: [own: number, next: number][]
}

/** The diameter of a circle or a sphere. */
export function diameterOf(dimension: number, volume: number): number {
  return dimension === 2 ? 2 * Math.sqrt(volume / Math.PI) : Math.cbrt((6 * volume) / Math.PI)
}

/** The pieces of this rank that are less than `limit` cells across. */
function ownPieces(limit: number, { grid, block, fraction }: Cells, inner: boolean): Piece[] {
  const { axes, dimension } = grid
  const [nx, ny, nz] = axes.map(({ cells }) => cells)
  const shareAt = (entry: number): number => (inner ? fraction[entry] : 1 - fraction[entry])
  const indexOf = (entry: number, axis: number): number => {
    const inLayer = axis + 1 < dimension ? (entry - block.corner) % block.strides[axis + 1] : entry - block.corner
    return axis < dimension ? Math.floor(inLayer / block.strides[axis]) : 0
  }
  const numberOf = (entry: number, along = 0, step = 0): number =>
    axes.reduceRight((number, { first, total }, axis) => {
      return number * total + ((total + first + indexOf(entry, axis) + (axis === along ? step : 0)) % total)
    }, 0)
  const seen = new Uint8Array(block.size)
  const queue = new Int32Array(nx * ny * nz)

  function flood(seed: number): Piece {
    const piece: Piece = { volume: 0, count: 0, sides: 0, links: [] }
    function take(entry: number): void {
      if (seen[entry] || !(shareAt(entry) > 0)) return
      seen[entry] = 1
      piece.volume += shareAt(entry)
      queue[piece.count++] = entry
    }
    function leave(entry: number, axis: number, step: -1 | 1): void {
      if (axes[axis][step < 0 ? "low" : "high"] !== "cells") piece.sides |= (step < 0 ? 1 : 2) << (2 * axis)
      else if (shareAt(entry + step * block.strides[axis]) > 0 && diameterOf(dimension, piece.volume) < limit) {
        piece.links.push([numberOf(entry), numberOf(entry, axis, step)])
      }
    }
    take(seed)
    for (let next = 0; next < piece.count; next++) {
      for (let axis = 0, entry = queue[next]; axis < dimension; axis++) {
        const index = indexOf(entry, axis)
        if (index > 0) take(entry - block.strides[axis])
        else leave(entry, axis, -1)
        if (index < axes[axis].cells - 1) take(entry + block.strides[axis])
        else leave(entry, axis, 1)
      }
    }
    return piece
  }

  const pieces: Piece[] = []
  for (let row = 0; row < ny * nz; row++) {
    const start = block.corner + (row % ny) * block.strides[1] + Math.floor(row / ny) * block.strides[2]
    for (let entry = start; entry < start + nx; entry++) {
      if (!seen[entry] && shareAt(entry) > 0) pieces.push(flood(entry))
    }
  }
  return pieces.filter(({ volume }) => diameterOf(dimension, volume) < limit)
}

/**
 * The diameters, in cells, of the drops of one fluid that are below a limit. A drop counts with its mirror images in
 * the sides that it touches. What reaches from one side to the opposite one, or into every cell, is no drop.
 */
export function diametersBelow(limit: number, cells: Cells, inner: boolean, ranks: Ranks): number[] {
  const { axes, dimension } = cells.grid
  const all = axes.reduce((product, { total }) => product * total, 1)
  const left = new Set(ranks.gather(ownPieces(limit, cells, inner)).flat())
  const owners = new Map([...left].flatMap((piece) => piece.links.map(([own]) => [own, piece] as const)))
  const diameters: number[] = []
  // Loops over sets see what is added or deleted on the way.
  for (const first of left) {
    const joined = new Set([first])
    const drop = { volume: 0, count: 0, sides: 0 }
    for (const piece of joined) {
      left.delete(piece)
      drop.volume += piece.volume
      drop.count += piece.count
      drop.sides |= piece.sides
      for (const [, next] of piece.links) {
        // A cell without an owner belongs to a large piece.
        if (owners.has(next)) joined.add(owners.get(next)!)
        else drop.volume = Infinity
      }
    }
    const touched = axes.map((_, axis) => (drop.sides >> (2 * axis)) & 3).filter((sides) => sides > 0)
    if (drop.count < all && !touched.includes(3))
      diameters.push(diameterOf(dimension, drop.volume * 2 ** touched.length))
  }
  return diameters.filter((diameter) => diameter < limit)
}
