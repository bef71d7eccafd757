/** The median of a stream. */
export interface Median {
  add(value: number): void
  value(): number
}

/** Takes the median from an evenly thinned sample of bounded size. */
export function makeMedian(): Median {
  let sample: number[] = []
  let stride = 1
  let seen = 0
  return {
    add(value) {
      if (seen++ % stride === 0) sample.push(value)
      if (sample.length < 2048) return
      sample = sample.filter((_, index) => index % 2 === 0)
      stride *= 2
    },
    value: () => sample.toSorted((a, b) => a - b)[sample.length >> 1] ?? 0,
  }
}
