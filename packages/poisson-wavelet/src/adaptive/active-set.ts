import { keyOf, levelOf, type Grid } from "../basis/grid.ts"
import { Region, withRoom } from "./region.ts"

/** The wavelets Λ_d that are in use. Their coefficients lie in one array, level after level, the mean first. */
export class ActiveSet {
  readonly grid: Grid
  /** By level: the centres of its wavelets, on its own grid. */
  readonly levels: readonly Region[]
  /** By level: the place of its first coefficient. */
  readonly firsts: number[] = []
  /** The keys, in the order of the coefficients. */
  keys = new Int32Array()
  /** The finest level that has a wavelet. */
  top = 0
  private room = new Int32Array()

  constructor(grid: Grid) {
    this.grid = grid
    this.levels = grid.levels.map((level) => new Region(level))
  }

  /** Leaves only the mean. Add wavelets, and then `seal` the set. */
  clear(): this {
    for (const level of this.levels) level.clear()
    this.levels[0].add(0, 0, 1)
    return this
  }

  add(key: number): void {
    const j = levelOf(this.grid, key)
    const { shift } = this.grid.levels[j]
    this.levels[j].add((key % this.grid.nx) >> shift, (key / this.grid.nx) >> shift, 1)
  }

  /** Adds the wavelet at a point of a level, if the level exists and has one there. Coordinates wrap. */
  private addAt(j: number, x: number, y: number): void {
    if (j < 1 || j >= this.levels.length) return
    const level = this.levels[j]
    if (((x & (level.nx - 1)) | (y & (level.ny - 1))) & 1) level.add(x, y, 1)
  }

  /**
   * Adds a wavelet and those to which a solution can move from it in a step (Fröhlich and Schneider 1997, §7): the
   * adjacent ones, the other types at its position, its parent, and all its children.
   */
  addWithNeighbours(key: number): void {
    const j = levelOf(this.grid, key)
    const { shift } = this.grid.levels[j]
    const x = (key % this.grid.nx) >> shift
    const y = (key / this.grid.nx) >> shift
    const rows = this.grid.ny === 1 ? 0 : 2
    for (let dy = -rows; dy <= rows; dy += 2) for (let dx = -2; dx <= 2; dx += 2) this.addAt(j, x + dx, y + dy)
    if (rows > 0) for (let type = 1; type < 4; type++) this.addAt(j, (x & ~1) + (type & 1), (y & ~1) + (type >> 1))
    this.addAt(j - 1, 2 * (x >> 2) + (x & 1), 2 * (y >> 2) + (y & 1))
    for (let dy = 0; dy <= rows; dy += 2) {
      for (let dx = 0; dx <= 2; dx += 2) this.addAt(j + 1, 4 * (x >> 1) + dx + (x & 1), 4 * (y >> 1) + dy + (y & 1))
    }
  }

  /** Adds every wavelet of the levels up to this one. */
  addLevels(finest: number): void {
    this.grid.levels.slice(0, finest + 1).forEach(({ nx, ny }, j) => {
      for (let y = 0; y < ny; y++) for (let x = 0; x < nx; x++) this.addAt(j, x, y)
    })
  }

  has(key: number): boolean {
    const j = levelOf(this.grid, key)
    const { shift } = this.grid.levels[j]
    return this.levels[j].placeOf((key % this.grid.nx) >> shift, (key / this.grid.nx) >> shift) >= 0
  }

  seal(): this {
    const { grid, firsts } = this
    let count = 0
    this.levels.forEach((level, j) => {
      firsts[j] = count
      count += level.seal().size
      if (level.size > 0) this.top = j
    })
    this.room = withRoom(this.room, count)
    const keys = (this.keys = this.room.subarray(0, count))
    this.levels.forEach((level, j) => {
      level.forEachPoint((x, y, place) => (keys[firsts[j] + place] = keyOf(grid, grid.levels[j], x, y)))
    })
    return this
  }
}
