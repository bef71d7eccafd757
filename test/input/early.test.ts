// Mistakes that would otherwise show only within a run, or after it.

import { Boundary, Domain, Flow, Monitor, Scalar, Simulation } from "leray"
import { expect, test } from "vitest"

const walled = { domain: Domain.box({ size: [1, 1], cells: [4, 4] }), viscosity: 0.1, otherwise: Boundary.wall() }
const run = (options, monitors = {}) =>
  Simulation.runPromise(
    Simulation.make({ flow: Flow.make({ ...walled, ...options }), dt: 0.01, until: 0.02, monitors }),
  )
const scalar = { diffusivity: 0.1, initial: 0, otherwise: Scalar.flux(0) }

test.each([
  ["force", { force: () => [1] }],
  ["exact.pressure", { exact: { velocity: [0, 0], pressure: () => [0] } }],
  ["exact.velocity", { initial: [0, 0], exact: { velocity: () => 0, pressure: 0 } }],
  ["scalars.T.exact", { scalars: { T: { ...scalar, exact: () => undefined } } }],
])("a function for %s that is nowhere of use is refused before the first step", async (name, options) => {
  const error = await run(options).catch((thrown) => thrown)
  expect(error._tag).toBe("InputError")
  expect(error.message).toContain(`${name} gave`)
})

test("an exact solution may be singular at the start", async () => {
  const { summary } = await run({ initial: [0, 0], exact: { velocity: ({ t }) => [t > 0 ? 0 : NaN, 0], pressure: 0 } })
  expect(summary.errors).toEqual({ velocity: 0, pressure: 0 })
})

test("no two columns of the monitors have one name", async () => {
  const [energy, u] = [Monitor.energy(), Monitor.velocity([0.5, 0.5])]
  expect(() => run({}, { time: energy })).toThrow(/"time" is the name of the column for the time/)
  expect(() => run({}, { "u.x": energy, u })).toThrow(/"u\.x" is the name of the column for a component of "u"/)
  expect(Object.keys((await run({}, { u0: u, "u0.5": u })).summary.monitors)).toEqual(["u0", "u0.5"])
})

test("a number that the scheme does not keep is refused without a list of the run's own", async () => {
  await expect(run({}, { psi: Monitor.state("psi") })).rejects.toThrow(/keeps no number "psi"\. It keeps none/)
})

test("an end that is out of reach is named beside the step", async () => {
  const flow = Flow.make({ ...walled, boundaries: { top: Boundary.velocity([1, 0]) } })
  const running = Simulation.runPromise(Simulation.make({ flow, until: { steady: 1e-6, latest: 1e12 } }))
  await expect(running).rejects.toThrow(/The end, at t = 1000000000000, takes over 10¹⁰ such steps\. Check until/)
})
