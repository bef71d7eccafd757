// Addressing that the sparse kernels share. A row of `width` doubles is held as a pair and a single: width 1 uses
// the single, width 2 the pair, width 3 both. Callers pass a constant width, so the unused half is compiled away.

/** Entry `at` of an array of 32-bit integers that are not negative. */
// @inline
export function index(array: usize, at: usize): usize {
  return <usize>load<u32>(array + (at << 2))
}

// @inline
export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** The doubles at two addresses, as a pair. */
// @inline
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1)
}

/** The address of the row whose number is stored at `at`. */
// @inline
export function rowAt(x: usize, at: usize, width: usize): usize {
  return x + <usize>load<u32>(at) * (width << 3)
}

/** The offset of the single within a row. */
// @inline
export function single(width: usize): usize {
  return (width - 1) << 3
}
