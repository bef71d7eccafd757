import { describe, expect, it } from "vitest"
import { Boundary, Domain, Flow, Monitor } from "leray"
import { cavityErrors } from "../support/cavity.ts"
import { run, schemeOf } from "../support/runs.ts"

describe("the lid-driven cavity at Re 1000 has Botella and Peyret's extrema", () => {
  it.each([
    ["mac-rk3", "mac", 128],
    ["pressure-correction-rotational", "p2p1", 64],
  ])("under %s on %s with %i² cells", async (id, space, n) => {
    const flow = Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [n, n] }),
      viscosity: 1e-3,
      boundaries: { top: Boundary.velocity([1, 0]) },
      otherwise: Boundary.wall(),
    })
    const { fields, summary } = await run({ flow, scheme: schemeOf(id, space), until: { steady: 1e-5, latest: 200 } })
    const errors = cavityErrors(fields)
    console.log(`${id} on ${space}: steady at t = ${summary.time} after ${summary.steps} steps; off by`, errors)
    for (const error of errors) expect(error).toBeLessThan(0.01)
  })
})

it("the Taylor–Green vortex at Re 1600 on 128³ has the energy of the 512³ spectral solution at t = 2", async () => {
  const { sin, cos, PI } = Math
  const flow = Flow.make({
    domain: Domain.box({ size: [2 * PI, 2 * PI, 2 * PI], cells: [128, 128, 128], periodic: ["x", "y", "z"] }),
    viscosity: 1 / 1600,
    initial: ({ x, y, z }) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0],
  })
  const { summary } = await run({ flow, until: 2, monitors: { energy: Monitor.energy() } })
  console.log(`energy ${summary.monitors.energy} after ${summary.steps} steps`)
  expect(Math.abs(summary.monitors.energy - 0.12391677)).toBeLessThan(2e-5)
})
