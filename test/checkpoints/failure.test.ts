// Time, and runs that go wrong, on every space.

import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { Boundary, Checkpoints, Convection, Domain, Flow, Plugin, Scheme, Simulation, Stage } from "leray"
import { run, schemeOf } from "../support/runs.ts"
import { cavity, headerOf, resultsOf, runInto, scratch, simulationOn, spaceNames, spaces, timesIn } from "./support.ts"

const resume = { resume: true }
const savedSteps = (folder) => headerOf(join(folder, "checkpoint.leray")).clock.steps
const lid = (speed) => ({ top: Boundary.velocity(({ x }) => [16 * speed * (x * (1 - x)) ** 2, 0]) })
const explicitOn = (space) =>
  space === "p2p1" ? spaces.p2p1.pipe(Scheme.operator(Convection.skew({ treatment: "extrapolated" }))) : spaces[space]

describe.each(spaceNames)("on %s", (space) => {
  it("dt 0.1, output every 0.3 and an end at 30 give 300 steps and 101 frames, across a resume too", async () => {
    const folder = scratch()
    const options = { flow: cavity(space, { boundaries: lid(0.1) }), dt: 0.1, output: { every: 0.3 } }
    await runInto(folder, simulationOn(space, { ...options, until: 2.1 }))
    const { summary } = await runInto(folder, simulationOn(space, { ...options, until: 30 }), resume)
    const { rows, frames } = timesIn(folder)
    expect([summary.steps, frames.length, summary.warnings]).toEqual([300, 101, undefined])
    expect(rows).toEqual(Array.from({ length: 301 }, (_, k) => k * 0.1))
    frames.forEach((time, k) => expect(time).toBeCloseTo(0.3 * k, 12))
  })

  it("a fluid at rest gets a finite step, and is steady under gravity", async () => {
    const still = await run({
      flow: cavity(space, { boundaries: {}, viscosity: 1e-6 }),
      scheme: spaces[space],
      until: 7,
    })
    expect([still.summary.steps, still.summary.time]).toEqual([100, 7])
    const flow = cavity(space, { boundaries: {}, force: [0, -9.81] })
    const { summary } = await run({ flow, scheme: spaces[space], until: { steady: 1e-8, latest: 10 } })
    expect([summary.status, summary.steps]).toEqual(["steady", 1])
  })

  it("a step that collapses stops the run with the reason, and its state is saved", async () => {
    const folder = scratch()
    const top = Boundary.velocity(({ x, t }) => [(t < 0.03 ? 1 : 1e14) * x * (1 - x), 0])
    const flow = cavity(space, { boundaries: { top } })
    const { summary } = await runInto(folder, simulationOn(space, { flow, dt: undefined, until: 1 }))
    expect(summary.failure).toMatch(
      /failed at t = 0.0\d+, .*automatic step has collapsed to .* about to cause \S+e\+1\d/,
    )
    expect(savedSteps(folder)).toBe(summary.steps)
  })

  it("a step above the limit warns at the start; the blow-up is named, and the last good state resumes", async () => {
    const folder = scratch()
    const flow = cavity(space, { boundaries: lid(1), viscosity: space === "mac" ? 0.01 : 1e-4 })
    const options = { flow, scheme: explicitOn(space), output: { every: 1 } }
    const { summary, messages, fields } = await runInto(folder, simulationOn(space, { ...options, dt: 1, until: 400 }))
    expect(messages).toMatch(/Warning: dt is 1, and the explicit terms are sure to be stable only up to 0.\d+/)
    expect(summary.status).toBe("failed")
    expect(summary.failure).toMatch(
      /at t = (\d+), after \1 steps. The velocity has blown up: .* near x = \S+, y = \S+,.* likely cause.* smaller dt/,
    )
    const good = savedSteps(folder)
    expect(good).toBeLessThan(summary.steps)
    expect(summary.failure).toContain(`last good state, of t = ${good}, is kept`)
    expect([fields.time, Math.max(...fields.velocity.values.map(Math.abs)) <= 2]).toEqual([good, true])
    const lastGood = join(folder, space === "p2p1" ? "last-good.vtu" : "last-good.vtr")
    expect(existsSync(lastGood)).toBe(true)

    const resumed = await runInto(folder, simulationOn(space, { ...options, dt: 1 / 64, until: good + 1 }), resume)
    expect([resumed.summary.status, resumed.summary.steps]).toEqual(["finished", good + 64])
    const { rows, frames } = timesIn(folder)
    expect(rows).toEqual(rows.map((_, k) => (k <= good ? k : good + (k - good) / 64)))
    expect([frames.length, existsSync(lastGood)]).toEqual([good + 2, false])
  })

  it("data that fails within a step leaves the step before, from which the mended run is exact", async () => {
    const [whole, parts] = [scratch(), scratch()]
    const flow = cavity(space, { force: ({ y, t }) => [t > 0.105 ? NaN : y * t, 0] })
    const { summary } = await runInto(parts, simulationOn(space, { flow }))
    expect(summary.failure).toMatch(/force gave \[NaN, 0\] at x = .* last good state, of t = 0.1, is kept/)
    const mended = simulationOn(space, { flow: cavity(space, { force: ({ y, t }) => [y * t, 0] }) })
    await runInto(parts, mended, resume)
    await runInto(whole, mended)
    expect(resultsOf(parts)).toEqual(resultsOf(whole))
  })

  it("a run that is not steady in time fails, says how far it was, and goes on when it gets more", async () => {
    const folder = scratch()
    const flow = cavity(space, { boundaries: lid(1), viscosity: 0.05 })
    const to = (latest) => simulationOn(space, { flow, until: { steady: 1e-2, latest }, output: {} })
    for (const options of [{}, resume]) {
      const { summary } = await runInto(folder, to(0.1), options)
      expect(summary.failure).toMatch(/at t = 0.1, .*not steady: it still changes by \d.*tolerance of 0.01/)
      expect([savedSteps(folder), timesIn(folder).rows.length]).toEqual([5, 6])
    }
    const whole = await Simulation.runPromise(to(50))
    for (const _ of [1, 2]) {
      const { summary } = await runInto(folder, to(50), resume)
      expect([summary.status, summary.steps]).toEqual(["steady", whole.summary.steps])
    }
  })
})

it("a slow blow-up that would end before any overflow fails, and a step just below the limit does not warn", async () => {
  const flow = cavity("mac", { boundaries: lid(1), viscosity: 1, equations: "stokes" })
  const error = await run({ flow, dt: 0.0056, until: 0.6 }).catch((thrown) => thrown)
  expect(error.message).toMatch(/velocity has blown up: it reaches \d{3} /)
  expect((await run({ flow, dt: 0.0048, until: 0.6 })).summary.warnings).toBeUndefined()
})

it("a flow that speeds up by itself, with steps far above the explicit limit, is no blow-up", async () => {
  const domain = Domain.box({ size: [1, 1], cells: [8, 8], periodic: ["x"] })
  const flow = Flow.make({ domain, viscosity: 1e-6, force: ({ t }) => [t * t, 0], otherwise: Boundary.slip() })
  const { summary, fields } = await run({ flow, scheme: schemeOf("bdf2-coupled", "p2p1"), dt: 1, until: 40 })
  expect(summary.status).toBe("finished")
  expect(fields.at([0.5, 0.5]).velocity[0] / (40 ** 3 / 3)).toBeCloseTo(1, 1)
})

it("a scalar that blows up is named", async () => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1], cells: [64], periodic: ["x"] }),
    equations: "transport",
    advection: [1],
    scalars: { dye: { diffusivity: 1e-6, initial: ({ x }) => Math.sin(8 * Math.PI * x) } },
  })
  const running = run({ flow, scheme: schemeOf("adaptive-vaguelette-bdf2", "wavelet-periodic"), dt: 0.1, until: 2 })
  await expect(running).rejects.toThrow(/scalar dye has blown up: .* near x = [\d.]+, where/)
})

it("NaN is reported with its place, and the library's store gets the step before", async () => {
  const spoil = Plugin.stage({
    id: "spoil",
    package: "a test",
    summary: "Puts NaN into the fourth step.",
    build: ({ clock, space, state }) => {
      const velocity = state.history("velocity", space.velocity, 1)
      const data = { at: (x, y) => [Math.hypot(x - 0.25, y - 0.6875) < 0.01 ? NaN : 0, 0] }
      return () => clock.steps === 3 && space.velocity.interpolate(data, 0, velocity.next)
    },
  })
  const stages = [Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity()]
  const scheme = schemeOf("van-kan", "mac").pipe(Scheme.step(...stages, Stage.updatePressure(), spoil))
  const folder = scratch()
  const running = Simulation.runPromise(simulationOn("mac", { scheme }), { checkpoints: Checkpoints.folder(folder) })
  await expect(running).rejects.toThrow(
    /after 4 steps. The velocity has become NaN or infinite near x = 0.25, y = 0.688/,
  )
  expect(savedSteps(folder)).toBe(3)
})
