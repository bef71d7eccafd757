// Copies between C and a vector of the pressure's layout.

import { bandEnd, bandStart, countOf, dimensionOf, firstCell, firstFace, fractionOf } from "./shared/cells"

/** Copies C out, with one layer of ghosts. So its range counts from plane −1. */
export function copyFraction(grid: usize, out: usize, from: i32, to: i32): void {
  const margin = dimensionOf(grid) - 2
  for (let plane = from - 1; plane < to - 1; plane++) {
    for (let row = -margin; row < countOf(grid, 1, false) + margin; row++) {
      const source = fractionOf(grid) + firstCell(grid, row, plane)
      memory.copy(out + firstFace(grid, row, plane) - 8, source - 8, 8 * (countOf(grid, 0, false) + 2))
    }
  }
}

/** Copies C out in the cells near the interface. */
export function copyBand(grid: usize, out: usize, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      store<u64>(out + load<u32>(entry, 4), load<u64>(fractionOf(grid) + load<u32>(entry)))
    }
  }
}

/** Copies C in, without the ghosts. */
export function loadFraction(grid: usize, source: usize, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(grid, 1, false); row++) {
      const out = fractionOf(grid) + firstCell(grid, row, plane)
      memory.copy(out, source + firstFace(grid, row, plane), 8 * countOf(grid, 0, false))
    }
  }
}
