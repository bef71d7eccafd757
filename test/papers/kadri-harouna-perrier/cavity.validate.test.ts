import { Boundary, Schemes, Wavelet } from "leray"
import { expect, it } from "vitest"
import cavity from "../../../pipelines/cavity.ts"
import { cavityErrors } from "../../support/cavity.ts"
import { run, schemeOf } from "../../support/runs.ts"
import { square } from "./support.ts"

// Botella and Peyret 1998, Comput. Fluids 27, 421–433, at Re 1000 with the lid moving to the left.
const ys = [0.9688, 0.9531, 0.7344, 0.5, 0.2813, 0.1016, 0.0625]
const us = [-0.5808, -0.4723, -0.1886, 0.062, 0.2803, 0.3004, 0.2023]
const xs = [0.0391, 0.0547, 0.1406, 0.5, 0.7734, 0.9062, 0.9297]
const vs = [-0.2936, -0.4103, -0.4264, 0.0257, 0.334, 0.333, 0.2962]

/** The largest gap to those values. `lid` is the lid's velocity, 1 or −1. */
function largestGap({ velocity }, lid) {
  const across = ys.map((y, k) => -lid * velocity.at([0.5, y])[0] - us[k])
  const upward = xs.map((x, k) => velocity.at([lid < 0 ? x : 1 - x, 0.5])[1] - vs[k])
  return Math.max(...[...across, ...upward].map(Math.abs))
}

const leftward = (level) => square(level, { viscosity: 1e-3, boundaries: { top: Boundary.velocity([-1, 0]) } })

it("pipelines/cavity.ts under wavelet-projection-incremental is within 0.01 of Botella and Peyret", async () => {
  const { fields, summary } = await run({
    ...cavity,
    _tag: undefined,
    scheme: schemeOf("wavelet-projection-incremental", "wavelet"),
  })
  const gaps = [largestGap(fields, 1), ...cavityErrors(fields)]
  console.log(`level 7, ${summary.steps} steps: the profiles and the three extrema are off by`, gaps)
  expect(fields.domain.cells).toEqual([128, 128])
  expect(Math.max(...gaps)).toBeLessThan(0.01)
  expect(summary.maxDivergence).toBeLessThan(1e-11)
})

// The bounds are an independent implementation's gaps, at the top of their rounding. The paper has 0.016 on level 7.
it.each([
  [6, 0.0125, 0.0195],
  [7, 0.003125, 0.0085],
])("the paper's cavity scheme on level %i, with the step %d, is within %d", async (level, dt, bound) => {
  const scheme = Schemes.waveletProjectionLid(Wavelet.divergenceFree())
  const { fields } = await run({ flow: leftward(level), scheme, dt, until: 50 })
  console.log(`wavelet-projection-lid on level ${level} is off by`, largestGap(fields, -1))
  expect(largestGap(fields, -1)).toBeLessThan(bound)
})

it("with a lifting and exact convection, level 6 is as close, and a fifth of its wavelets carry it", async () => {
  const scheme = Schemes.waveletProjectionCnAb2(Wavelet.divergenceFree())
  const { fields } = await run({ flow: leftward(6), scheme, dt: 0.005, until: 50 })
  const { energy } = Wavelet.decompose(fields)
  const norm = Math.sqrt(2 * energy.solenoidal)
  const { kept, total, error, fitError } = Wavelet.compress(fields, { sides: "kept", threshold: 1e-4 / norm })
  console.log(`off by ${largestGap(fields, -1)}; ${kept} of ${total} wavelets leave an error of ${error * norm}`)
  expect(largestGap(fields, -1)).toBeLessThan(0.0085)
  expect(fitError).toBeLessThan(1e-10)
  expect(total).toBe(3844)
  expect(Math.abs(kept / 800 - 1)).toBeLessThan(0.15)
  expect(Math.abs((error * norm) / 8e-4 - 1)).toBeLessThan(0.15)
})
