import type { Point } from "./region.ts"

/** The segments on which a quantity is zero, by marching squares. `levels[j][i]` is its value at `xs[i]` and `ys[j]`. */
export function zeroLines(
  xs: readonly number[],
  ys: readonly number[],
  levels: readonly ArrayLike<number>[],
): Point[][] {
  const segments: Point[][] = []
  const corners = [0, 1, 3, 2]
  for (let j = 0; j + 1 < ys.length; j++) {
    for (let i = 0; i + 1 < xs.length; i++) {
      const levelAt = (corner: number): number => levels[j + (corner >> 1)][i + (corner & 1)]
      const crossings: Point[] = []
      for (let k = 0; k < 4; k++) {
        const [from, to] = [corners[k], corners[(k + 1) % 4]]
        if (levelAt(from) > 0 === levelAt(to) > 0) continue
        const share = levelAt(from) / (levelAt(from) - levelAt(to))
        const between = (start: number, end: number): number => start + share * (end - start)
        crossings.push([between(xs[i + (from & 1)], xs[i + (to & 1)]), between(ys[j + (from >> 1)], ys[j + (to >> 1)])])
      }
      for (let k = 0; k < crossings.length; k += 2) segments.push(crossings.slice(k, k + 2))
    }
  }
  return segments
}
