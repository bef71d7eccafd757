// §4.1 of Codina 2008. The paper shows its profiles only in figures, so this asserts what it says of them.

import { Fem, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"
import simulation from "../../../pipelines/codina-l-shape.ts"
import { each } from "../../support/runs.ts"

const nodes = Array.from({ length: 41 }, (_, k) => k / 40)
const variation = (values) => values.slice(1).reduce((sum, value, k) => sum + Math.abs(value - values[k]), 0)

test("both methods overshoot alike at the inner layer, and orthogonal subscales oscillate more at the wall", async () => {
  const [oss, asgs] = await each([Schemes.ossMethod1, Schemes.asgs], async (make) => {
    const { summary, fields } = await Simulation.runPromise({ ...simulation, scheme: make(Fem.q2q2()) })
    const across = nodes.map((y) => fields.velocity.at([1, y])[0])
    const upward = nodes.map((x) => fields.velocity.at([2 + x, 2])[1])
    expect(summary.monitors.outflow / summary.monitors.inflow).toBeCloseTo(-1, 8)
    return { peak: Math.max(...across), wiggles: variation(upward) }
  })
  expect(Math.abs(oss.peak / asgs.peak - 1)).toBeLessThan(0.05)
  expect(oss.wiggles).toBeGreaterThan(asgs.wiggles)
})
