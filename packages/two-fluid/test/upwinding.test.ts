import { Monitor, Scheme, TwoFluid } from "leray"
import { expect, test } from "vitest"
import { run, schemeOf } from "../../../test/support/runs.ts"
import { air, ball, flowOf, water } from "./support.ts"

const upwinded = (id: string) => schemeOf(id, "mac").pipe(Scheme.stabilizer(TwoFluid.upwinding()))
const monitors = { drop: Monitor.innerFluid() }

test("a drop thrown through air keeps its speed and shape, and without upwinding draws a warning", async () => {
  // Drag takes some 0.2% of its speed, and cannot deform it in this time.
  const levelSet = ball([0.25, 0.5], 0.15)
  const initial = (place) => [levelSet(place) < 1 / 32 ? 1 : 0, 0]
  const flow = flowOf({
    cells: [32, 32],
    periodic: ["x", "y"],
    fluids: { outer: air, inner: water, levelSet },
    initial,
  })
  const { summary } = await run({ flow, scheme: upwinded("fastp-star"), until: 0.5, monitors })
  const { centroid, velocity, circularity } = summary.monitors.drop
  expect([centroid[0], velocity[0], circularity]).toEqual([0.75, 1, 1].map((it) => expect.closeTo(it, 2)))
  expect(summary.warnings ?? []).toEqual([])

  const central = await run({ flow, until: 1e-4 })
  expect(central.summary.warnings).toEqual([expect.stringMatching(/may reach 2\d00\..*TwoFluid.upwinding/)])
})

test.each(["fastp-star", "fastp-star-implicit"])("under %s it leaves a uniform stream as it is", async (id) => {
  const fluids = { levelSet: ball([0.5, 0.5, 0.5], 0.3) }
  const flow = flowOf({ cells: [8, 8, 8], periodic: ["x", "y", "z"], fluids, initial: [1, -2, 3] })
  const { fields } = await run({ flow, scheme: upwinded(id), dt: 0.005, until: 0.05 })
  expect(Math.max(...fields.velocity.values.map((it, i) => Math.abs(it - [1, -2, 3][i % 3])))).toBeLessThan(1e-12)
})
