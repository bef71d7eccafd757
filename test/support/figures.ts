// Compares measured figures with published ones.

import { expect } from "vitest"

/** Expects every value to lie from `low` to `high`. */
export function expectBetween(values: readonly number[], low: number, high: number): void {
  expect(values.length).toBeGreaterThan(0)
  const outside = values.filter((value) => !(value >= low && value <= high))
  expect(outside, `of ${values.join(", ")}, those outside [${low}, ${high}]`).toEqual([])
}

/** Expects each value to match its figure, written as in "1.9e-4" or "2.10", to one unit of the figure's last digit. */
export function expectFigures(values: readonly number[], figures: string): void {
  const written = figures.split(", ")
  const misses = written.filter((figure, i) => {
    const [digits, exponent = "0"] = figure.split("e")
    const unit = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0))
    return !(Math.abs(values[i] - Number(figure)) <= unit)
  })
  expect(values).toHaveLength(written.length)
  expect.soft(misses, `the figures that ${values.map((value) => value.toPrecision(4)).join(", ")} miss`).toEqual([])
}
