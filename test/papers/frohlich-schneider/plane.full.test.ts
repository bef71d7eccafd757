// Fröhlich and Schneider 1997, Table IV: the Helmholtz solver on a square, with cubic splines.

import { makeVaguelettes } from "@leray/poisson-wavelet"
import { expect, it } from "vitest"
import { gaussianError, upTo } from "./support.ts"

it.each([
  [128, 1.0575e-3, 1.0575e-3],
  [256, 4.1054e-4, 4.1054e-4],
  [512, 1.0794e-4, 1.0796e-4],
])("has the errors of Table IV on %i² points", (n, wide, narrow) => {
  const errorWith = (analysis: number, operator: number): number => {
    const solver = makeVaguelettes({ cells: [n, n], width: { analysis, operator, synthesis: 60 } }, upTo(n * n))
    return gaussianError(solver, [n, n]).error
  }
  expect(Math.abs(errorWith(80, 60) / wide - 1)).toBeLessThan(1e-3)
  expect(Math.abs(errorWith(40, 30) / narrow - 1)).toBeLessThan(1e-3)
})
