import { Scheme, Schemes, Stage, Time } from "leray"
import { test } from "vitest"
import { steps, tableTwo } from "../../../pipelines/bejanov/tables.ts"
import { errorsInTime, waves } from "../../../pipelines/bejanov/waves.ts"
import { expectFigures } from "../../support/figures.ts"
import { each } from "../../support/runs.ts"
import { euler, expectNear, expectTableOne, fromExactPressure, space } from "./support.ts"

test.each([
  [8, 0.05],
  [8, 0.0125],
  [16, 0.05],
  [16, 0.025],
  [16, 0.0125],
  [32, 0.05],
])("Table I holds on %i² squares with a step of %f", expectTableOne)

test("Table I needs the pressure at t = 0: from G⁰ = 0, an independent implementation has 1.49e-2", async () => {
  const scheme = euler.pipe(Scheme.initial(Stage.projectInitialVelocity()))
  expectFigures([(await errorsInTime(waves({ cells: 16, cut: "alternating" }), scheme, 0.05)).l2], "1.49e-2")
})

test.each([
  [8, 0.0125, "3.905e-3"],
  [8, 0.0015625, "3.681e-3"],
  [16, 0.05, "9.97e-3"],
])("Table II holds to a fifth on %i² squares with a step of %f", async (cells, dt, independent) => {
  const { l2 } = await errorsInTime(waves({ cells, cut: "antidiagonal" }), euler, dt)
  expectNear(l2, tableTwo[cells][steps.indexOf(dt)], 0.2)
  expectNear(l2, Number(independent), 0.005)
})

test("the four variants have the errors of an independent implementation in Stokes flow", async () => {
  const rotational = Schemes.bejanovP1CrRotational(space)
  const schemes = [euler, rotational, Schemes.bejanovP1CrBdf2(space), rotational.pipe(Scheme.time(Time.bdf(2)))]
  const flow = waves({ cells: 32, cut: "alternating", viscosity: 1, equations: "stokes" })
  const errors = await each(schemes, async (scheme) => (await errorsInTime(flow, fromExactPressure(scheme), 0.1, 2)).l2)
  expectFigures(errors, "1.616e-2, 6.41e-3, 1.209e-2, 5.67e-3")
})
