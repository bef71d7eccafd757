/**
 * Reads one word of each cache line, in order, as WebAssembly has no prefetch. Memory delivers them far faster so
 * than in the order of a transform or a sweep. The sum goes to `sink`, so that the reads are not optimized away.
 */
export function prefetch(first: usize, bytes: usize, lines: i32, gap: usize, sink: usize): void {
  let sum = 0
  for (let line = 0; line < lines; line++) {
    const start = first + <usize>line * gap
    for (let at = start; at < start + bytes; at += 64) sum += load<i32>(at)
  }
  store<i32>(sink, sum)
}
