// The paper's two experiments, on its coarsest meshes. It gives orders, and shows the errors only in figures.

import { Simulation } from "leray"
import { expect, test } from "vitest"
import { disc } from "../../../pipelines/dardalhon-disc.ts"
import { square } from "../../../pipelines/dardalhon-open.ts"
import { each, ordersOf } from "../../support/runs.ts"

const errorsOf = async (simulation, dt: number) => (await Simulation.runPromise({ ...simulation, dt })).summary.errors

test.each([
  { name: "in the disc", simulation: disc(2), steps: [0.05, 0.025, 0.0125] },
  { name: "with an open side", simulation: square(20), steps: [0.05, 0.025, 0.0125] },
])("$name the splitting error dominates, and falls faster than the step", async ({ simulation, steps }) => {
  const errors = await each(steps, (dt) => errorsOf(simulation, dt))
  expect(Math.min(...ordersOf(errors.map((it) => it.velocity)))).toBeGreaterThan(1.3)
})

test("in the disc the plateau is of order 2 for the velocity and 1 for the pressure", async () => {
  const errors = await each([0, 1, 2], (level) => errorsOf({ ...disc(level), until: 0.1 }, 5e-4))
  expect(Math.min(...ordersOf(errors.map((it) => it.velocity)))).toBeGreaterThan(1.85)
  expect(Math.min(...ordersOf(errors.map((it) => it.pressure)))).toBeGreaterThan(0.95)
})
