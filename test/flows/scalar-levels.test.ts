// The level of a scalar, such as that of kelvins or zero, misleads neither the steady state nor the step.

import { Boundary, Checkpoints, Domain, Flow, Monitor, Scalar, Simulation } from "leray"
import { describe, expect, it } from "vitest"
import { schemeOf } from "../support/runs.ts"

const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
const monitors = { T: Monitor.scalar("T", [0.5, 0.5]) }

describe.each(["mac", "p2p1"])("on %s", (space) => {
  const scheme = schemeOf("pressure-correction-rotational", space)

  function simulationOf(scalar, until, dt?) {
    const T = { diffusivity: 1, otherwise: Scalar.flux(0), ...scalar }
    const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall(), scalars: { T } })
    return Simulation.make({ flow, scheme, until, dt, monitors })
  }
  const warming = (level, latest = 50) =>
    simulationOf({ initial: level, boundaries: { left: Scalar.value(level + 0.1) } }, { steady: 1e-3, latest }, 0.02)

  it.each([0, 300])("a box that is warmed from %d is steady only when it is warm", async (level) => {
    const { summary } = await Simulation.runPromise(warming(level))
    expect(Math.abs((summary.monitors.T - level) / 0.1 - 1)).toBeLessThan(1e-3)
  })

  it("a resumed run becomes steady at the same step", async () => {
    const checkpoints = Checkpoints.memory()
    await expect(Simulation.runPromise(warming(300, 1), { checkpoints })).rejects.toThrow(/not steady/)
    const { summary } = await Simulation.runPromise(warming(300), { checkpoints, resume: true })
    expect([summary.steps, summary.warnings]).toEqual([
      (await Simulation.runPromise(warming(300))).summary.steps,
      undefined,
    ])
  })

  it("a scalar that dies away is steady", async () => {
    const cooling = simulationOf({ initial: 1, otherwise: Scalar.value(0) }, { steady: 1e-4, latest: 5 })
    const { summary } = await Simulation.runPromise(cooling)
    expect([summary.status, Math.abs(summary.monitors.T) < 1e-9]).toEqual(["steady", true])
  })

  it("a fast reaction that starts from zero does not overshoot in its first step", async () => {
    let highest = 0
    const reaction = (value) => ((highest = Math.max(highest, value)), 1000 * (1 - value))
    await Simulation.runPromise(simulationOf({ diffusivity: 0, initial: 0, reaction }, 0.3))
    expect(highest).toBeLessThan(1.1)
  })
})
