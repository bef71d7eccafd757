import { describe, expect, it } from "vitest"
import { Time } from "../src/index.ts"

const weightsOf = (time, sizes, substep = 0) => time.formula.weights(sizes, substep)
const dot = (weights, values) => weights.reduce((sum, weight, j) => sum + weight * values[j], 0)

function expectClose(actual, expected) {
  expect(actual).toHaveLength(expected.length)
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, 13))
}

describe("at a constant step", () => {
  it.each([
    [Time.bdf(1), [1, -1], [0, 1]],
    [Time.bdf(2), [1.5, -2, 0.5], [0, 2, -1]],
    [Time.bdf(3), [11 / 6, -3, 1.5, -1 / 3], [0, 3, -3, 1]],
    [Time.adamsBashforth2(), [1, -1], [0, 1.5, -0.5]],
    [Time.leapfrog(), [0.5, 0, -0.5], [0, 1]],
  ])("formula %# has the textbook weights", (time, derivative, extrapolation) => {
    const reach = Math.max(time.formula.levels, time.formula.extrapolationLevels)
    const weights = weightsOf(time, Array(reach).fill(1))
    expectClose(weights.derivative, derivative)
    expectClose(weights.extrapolation, extrapolation)
  })
})

describe("at a varying step", () => {
  const sizes = [0.3, 0.2, 0.5]
  const times = [1, 0.7, 0.5, 0]

  it.each([1, 2, 3])("BDF%i differentiates and extrapolates polynomials exactly", (order) => {
    const { derivative, extrapolation } = weightsOf(Time.bdf(order), sizes.slice(0, order))
    const power = (degree) => times.map((t) => (t + 1) ** degree)
    expect(dot(derivative, power(order))).toBeCloseTo(order * 2 ** (order - 1), 12)
    expect(dot(extrapolation, power(order - 1))).toBeCloseTo(2 ** (order - 1), 12)
  })

  it("Adams–Bashforth extrapolates a line to the middle of the step", () => {
    expect(dot(weightsOf(Time.adamsBashforth2(), sizes.slice(0, 2)).extrapolation, times)).toBeCloseTo(0.85, 14)
  })
})

it("one Runge–Kutta step of du/dt = λu is the cubic Taylor polynomial", () => {
  const { formula } = Time.rk3()
  const lambda = -0.7
  let u = 1
  let previous = 0
  formula.substeps(0).forEach((size, k) => {
    const [, newest, older] = formula.weights([size], k).extrapolation
    const rate = lambda * u
    u += size * (newest * rate + older * previous)
    previous = rate
  })
  expect(u).toBeCloseTo(1 + lambda + lambda ** 2 / 2 + lambda ** 3 / 6, 14)
})

it("refuses orders and weights that it does not have", () => {
  expect(() => Time.bdf(4)).toThrow("The order of Time.bdf is 4; it must be one of 1, 2, 3.")
  expect(() => Time.theta(2)).toThrow("it must be a number from")
})
