// The figures of Tables I and II of Bejanov, Guermond and Minev 2005, rounded to four digits, and how they are printed.

/** The steps of both tables. */
export const steps = [0.05, 0.025, 0.0125, 0.00625, 0.003125, 0.0015625]

/** By the cells along a side, and then by the step: the errors of the paper's own scheme in ℓ²(L²) and ℓ²(H¹). */
export const tableOne: Record<number, { l2: number[]; h1: number[] }> = {
  8: {
    l2: [1.005e-2, 5.346e-3, 4.819e-3, 4.753e-3, 4.736e-3, 4.728e-3],
    h1: [0.1856, 0.1637, 0.162, 0.1619, 0.1619, 0.1618],
  },
  16: {
    l2: [8.882e-3, 2.647e-3, 1.417e-3, 1.261e-3, 1.234e-3, 1.226e-3],
    h1: [0.1218, 0.08576, 0.08241, 0.08375, 0.08423, 0.08431],
  },
  32: {
    l2: [8.847e-3, 2.365e-3, 7.84e-4, 4.083e-4, 3.322e-4, 3.2e-4],
    h1: [0.1061, 0.05003, 0.04098, 0.04035, 0.04151, 0.04266],
  },
}

/** Likewise, in ℓ²(L²). */
export const tableTwo: Record<number, number[]> = {
  8: [1.071e-2, 5.236e-3, 4.617e-3, 4.477e-3, 4.33e-3, 3.682e-3],
  16: [1.002e-2, 2.801e-3, 1.296e-3, 1.178e-3, 1.417e-3, 1.641e-3],
  32: [1.015e-2, 2.643e-3, 8.22e-4, 3.887e-4, 3.177e-4, 5.049e-4],
  64: [1.028e-2, 2.652e-3, 7.832e-4, 2.989e-4, 1.498e-4, 1.043e-4],
  128: [1.034e-2, 2.665e-3, 7.826e-4, 2.903e-4, 1.325e-4, 6.791e-5],
}

/** The grids of a table, up to the number on the command line. */
export function chosenCells(table: object): number[] {
  const all = Object.keys(table).map(Number)
  const chosen = all.filter((cells) => cells <= Number(process.argv[2] ?? Infinity))
  if (chosen.length > 0) return chosen
  console.error(`The argument is the most cells along a side: ${all.join(", ")}. Leave it out for the whole table.`)
  return process.exit(2)
}

/** Prints one row in columns. */
export function printRow(...entries: (string | number)[]): void {
  const texts = entries.map((entry) => (typeof entry === "string" ? entry : entry.toExponential(3)))
  console.log(texts.reduce((line, text, k) => line.padEnd(11 * k) + text))
}
