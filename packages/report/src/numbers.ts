// Numbers as pictures and pages show them.

/** A number with a proper minus sign. */
export const withMinus = (text: string): string => text.replaceAll("-", "−")

/** A number to a few significant digits, with an exponent if it is very large or small. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5)
  return withMinus(isPlain ? String(rounded) : rounded.toExponential().replace("+", ""))
}
