/** Rows as lines, with their columns aligned. */
export function table(rows: readonly (readonly string[])[], indent = "  "): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widthOf(column))).join("  ")).trimEnd())
}

/** Blocks of lines, with an empty line between them. */
export function paragraphs(...blocks: readonly (readonly string[])[]): string {
  const filled = blocks.filter((lines) => lines.length > 0)
  return filled.map((lines) => lines.join("\n")).join("\n\n")
}

/** A number to a few significant digits, with an exponent if it is very large or small. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6)
  return plain ? String(rounded) : rounded.toExponential()
}

/** A span of wall-clock time, in the units that suit it. */
export function duration(seconds: number): string {
  if (seconds < 0.9995) return `${brief(1000 * seconds, 3)} ms`
  if (seconds < 59.5) return `${brief(seconds, 2)} s`
  const whole = Math.round(seconds)
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`
}

/** A sentence as indented lines of at most 100 characters, where its words allow. */
export function wrap(sentence: string, indent = ""): string[] {
  const lines: string[] = []
  for (const word of sentence.split(" ")) {
    const fits = lines.length > 0 && lines.at(-1)!.length + word.length < 100
    lines.push(fits ? `${lines.pop()} ${word}` : indent + word)
  }
  return lines
}

/** A count with commas between its thousands. `toLocaleString` would first load the locale's tables. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",")
