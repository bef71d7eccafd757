/** Prints a line of a table. */
export function printRow(name: string, ...columns: readonly string[]): void {
  console.log(name.padEnd(34) + columns.map((column) => column.padStart(14)).join(""))
}

/** The middle value. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/** The median seconds of each action. They take turns, so that a change in the machine's speed meets them all. */
export function timeInTurns(rounds: number, actions: readonly (() => unknown)[]): number[] {
  const seconds = actions.map((): number[] => [])
  for (let round = 0; round < rounds; round++) {
    for (const [k, action] of actions.entries()) {
      const start = performance.now()
      action()
      seconds[k].push((performance.now() - start) / 1000)
    }
  }
  return seconds.map(median)
}
