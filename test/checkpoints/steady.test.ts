// Steady runs that go wrong, and those that are resumed with other data.

import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { Boundary, Fem, Mac, Plugin, Scalar, Scheme, Schemes, Simulation, Stage, Time } from "leray"
import { distance } from "../support/runs.ts"
import { cavity, headerOf, runInto, scratch, simulationOn, spaceNames, timesIn } from "./support.ts"

const resume = { resume: true }
const savedSteps = (folder) => headerOf(join(folder, "checkpoint.leray")).clock.steps
const lid = (speed) => ({ top: Boundary.velocity(({ x }) => [16 * speed * (x * (1 - x)) ** 2, 0]) })
const steadyOn = (space, ...more) =>
  Scheme.on(space).pipe(Scheme.time(Time.steady()), Scheme.step(Stage.solveCoupled(), ...more))
const solving = (flow, scheme) => simulationOn("mac", { flow, scheme, dt: undefined, until: { steady: 1e-9 } })

/** From the fourth iteration on, it sets a field to a peak at (0.25, 0.6875), whose height depends on the iteration. */
const spoil = (name, heightAt) =>
  Plugin.stage({
    id: "spoil",
    package: "a test",
    summary: "Spoils an iteration.",
    build: ({ clock, space, state }) => {
      const layout = name === "velocity" ? space.velocity : space.scalars.dye
      const field = state.history(name, layout, 1)
      const data = { at: (x, y) => [Math.hypot(x - 0.25, y - 0.6875) < 0.07 ? heightAt(clock.steps) : 0, 0] }
      return () => clock.steps >= 3 && layout.interpolate(data, 0, field.next)
    },
  })
/** A place in the cells round the peak. */
const nearPeak = "near x = 0.[123]\\d*, y = 0.[5-8]\\d*"

describe.each([Mac.grid(), Fem.p2p1()])("a steady iteration on $name", (space) => {
  const flow = cavity(space.name, { boundaries: lid(1), viscosity: 0.05 }, 8)

  it("names the field and the place of NaN, and keeps the iterate before", async () => {
    const folder = scratch()
    const scheme = steadyOn(
      space,
      spoil("velocity", () => NaN),
    )
    const { summary } = await runInto(folder, solving(flow, scheme))
    expect(summary.failure).toMatch(
      new RegExp(`after 4 iterations.* diverged. The velocity has become NaN or infinite ${nearPeak}. .* no stable`),
    )
    expect(summary.failure).toContain("last good state, of iteration 3, is kept")
    expect(savedSteps(folder)).toBe(3)
  })

  it.each([
    ["fast", 1e3],
    ["slow", 1.5],
  ])("names those of %s growth, and keeps the iterate before that began", async (_, factor) => {
    const folder = scratch()
    const scheme = steadyOn(
      space,
      spoil("velocity", (step) => 5 * factor ** (step - 3)),
    )
    const { summary, fields } = await runInto(folder, solving(flow, scheme))
    expect(summary.failure).toMatch(new RegExp(`diverged. The velocity has blown up: it reaches \\S+ ${nearPeak}, `))
    expect([savedSteps(folder), Math.max(...fields.velocity.values.map(Math.abs)) <= 1]).toEqual([3, true])
    expect(existsSync(join(folder, space.name === "mac" ? "last-good.vtr" : "last-good.vtu"))).toBe(true)
  })
})

it("a scalar that diverges is named", async () => {
  const dye = { diffusivity: 0.1, initial: 0, boundaries: { left: Scalar.value(1) }, otherwise: Scalar.value(0) }
  const flow = cavity("p2p1", { boundaries: lid(1), scalars: { dye } }, 8)
  const scheme = steadyOn(
    Fem.p2p1(),
    Stage.advanceScalars(),
    spoil("scalar dye", (step) => 1e3 ** step),
  )
  await expect(Simulation.runPromise(solving(flow, scheme))).rejects.toThrow(
    new RegExp(`The scalar dye has blown up: it reaches \\S+ ${nearPeak}, `),
  )
})

it("an iteration that diverges by itself goes on from its last good iterate with more viscosity", async () => {
  const folder = scratch()
  const at = (viscosity) => solving(cavity("mac", { boundaries: lid(1), viscosity }), steadyOn(Mac.grid()))
  const failed = await runInto(folder, at(1e-3))
  expect(failed.summary.failure).toMatch(/The velocity has blown up: .* near x = \S+, y = \S+, .* last good state/)
  const [{ summary, fields }, fresh] = [await runInto(folder, at(0.05), resume), await Simulation.runPromise(at(0.05))]
  expect([summary.status, timesIn(folder)]).toEqual(["steady", { rows: [0], frames: [0] }])
  expect(distance(fields.velocity.values, fresh.fields.velocity.values)).toBeLessThan(1e-8)
})

const changes = { viscosity: { viscosity: 0.2 }, lid: { boundaries: lid(2) }, force: { force: ({ y }) => [y, 0] } }

it.each(Object.keys(changes))("a steady solution that is resumed with another %s is solved anew", async (what) => {
  const folder = scratch()
  const given = (change) => cavity("p2p1", { boundaries: lid(1), viscosity: 0.1, ...change })
  const scheme = Schemes.steadyPicard(Fem.p2p1())
  await runInto(folder, solving(given({}), scheme))
  const { fields } = await runInto(folder, solving(given(changes[what]), scheme), resume)
  const fresh = await Simulation.runPromise(solving(given(changes[what]), scheme))
  expect(distance(fields.velocity.values, fresh.fields.velocity.values)).toBeLessThan(1e-8)
})

it.each(spaceNames)("steps on %s that had become steady go on if the data has changed", async (space) => {
  const folder = scratch()
  const top = (speed) => Boundary.velocity(({ x, t }) => [16 * speed * Math.min(10 * t, 1) * (x * (1 - x)) ** 2, 0])
  const at = (speed) => {
    const flow = cavity(space, { boundaries: { top: top(speed) }, viscosity: 0.1 })
    return simulationOn(space, { flow, until: { steady: 1e-3, latest: 50 }, output: {} })
  }
  const first = await runInto(folder, at(1))
  expect((await runInto(folder, at(1), resume)).summary.steps).toBe(first.summary.steps)
  const [{ summary, fields }, fresh] = [await runInto(folder, at(1.5), resume), await Simulation.runPromise(at(1.5))]
  expect(summary.status).toBe("steady")
  expect(distance(fields.velocity.values, fresh.fields.velocity.values)).toBeLessThan(1e-3)
})
