/** The range of the pressure on 20² cells, and its largest second difference along y = ½. */
export function pressureFigures(at: (point: number[]) => number): [range: number, wiggle: number] {
  const nodes = Array.from({ length: 21 }, (_, k) => k / 20)
  const all = nodes.flatMap((x) => nodes.map((y) => at([x, y])))
  const line = nodes.map((x) => at([x, 0.5]))
  const bends = line.slice(2).map((p, k) => Math.abs(p - 2 * line[k + 1] + line[k]))
  return [Math.max(...all) - Math.min(...all), Math.max(...bends)]
}

/** The least u on x = ½, at the nodes of 20² cells. */
export const backflowOf = (at: (point: number[]) => number[]): number =>
  Math.min(...Array.from({ length: 21 }, (_, k) => at([0.5, k / 20])[0]))
