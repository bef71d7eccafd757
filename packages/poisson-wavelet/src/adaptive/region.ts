import type { Window } from "../basis/filters.ts"

/** An array with room for `length` entries: the given one, or a longer copy. Room is never given back. */
export function withRoom<Entries extends Int32Array | Float64Array>(array: Entries, length: number): Entries {
  if (array.length >= length) return array
  const longer = new (array.constructor as new (length: number) => Entries)(Math.ceil(1.5 * length))
  longer.set(array)
  return longer
}

/**
 * Some points of a periodic grid, as runs along its rows. Values at those points lie in an array without gaps, in the
 * order of the points. Add runs in any order, and `seal` the region before reading it.
 */
export class Region {
  readonly nx: number
  readonly ny: number
  /** The number of points. */
  size = 0
  /** What `gather` adds to and `scatter` multiplies by. As an argument or a result it would be boxed in each call. */
  factor = NaN
  private runs = 0
  /** By run: the index x + nx y of its first point, the index after its last, and the place of its first value. */
  private starts = new Int32Array()
  private ends = new Int32Array()
  private places = new Int32Array()

  /** Both counts are powers of two. */
  constructor({ nx, ny }: { readonly nx: number; readonly ny: number }) {
    this.nx = nx
    this.ny = ny
  }

  clear(): this {
    this.runs = 0
    this.size = 0
    return this
  }

  /** Adds `length` points from (x, y) on. Coordinates wrap. */
  add(x: number, y: number, length: number): void {
    const { nx } = this
    const row = nx * (y & (this.ny - 1))
    const first = length >= nx ? 0 : x & (nx - 1)
    const end = first + Math.min(length, nx)
    if (end > nx) this.push(row, row + end - nx)
    this.push(row + first, row + Math.min(end, nx))
  }

  private push(start: number, end: number): void {
    if (this.runs === this.starts.length) {
      this.starts = withRoom(this.starts, this.runs + 8)
      this.ends = withRoom(this.ends, this.runs + 8)
    }
    this.starts[this.runs] = start
    this.ends[this.runs++] = end
  }

  /** Merges the runs. Their union has a gap wherever the k-th end comes before the (k + 1)-th start. */
  seal(): this {
    const starts = this.starts.subarray(0, this.runs).sort()
    const ends = this.ends.subarray(0, this.runs).sort()
    let runs = 0
    for (let k = 0; k < starts.length; k++) {
      const end = ends[k]
      const joins = runs > 0 && starts[k] <= ends[runs - 1] - Number(ends[runs - 1] % this.nx === 0)
      if (!joins) starts[runs++] = starts[k]
      ends[runs - 1] = end
    }
    this.runs = runs
    this.places = withRoom(this.places, runs)
    this.size = 0
    for (let run = 0; run < runs; run++) {
      this.places[run] = this.size
      this.size += ends[run] - starts[run]
    }
    return this
  }

  /** Visits the runs in order, each with the place of its first value. */
  forEachRun(visit: (x: number, y: number, length: number, place: number) => void): void {
    const { starts, ends, places, nx } = this
    for (let run = 0; run < this.runs; run++) {
      visit(starts[run] & (nx - 1), (starts[run] / nx) | 0, ends[run] - starts[run], places[run])
    }
  }

  /** Visits the points in order, each with the place of its value. */
  forEachPoint(visit: (x: number, y: number, place: number) => void): void {
    this.forEachRun((x, y, length, place) => {
      for (let i = 0; i < length; i++) visit(x + i, y, place + i)
    })
  }

  /** The first run that ends after an index. */
  private search(index: number): number {
    const { ends } = this
    let low = 0
    let high = this.runs
    while (low < high) {
      const middle = (low + high) >> 1
      if (ends[middle] > index) high = middle
      else low = middle + 1
    }
    return low
  }

  /** The place of a point's value, or −1 if the region lacks it. Coordinates wrap. */
  placeOf(x: number, y: number): number {
    const index = (x & (this.nx - 1)) + this.nx * (y & (this.ny - 1))
    const run = this.search(index)
    return run < this.runs && this.starts[run] <= index ? this.places[run] + index - this.starts[run] : -1
  }

  /** factor += Σ values(x + i, y) taps[from + i] for i < length. The region must hold all those points. */
  gather(values: Float64Array, x: number, y: number, taps: Float64Array, from: number, length: number): void {
    // Two sums let the processor overlap the additions. The second turn takes what has wrapped.
    let even = 0
    let odd = 0
    for (let done = 0; done < length;) {
      const count = Math.min(length - done, this.nx - ((x + done) & (this.nx - 1)))
      const place = this.placeOf(x + done, y)
      const tap = from + done
      for (let i = 1; i < count; i += 2) {
        even += values[place + i - 1] * taps[tap + i - 1]
        odd += values[place + i] * taps[tap + i]
      }
      if (count & 1) even += values[place + count - 1] * taps[tap + count - 1]
      done += count
    }
    this.factor += even + odd
  }

  /** values(x + i, y) += factor taps[from + i] for i < length, at those of the points that the region holds. */
  scatter(values: Float64Array, x: number, y: number, taps: Float64Array, from: number, length: number): void {
    const { nx, starts, ends, places, factor } = this
    const row = nx * (y & (this.ny - 1))
    // The second turn takes what has wrapped to the start of the row.
    for (let first = row + (x & (nx - 1)); first + length > row; first -= nx) {
      const low = Math.max(first, row)
      const high = Math.min(first + length, row + nx)
      for (let run = this.search(low); run < this.runs && starts[run] < high; run++) {
        const start = Math.max(low, starts[run])
        const count = Math.min(high, ends[run]) - start
        const place = places[run] + start - starts[run]
        const tap = from + start - first
        for (let i = 0; i < count; i++) values[place + i] += factor * taps[tap + i]
      }
    }
  }

  /** Adds the points of another region, each widened by a window along x. */
  addWidened(source: Region, { from, length }: Window): this {
    source.forEachRun((x, y, count) => this.add(x + from, y, count + length - 1))
    return this
  }

  /** Adds the points of another region, each heightened by a window along y. */
  addHeightened(source: Region, { from, length }: Window): this {
    source.forEachRun((x, y, count) => {
      for (let j = 0; j < length; j++) this.add(x, y + from + j, count)
    })
    return this
  }
}
