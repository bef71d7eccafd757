// The curvature in the cells that have no whole set of columns along any axis.

import { Scheme, TwoFluid } from "leray"
import { expect, test } from "vitest"
import { schemeOf, withPlan } from "../../../test/support/runs.ts"
import { cellsOf } from "../src/cells.ts"
import { curvatureOf } from "../src/interface/curvature.ts"
import { ball, flowOf } from "./support.ts"

const scheme = schemeOf("fastp-star", "mac").pipe(Scheme.initial(TwoFluid.placeInterface(), TwoFluid.findCurvature()))
const centre = [0.503, 0.507, 0.511]

/** The middles and the curvatures of the mixed cells in which the heights alone give none. */
function fitted(levelSet, cells: number[]) {
  const flow = flowOf({ cells, fluids: { levelSet, surfaceTension: 1 } })
  return withPlan(flow, scheme, { expectedStep: 1 }, (plan) => {
    const { fraction, block, work } = cellsOf(plan)
    const found = []
    for (let n = 0; n < cells[0] * cells[1] * cells[2]; n++) {
      const index = [n % cells[0], Math.floor(n / cells[0]) % cells[1], Math.floor(n / (cells[0] * cells[1]))]
      const cell = index.reduce((sum, it, axis) => sum + it * block.strides[axis], block.corner)
      if (fraction[cell] === 0 || fraction[cell] === 1 || !Number.isNaN(work("first")[cell])) continue
      found.push({ place: index.map((it, axis) => (it + 0.5) / cells[axis]), curvature: curvatureOf(plan)[cell] })
    }
    return found
  })
}

test.each([
  { cells: [16, 16, 16], sign: 1 },
  { cells: [32, 32, 32], sign: -1 },
  { cells: [32, 24, 40], sign: 1 },
])("is within 0.5% on a sphere in $cells cells, with the sign $sign", async ({ cells, sign }) => {
  const found = await fitted((place) => sign * ball(centre, 0.25)(place), cells)
  expect(found.length).toBeGreaterThan(100)
  expect(Math.max(...found.map(({ curvature }) => Math.abs((sign * curvature) / 8 - 1)))).toBeLessThan(0.005)
})

test("feels a bump of a thirtieth of a cell on a diagonal, so that surface tension can flatten it", async () => {
  // At its top, the bump A exp(−r²/w²) adds 4A/w² to the curvature.
  const [amplitude, width] = [0.001, 0.06]
  const top = centre.map((it) => it + 0.25 / Math.sqrt(3))
  const distance = (place: number[]): number => Math.hypot(...place.map((it, axis) => it - top[axis]))
  const bump = ({ x, y, z }): number => amplitude * Math.exp(-((distance([x, y, z]) / width) ** 2))
  const found = await fitted((place) => ball(centre, 0.25)(place) - bump(place), [32, 32, 32])
  const [nearest] = found.toSorted((a, b) => distance(a.place) - distance(b.place))
  const share = (nearest.curvature - 8) / ((4 * amplitude) / width ** 2)
  expect(share).toBeGreaterThan(0.4)
  expect(share).toBeLessThan(1)
})
