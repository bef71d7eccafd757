// Copies between the layers of a padded block. Addresses and strides are in bytes.

/** Copies the rows `from` up to `to` of a layer. Each has `count` entries of 4 or 8 bytes, `step` apart. */
// prettier-ignore
export function copyLayer(
  target: usize, source: usize, bytes: usize, count: i32, step: usize, rowStride: usize, from: i32, to: i32,
): void {
  for (let row = from; row < to; row++) {
    let at = <usize>row * rowStride
    const end = at + <usize>count * step
    if (step === bytes) for (; at + 16 <= end; at += 16) v128.store(target + at, v128.load(source + at))
    if (bytes === 8) for (; at < end; at += step) store<u64>(target + at, load<u64>(source + at))
    else for (; at < end; at += step) store<u32>(target + at, load<u32>(source + at))
  }
}
