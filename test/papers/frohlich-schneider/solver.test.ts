// Fröhlich and Schneider 1997, §6: the transforms and the Helmholtz solver on an interval.

import { describe, expect, it } from "vitest"
import { collocationSymbol, filtered, gaussian, gaussianError, helmholtz, identity } from "./support.ts"
import { largest, truncated, upTo, wholeInterval } from "./support.ts"

const families = ["cubic", "quintic", "meyer"]
const points = upTo(1024)

/** The largest errors in the coefficients of ψ(j, 0), over the levels: E₁ and E₂ of Table I, and E₃ of Table II. */
function roundTripErrors(family: string, width: number) {
  const [exact, cut] = [wholeInterval(family, 10, Infinity), wholeInterval(family, 10, width)]
  const symbol = collocationSymbol(family, 1024)
  const errors = upTo(10).map((level) => {
    const unit = Float64Array.from(exact.wavelets, (key) => Number(key === 512 >> level))
    const errorOf = (solver, operator, values): number =>
      largest(solver.solve(operator, (x) => values[Math.round(1024 * x)]).map((d, i) => d - unit[i]))
    const psi = exact.evaluate(unit, points)
    const mu = filtered(psi, (k) => 150 + symbol(k))
    return [
      errorOf(cut, identity, psi),
      errorOf(exact, identity, cut.evaluate(unit, points)),
      errorOf(cut, helmholtz, mu),
    ]
  })
  return [0, 1, 2].map((kind) => largest(errors.map((own) => own[kind])))
}

describe("the filters", () => {
  it("are those of Battle and Lemarié", () => {
    // A wavelet's values at the finest points are G Φ, and Φ = √n B/√A is known in closed form.
    const solver = wholeInterval("cubic", 10, Infinity)
    const psi = solver.evaluate(
      Float64Array.from(solver.wavelets, (key) => Number(key === 1)),
      points,
    )
    const g = filtered(psi, (k) => {
      const [c1, c2, c3] = [1, 2, 3].map((l) => Math.cos((2 * Math.PI * l * k) / 1024))
      return Math.sqrt((2416 + 2382 * c1 + 240 * c2 + 2 * c3) / 5040) / ((32 * (2 + c1)) / 3)
    })
    for (const [i, h] of [0.76613, 0.433923, -0.050202, -0.110037].entries()) {
      expect((-1) ** i * g[1 + i]).toBeCloseTo(h, 6)
    }
  })

  it.each(families)("of the %s family invert each other when they are whole", (family) => {
    const [analysis, synthesis, operator] = roundTripErrors(family, Infinity)
    expect(analysis).toBeLessThan(1e-13)
    expect(synthesis).toBeLessThan(1e-13)
    expect(operator).toBeLessThan(1e-10)
  })

  // The last figure is an independent implementation's E₂.
  it.each([
    [40, 5.6e-7, 2.2e-7, 1.7e-7],
    [30, 1.8e-5, 5.7e-6, 4.5e-6],
    [20, 5.3e-4, 1.6e-4, 1.3e-4],
  ])("err as in Table I when they are cut at %i", (width, first, second, independent) => {
    const [analysis, synthesis] = roundTripErrors("cubic", width)
    expect(Math.abs(Math.log(analysis / first))).toBeLessThan(Math.log(3))
    expect(Math.abs(Math.log(synthesis / second))).toBeLessThan(Math.log(3))
    expect(Math.abs(synthesis / independent - 1)).toBeLessThan(0.04)
  })
})

describe("the Helmholtz solver", () => {
  it.each(families)("is collocation when it has every %s wavelet and no truncation", (family) => {
    const { f } = gaussian(1)
    const symbol = collocationSymbol(family, 1024)
    const expected = filtered(
      points.map((i) => f(i / 1024)),
      (k) => 1 / (150 + symbol(k)),
    )
    const solver = wholeInterval(family, 10, Infinity)
    const values = solver.evaluate(solver.solve(helmholtz, f), points)
    expect(largest(values.map((value, i) => value - expected[i]))).toBeLessThan(1e-13)
  })

  // The counts are those of Table III, and the errors an independent implementation's.
  it.each([
    ["cubic", [12, 26, 38, 58], [1.16e-2, 3.271e-3, 8.607e-4, 2.177e-4], 2],
    ["quintic", [18, 74, 116, 148], [9.184e-3, 1.249e-4, 5.91e-6, 3.392e-7], 4],
    ["meyer", [18, 98], [9.51e-3, 6.46e-6], undefined],
  ])("needs as many %s wavelets as Table III says", (family, counts, errors, order) => {
    const results = counts.map((_, k) => gaussianError(wholeInterval(family, 7 + k, Infinity), [128 << k]))
    expect(results.map(({ count }) => count)).toEqual(counts)
    results.forEach(({ error }, k) => expect(Math.abs(error / errors[k] - 1)).toBeLessThan(1e-3))
    if (order) expect(Math.abs(Math.log2(results[2].error / results[3].error) - order)).toBeLessThan(0.15)
  })

  it.each([9, 10, 11])("stalls at level %i with quintic filters cut at 40 and 30", (level) => {
    const { error } = gaussianError(wholeInterval("quintic", level, truncated(40, 30)), [2 ** level])
    expect(Math.abs(error / 2.17e-4 - 1)).toBeLessThan(5e-3)
  })
})
