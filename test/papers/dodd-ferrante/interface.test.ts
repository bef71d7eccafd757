// The interface by itself: its advection and its curvature. The figures are those of an independent implementation.

import { Monitor, Plugin, Scheme, TwoFluid } from "leray"
import { describe, expect, test } from "vitest"
import { cellsOf } from "../../../packages/two-fluid/src/cells.ts"
import { curvatureOf } from "../../../packages/two-fluid/src/interface/curvature.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, run, withPlan } from "../../support/runs.ts"
import { ball, onMac, record } from "./support.ts"

const { sin, cos, PI } = Math
const q = (s: number) => sin(PI * s) ** 2
const w = (s: number) => sin(2 * PI * s)

/** Carries the interface by a field that is reversed halfway. On this grid its samples are exactly solenoidal. */
function outAndBack(field, period: number) {
  const prescribe = Plugin.stage({
    id: "prescribe",
    package: "test",
    summary: "Sets the velocity.",
    provides: ["projection", "variable-density"],
    build({ arena, clock, space, state, vectors }) {
      const shape = arena.vector(space.velocity.size)
      space.velocity.interpolate({ at: field }, 0, shape)
      const velocity = state.history("velocity", space.velocity, 1)
      return () => vectors.scale(velocity.past(1), cos((PI * clock.time) / period), shape)
    },
  })
  return onMac("fastp-star").pipe(Scheme.step(prescribe, TwoFluid.advectInterface(), TwoFluid.findCurvature()))
}

async function returnOf(flow, field, until: number, dt: number) {
  const scheme = outAndBack(field, until)
  const monitors = { drop: Monitor.innerFluid() }
  const start = await run({ flow, scheme: outAndBack(() => [0, 0, 0], until), dt, until: dt })
  const { fields, readings } = await record({ _tag: "leray/Simulation", flow, scheme, dt, until, monitors, output: {} })
  const [before, after] = [start.fields.fraction.values, fields.fraction.values]
  return {
    error: after.reduce((sum, it, i) => sum + Math.abs(it - before[i]), 0) / after.length,
    drift: Math.max(...readings.map(({ drop }) => Math.abs(drop.volume / readings[0].drop.volume - 1))),
  }
}

describe("advection, out and back", () => {
  test("returns a disc to second order, and never has to clip, which would change the volume", async () => {
    const runs = await each([32, 64], (cells) => {
      // The differences of the stream function sin²πx sin²πy / π.
      const factor = (cells * sin(PI / cells)) / PI
      const field = (x, y) => [factor * q(x) * w(y), -factor * w(x) * q(y)]
      return returnOf(ball({ cells, centre: [0.5, 0.75], radius: 0.15 }), field, 2, 1 / (4 * cells))
    })
    expectFigures([runs[0].error, runs[1].error], "3.0e-3, 6.7e-4")
    for (const { drift } of runs) expect(drift).toBeLessThan(1e-12)
  })

  test("returns a sphere", async () => {
    const field = (x, y, z) => [2 * q(x) * w(y) * w(z), -w(x) * q(y) * w(z), -w(x) * w(y) * q(z)]
    const { error, drift } = await returnOf(
      ball({ cells: 32, centre: [0.35, 0.35, 0.35], radius: 0.15 }),
      field,
      1,
      1 / 256,
    )
    expectFigures([error], "5.2e-4")
    expect(drift).toBeLessThan(3.5e-9)
  })
})

describe("the curvature of a ball", () => {
  function errorsOf(centre: number[], cells: number) {
    const flow = ball({ cells, centre, radius: 0.25, surfaceTension: 1 })
    const scheme = onMac("fastp-star").pipe(Scheme.initial(TwoFluid.placeInterface(), TwoFluid.findCurvature()))
    return withPlan(flow, scheme, { expectedStep: 1 }, (plan) => {
      const { fraction, block } = cellsOf(plan)
      const errors = []
      for (let n = 0; n < cells ** centre.length; n++) {
        const cell = block.strides.reduce(
          (sum, it, axis) => sum + it * (Math.floor(n / cells ** axis) % cells),
          block.corner,
        )
        if (fraction[cell] > 0 && fraction[cell] < 1) errors.push(curvatureOf(plan)[cell] / (4 * centre.length - 4) - 1)
      }
      return { largest: Math.max(...errors.map(Math.abs)), rms: Math.hypot(...errors) / Math.sqrt(errors.length) }
    })
  }

  // The centre is not that of the independent implementation, so its figures are bounds here, with a tenth to spare.
  function expectWithin(errors: number[], figures: number[]): void {
    errors.forEach((error, k) => expect.soft(error).toBeLessThan(1.1 * figures[k]))
  }

  test("converges at second order for a circle", async () => {
    const errors = await each([16, 32, 64], async (cells) => (await errorsOf([0.503, 0.507], cells)).largest)
    expectWithin(errors, [5.1e-2, 1.5e-2, 3.3e-3])
  })

  test("converges for a sphere", async () => {
    const errors = await each([16, 32, 64], (cells) => errorsOf([0.503, 0.507, 0.511], cells))
    expectWithin(
      errors.map(({ rms }) => rms),
      [2.8e-2, 5.6e-3, 2.0e-3],
    )
    for (const { largest } of errors) expect.soft(largest).toBeLessThan(0.03)
  })
})
