// The figures are an independent implementation's.

import { test } from "vitest"
import { expectFigures } from "../../support/figures.ts"
import { ordersOf } from "../../support/runs.ts"
import { consistent, rotational, splittingErrors, square, standard } from "./support.ts"

const { cos, sin, PI } = Math

test("Pyo and Shen 2005, §6: corners lower the rotational pressure's order, but not consistent splitting's", async () => {
  const shape = (x, y) => PI * sin(2 * PI * y) * sin(PI * x) ** 2
  const laplacian = (x, y) => 2 * PI ** 3 * sin(2 * PI * y) * (2 * cos(2 * PI * x) - 1)
  const solutionAt = (t) => ({
    velocity: ({ x, y }) => [sin(t) * shape(x, y), -sin(t) * shape(y, x)],
    pressure: ({ x, y }) => sin(t) * cos(PI * x) * sin(PI * y),
  })
  const force = (x, y, t) => [
    cos(t) * shape(x, y) - sin(t) * (laplacian(x, y) + PI * sin(PI * x) * sin(PI * y)),
    -cos(t) * shape(y, x) + sin(t) * (laplacian(y, x) + PI * cos(PI * x) * cos(PI * y)),
  ]
  const flowFor = (delay) => square(48, { force: ({ x, y, t }) => force(x, y, t - delay) })
  const ids = [standard, rotational, consistent]
  const errors = await splittingErrors(ids, { flowFor, solutionAt, until: 1, steps: [0.05, 0.025, 0.0125, 0.00625] })
  expectFigures(ordersOf(errors[rotational].pressure), "1.16, 1.38, 1.53")
  expectFigures(ordersOf(errors[consistent].pressure), "1.97, 1.99, 1.99")
  const lastErrors = ids.map((id) => errors[id].pressure.at(-1))
  expectFigures(lastErrors, "7.6e-3, 1.8e-3, 3.7e-5")
})
