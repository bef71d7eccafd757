// Small loops of the projector. Arguments are byte addresses; strides are in doubles.

/** to[k] = to[k − 1] + weight × from[k], for k from 1 to below `count`, with to[0] = 0. */
export function runningSum(from: usize, weight: f64, to: usize, count: i32): void {
  let sum = 0.0
  store<f64>(to, 0)
  for (let at: usize = 8; at < (<usize>count) << 3; at += 8) {
    sum += weight * load<f64>(from + at)
    store<f64>(to + at, sum)
  }
}

/** Down a column: to = beside + sign × weights ∘ from. The weights are contiguous. */
export function stepAside(
  beside: usize,
  sign: f64,
  weights: usize,
  from: usize,
  to: usize,
  rows: i32,
  stride: i32,
): void {
  for (let row: usize = 0; row < <usize>rows; row++) {
    const at = 8 * row * <usize>stride
    store<f64>(to + at, load<f64>(beside + at) + sign * load<f64>(weights + 8 * row) * load<f64>(from + at))
  }
}

/** Copies the listed entries of `from` to `packed`, and tells whether that has changed any. */
export function gatherChanges(entries: usize, count: i32, from: usize, packed: usize): bool {
  let changed = false
  for (let k: usize = 0; k < <usize>count; k++) {
    const value = load<f64>(from + 8 * <usize>load<u32>(entries + 4 * k))
    if (value !== load<f64>(packed + 8 * k)) changed = true
    store<f64>(packed + 8 * k, value)
  }
  return changed
}

/** Copies the listed entries of `from` to the same places of `to`. */
export function copyEntries(entries: usize, count: i32, from: usize, to: usize): void {
  for (let k: usize = 0; k < <usize>count; k++) {
    const at = 8 * <usize>load<u32>(entries + 4 * k)
    store<f64>(to + at, load<f64>(from + at))
  }
}

/** Gives Σ xᵢ yⱼ aᵢⱼ over a patch of `width` × `height` entries, and adds `amount` xᵢ yⱼ to them. */
export function touchPatch(x: usize, width: i32, y: usize, height: i32, amount: f64, patch: usize, stride: i32): f64 {
  let sum = 0.0
  for (let j: usize = 0; j < <usize>height; j++) {
    for (let i: usize = 0; i < <usize>width; i++) {
      const at = patch + 8 * (i + j * <usize>stride)
      const weight = load<f64>(x + 8 * i) * load<f64>(y + 8 * j)
      sum += weight * load<f64>(at)
      store<f64>(at, load<f64>(at) + amount * weight)
    }
  }
  return sum
}
