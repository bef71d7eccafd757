// Stabilized pressure correction away from the unit square: at atmospheric pressure, and on skewed cells.

import { Boundary, Domain, Flow, Stabilizer } from "leray"
import { expect, test } from "vitest"
import { distance, each, run } from "../support/runs.ts"
import { crossed, spaces } from "./cases.ts"

const coupling = "rotational pressure correction"
const sides = {
  pressure: (pressure) => Boundary.pressure(pressure),
  traction: (pressure, normal) => Boundary.traction([-pressure * normal, 0]),
}

test.each(spaces.flatMap((space) => Object.keys(sides).map((kind) => [space, kind])))(
  "on %s the level of the %s on the sides does not move the fluid",
  async (space, kind) => {
    const [gauge, absolute] = await each([0, 101_325], async (level) => {
      const flow = Flow.make({
        domain: Domain.box({ size: [2, 1], cells: [8, 4] }),
        viscosity: 0.1,
        boundaries: { left: sides[kind](level + 1, -1), right: sides[kind](level, 1) },
        otherwise: Boundary.wall(),
      })
      const scheme = crossed(space, coupling, Stabilizer.localProjection())
      return (await run({ flow, scheme, dt: 0.01, until: 0.03 })).fields.velocity.values
    })
    expect(distance(gauge, absolute) / Math.max(...gauge)).toBeLessThan(1e-4)
  },
)

test("ASGS keeps a fluid at rest on skewed quadrilaterals", async () => {
  // The inner vertices of a grid of unit squares are moved along the diagonal, one way and the other by turns.
  const n = 6
  const isInner = (index) => index > 0 && index < n
  const points = Array.from({ length: (n + 1) ** 2 }, (_, k) => {
    const [i, j] = [k % (n + 1), Math.floor(k / (n + 1))]
    const shift = isInner(i) && isInner(j) ? 0.22 * (-1) ** (i + j) : 0
    return [i + shift, j + shift]
  })
  const cells = Array.from({ length: n * n }, (_, k) => {
    const first = k + Math.floor(k / n)
    return [first, first + 1, first + n + 2, first + n + 1]
  })
  const blocks = [{ shape: "quadrilateral", vertices: Int32Array.from(cells.flat()) }]
  const domain = Domain.mesh({
    dimension: 2,
    points: Float64Array.from(points.flat()),
    blocks,
    sides: {},
    periodic: [],
  })
  const flow = Flow.make({ domain, equations: "stokes", viscosity: 1, force: [0, -1], otherwise: Boundary.wall() })
  const { fields } = await run({ flow, scheme: crossed("q1q1", coupling, Stabilizer.asgs()), dt: 5, until: 300 })
  expect(Math.max(...fields.velocity.values.map(Math.abs))).toBeLessThan(1e-9)
})

test("a weight that throws is bad input", async () => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [2, 2] }),
    viscosity: 1,
    otherwise: Boundary.wall(),
  })
  const scheme = crossed("q1q1", coupling, Stabilizer.asgs({ tau: (cell) => cell.sizes.least }))
  await expect(run({ flow, scheme, until: 1 })).rejects.toMatchObject({
    _tag: "InputError",
    message: expect.stringMatching(/Stabilizer.asgs: a weight threw ".*least.*" in a cell of size 0.5 /),
  })
})
