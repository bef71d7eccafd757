import { Simulation } from "leray"
import { expect, test } from "vitest"
import cylinder from "../../pipelines/cylinder.ts"

test("the example on a Gmsh mesh has the drag, the lift and the pressure drop of case 2D-1", async () => {
  const { summary } = await Simulation.runPromise(cylinder)
  const { force, front, back } = summary.monitors as { force: number[]; front: number; back: number }
  expect(summary.status).toBe("steady")
  expect(Math.abs((500 * force[0]) / 5.57953523 - 1)).toBeLessThan(1e-3)
  expect(Math.abs((500 * force[1]) / 0.010618948 - 1)).toBeLessThan(2e-2)
  expect(Math.abs((front - back) / 0.11752017 - 1)).toBeLessThan(2e-3)
})
