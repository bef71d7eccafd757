// The interface at the start: its fractions, its measures, and the warnings about it.

import { Monitor } from "leray"
import { describe, expect, test } from "vitest"
import { run } from "../../../test/support/runs.ts"
import { ball, flowOf } from "./support.ts"

const { PI, hypot, min, max, abs } = Math

async function start(levelSet, cells: number[], options = {}) {
  const flow = flowOf({ cells, fluids: { levelSet }, ...options })
  const { summary } = await run({ flow, dt: 1e-9, until: 1e-9, monitors: { drop: Monitor.innerFluid() } })
  return { ...summary.monitors.drop, warnings: summary.warnings ?? [] }
}

describe("the fractions", () => {
  const disc = ball([0.51, 0.47], 0.3)

  test.each([
    ["a distance", disc],
    ["a steep function", (place) => 1e9 * Math.sinh(40 * disc(place))],
    ["a sign", (place) => (disc(place) < 0 ? -1 : 1)],
  ])("hold the area of a disc that is given by %s", async (_, levelSet) => {
    expect(abs((await start(levelSet, [32, 24])).volume / (PI * 0.09) - 1)).toBeLessThan(1e-5)
  })

  test("hold the volume of an ellipsoid", async () => {
    const levelSet = ({ x, y, z }) => ((x - 0.5) / 0.4) ** 2 + ((y - 0.52) / 0.3) ** 2 + ((z - 0.47) / 0.25) ** 2 - 1
    expect(abs((await start(levelSet, [16, 18, 20])).volume / (0.04 * PI) - 1)).toBeLessThan(1e-8)
  })

  test("hold the area of a square, whose corners lie inside cells", async () => {
    const levelSet = ({ x, y }) => max(abs(x - 0.51), abs(y - 0.48)) - 0.3
    expect((await start(levelSet, [16, 16])).volume).toBeCloseTo(0.36, 9)
  })
})

describe("Monitor.innerFluid", () => {
  test.each([
    { cells: [24, 20], area: 2 * PI * 0.3 },
    { cells: [96, 80], area: 2 * PI * 0.3 },
    { cells: [15, 16, 14], area: 4 * PI * 0.09 },
    { cells: [30, 32, 28], area: 4 * PI * 0.09 },
  ])("measures a ball on $cells cells to second order", async ({ cells, area }) => {
    const centre = [0.51, 0.47, 0.53].slice(0, cells.length)
    const drop = await start(ball(centre, 0.3), cells)
    const square = (0.3 * min(...cells)) ** -2
    expect(abs(drop.area / area - 1)).toBeLessThan(square / 2)
    expect(abs(drop.circularity - 1)).toBeLessThan(square / 2)
    expect(hypot(...centre.map((place, axis) => drop.centroid[axis] - place))).toBeLessThan(square / 50)
  })

  test("gives the circularity of an ellipse", async () => {
    // An ellipse with the half axes 2 and 1 has the perimeter 9.68845.
    const { circularity } = await start(({ x, y }) => hypot(x - 0.5, 2 * (y - 0.5)) - 0.4, [64, 64])
    expect(circularity).toBeCloseTo((2 * PI * Math.SQRT2) / 9.68845, 2)
  })

  test("takes a drop across periodic ends as one, and leaves out the wetted wall", async () => {
    const levelSet = (place) => min(ball([0.95, 0], 0.3)(place), ball([-0.05, 0], 0.3)(place))
    const { centroid, area } = await start(levelSet, [40, 40], { periodic: ["x"] })
    expect(centroid[0]).toBeCloseTo(0.95, 6)
    expect(area).toBeCloseTo(PI * 0.3, 2)
  })
})

describe("a warning", () => {
  const warningsOf = async (levelSet, cells = [32, 32], options = {}) =>
    (await start(levelSet, cells, options)).warnings

  test("gives the size in cells of a drop or a bubble that is too small", async () => {
    const small = ball([0.5, 0.5], 2.5 / 32)
    expect(await warningsOf(small)).toEqual([expect.stringContaining("inner fluid is only 5 cells across")])
    expect(await warningsOf((place) => -small(place))).toEqual([expect.stringContaining("outer fluid is only 5 cells")])
    expect(await warningsOf(ball([0.5, 0.4, 0.6], 0.1), [16, 16, 16])).toEqual([
      expect.stringContaining("only 3.2 cells"),
    ])
  })

  test("finds a small drop beside a large one, and one across periodic ends", async () => {
    const both = (place) => min(ball([0.3, 0.3], 0.2)(place), ball([0.8, 0.8], 1 / 32)(place))
    expect(await warningsOf(both)).toEqual([expect.stringContaining("A drop of the inner fluid is only 2 cells")])
    const inCorners = ({ x, y }) => hypot(min(x, 1 - x), min(y, 1 - y)) - 3 / 32
    const warnings = await warningsOf(inCorners, [32, 32], { periodic: ["x", "y"] })
    expect(warnings).toEqual([expect.stringContaining("A drop of the inner fluid is only 6 cells")])
  })

  test("is not given for a thin layer, a drop in a corner, or the small end of a large drop", async () => {
    expect(await warningsOf(({ y }) => y - 0.02)).toEqual([])
    expect(await warningsOf(ball([0, 0], 4.5 / 32))).toEqual([])
    const across = (place) => min(ball([0.75, 0.5], 0.3)(place), ball([-0.25, 0.5], 0.3)(place))
    expect(await warningsOf(across, [32, 32], { periodic: ["x"] })).toEqual([])
  })

  test("says when there is no inner fluid", async () => {
    expect(await warningsOf(() => 1)).toEqual([expect.stringContaining("No cell holds any of the inner fluid")])
  })
})

test("a stretched box is refused", async () => {
  await expect(start(ball([0.5, 0.5], 0.3), [8, 8], { stretch: { y: (s) => (s * (1 + s)) / 2 } })).rejects.toThrow(
    "Leave stretch out",
  )
})
