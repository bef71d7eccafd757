import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { Effect } from "effect"
import { describe, expect, it } from "vitest"
import { Boundary, Checkpoints, Domain, Fem, Flow, Mac, Monitor, Plugin, Poisson, Scheme, Schemes } from "leray"
import { Simulation, Solver, Stage } from "leray"
import { distance, schemeOf } from "../support/runs.ts"
import { cavity, headerOf, resultsOf, runInto, runUpTo, scratch, simulationOn } from "./support.ts"
import { spaceNames, spaces, timesIn } from "./support.ts"

const resume = { resume: true }
const newest = (folder) => join(folder, "checkpoint.leray")
const previous = (folder) => join(folder, "checkpoint-previous.leray")
const everyStep = { every: 0.06, checkpointSeconds: 1e-12 }

describe.each(spaceNames)("on %s", (space) => {
  it("checkpoints come at the start, on the interval and at the end, and the one before is kept", async () => {
    const [rare, often] = [scratch(), scratch()]
    await runInto(rare, simulationOn(space))
    await runInto(often, simulationOn(space, { output: everyStep }))
    const steps = (folder) => [previous, newest].map((path) => headerOf(path(folder)).clock.steps)
    expect([steps(rare), steps(often)]).toEqual([
      [0, 10],
      [9, 10],
    ])
    expect(resultsOf(often)).toEqual(resultsOf(rare))
    expect(readdirSync(often).filter((name) => /lock|partial/.test(name))).toEqual([])
  })

  it("a later until extends a run, with no gap and no repeated row, and the same until changes nothing", async () => {
    const [whole, parts] = [scratch(), scratch()]
    const { summary } = await runInto(whole, simulationOn(space))
    await runInto(parts, simulationOn(space, { until: 0.12 }))
    for (const from of ["0.12", "0.2"]) {
      const resumed = await runInto(parts, simulationOn(space), resume)
      expect(resumed.messages).toContain(`Resuming at t = ${from},`)
      expect(resumed.summary).toEqual({ ...summary, secondsPerStep: expect.any(Number) })
      expect(resumed.summary.secondsPerStep).toBeGreaterThan(0)
      expect(resultsOf(parts)).toEqual(resultsOf(whole))
    }
    const earlier = runInto(parts, simulationOn(space, { until: 0.1 }), resume)
    await expect(earlier).rejects.toThrow(/checkpoint is of t = 0.2, and the run is to end at 0.1/)
    expect(resultsOf(parts)).toEqual(resultsOf(whole))
  })

  it("a newly given dt wins, and so does leaving it out", async () => {
    const folder = scratch()
    await runInto(folder, simulationOn(space, { until: 0.06 }))
    await runInto(folder, simulationOn(space, { until: 0.08, dt: 0.005 }), resume)
    const rounded = () => timesIn(folder).rows.map((time) => Number(time.toFixed(12)))
    expect(rounded()).toEqual([0, 0.02, 0.04, 0.06, 0.065, 0.07, 0.075, 0.08])
    await runInto(folder, simulationOn(space, { until: 0.09, dt: undefined }), resume)
    expect(rounded()[8] - 0.08).toBeLessThanOrEqual(0.09 / 100)
    expect(rounded().at(-1)).toBe(0.09)
  })

  it("a run with the automatic step takes a dt, and no state is missed", async () => {
    const folder = scratch()
    await runInto(folder, simulationOn(space, { until: 0.02, dt: undefined }))
    const { summary } = await runInto(folder, simulationOn(space, { until: 0.06 }), resume)
    expect([summary.steps, summary.warnings]).toEqual([102, undefined])
  })

  it("a damaged checkpoint falls back to the one before, with a warning", async () => {
    const folder = scratch()
    const simulation = simulationOn(space, { output: everyStep })
    await runInto(folder, simulation)
    const whole = resultsOf(folder)
    const bytes = readFileSync(newest(folder))
    bytes[bytes.length - 100] ^= 1
    writeFileSync(newest(folder), bytes)
    const { messages, summary } = await runInto(folder, simulation, resume)
    expect(messages).toMatch(/Warning: .*checkpoint.leray is damaged: a checksum .* the one before, of t = 0.18/)
    expect(summary.warnings).toHaveLength(1)
    expect(resultsOf(folder)).toEqual(whole)
    expect(headerOf(previous(folder)).clock.steps).toBe(9)

    for (const path of [newest, previous]) truncateSync(path(folder), 100)
    await expect(runInto(folder, simulation, resume)).rejects.toThrow(/no checkpoint to resume from.*damaged.*damaged/)
    expect(resultsOf(folder)).toEqual(whole)
  })

  it("another grid or scheme is refused by name, and the results stay", async () => {
    const folder = scratch()
    await runInto(folder, simulationOn(space))
    const before = [resultsOf(folder), readFileSync(newest(folder))]
    const refusal = (changes) => runInto(folder, simulationOn(space, changes), resume).catch((error) => error)
    const finer = await refusal({ flow: cavity(space, {}, 16) })
    expect(finer._tag).toBe("InputError")
    expect(finer.message).toMatch(/another grid \(cells: \d × \d in the checkpoint, and 16 × 16 here.*--from/)
    const sliding = await refusal({ flow: cavity(space, { otherwise: Boundary.velocity([0, 0]) }) })
    expect(sliding.message).toMatch(/side left: wall in the checkpoint, and velocity here/)
    const other = schemeOf(space === "wavelet" ? "wavelet-projection-cn-ab2" : "chorin", space)
    const named = `another scheme (scheme: ${spaces[space].id} in the checkpoint, and ${other.id} here`
    expect((await refusal({ scheme: other })).message).toContain(named)
    expect([resultsOf(folder), readFileSync(newest(folder))]).toEqual(before)
  })

  it("a new run starts from an old one's field, on any space and grid", async () => {
    const [folder, turn] = [scratch(), Math.PI]
    const stream = ({ x, y }) => [
      Math.sin(turn * x) ** 2 * Math.sin(2 * turn * y),
      -Math.sin(2 * turn * x) * Math.sin(turn * y) ** 2,
    ]
    const still = { boundaries: {}, initial: stream }
    const brief = { dt: 1e-6, until: 1e-6 }
    const old = await runInto(folder, simulationOn(space, { ...brief, flow: cavity(space, still, 16) }))
    const target = space === "mac" ? "p2p1" : "mac"
    for (const source of [folder, old.fields]) {
      const flow = Flow.startFrom(cavity(target, { boundaries: {} }, 12), source)
      const { fields } = await Simulation.runPromise(simulationOn(target, { ...brief, flow }))
      const points = [0.2, 0.45, 0.8].flatMap((x) => [0.15, 0.6].map((y) => [x, y]))
      const errors = (at) => points.map(([x, y]) => distance(at([x, y]), stream({ x, y })))
      // Linear interpolation on 16 cells errs by up to h² (2π)² / 8 = 0.02 along each axis.
      expect(Math.max(...errors(([x, y]) => flow.initial({ x, y })))).toBeLessThan(space === "p2p1" ? 1e-3 : 0.04)
      expect(Math.max(...errors(fields.velocity.at))).toBeLessThan(0.06)
    }
  })

  it("the library resumes after an interruption, with the automatic step, bit for bit", async () => {
    const simulation = simulationOn(space, { dt: undefined })
    const checkpoints = Checkpoints.folder(join(scratch(), "saved"))
    await runUpTo(simulation, 37, checkpoints)
    await expect(Simulation.runPromise(simulation, { checkpoints })).rejects.toThrow(/already holds checkpoints/)
    const times = []
    const samples = (batch) => Effect.sync(() => void times.push(...batch.map(({ time }) => time)))
    const resumed = await Effect.runPromise(Simulation.run(simulation, { checkpoints, resume: true, samples }))
    const whole = await Simulation.runPromise(simulation)
    expect(times).toHaveLength(whole.summary.steps - 37)
    expect(resumed.fields.velocity.values).toEqual(whole.fields.velocity.values)
    expect(resumed.summary.monitors).toEqual(whole.summary.monitors)
  })
})

async function expectSameAfterStops(simulation, stops) {
  const checkpoints = Checkpoints.memory()
  for (const stop of stops) await runUpTo(simulation, stop, checkpoints)
  const resumed = await Simulation.runPromise(simulation, { checkpoints, resume: true })
  const whole = await Simulation.runPromise(simulation)
  expect(resumed.summary.steps).toBeGreaterThan(stops.at(-1))
  expect(resumed.summary.warnings).toEqual(whole.summary.warnings)
  expect(resumed.fields.velocity.values).toEqual(whole.fields.velocity.values)
  expect(resumed.fields.pressure.values).toEqual(whole.fields.pressure.values)
}

describe("what solvers keep is resumed:", () => {
  const on = (...parts) => spaces.p2p1.pipe(...parts)
  const flow = cavity("p2p1", { viscosity: 1e-4 }, 10)

  it.each([
    ["an incomplete factor", on(Scheme.solver("momentum", Solver.bicgstab())), 0.02],
    ["a complete factor", on(Scheme.solver("momentum", Solver.gmres())), 5],
    ["aggregates", on(Scheme.poisson(Poisson.multigrid())), 0.02],
    ["null modes", schemeOf("bdf2-coupled", "p2p1").pipe(Scheme.solver("coupled", Solver.lu())), 0.02],
    ["inner solvers", schemeOf("bdf2-coupled", "p2p1").pipe(Scheme.solver("coupled", Solver.blockGmres())), 0.02],
  ])("%s", async (kept, scheme, dt) => {
    const [folder, simulation] = [scratch(), simulationOn("p2p1", { flow, scheme, dt, until: 9 * dt })]
    await runUpTo(simulation, 6, Checkpoints.folder(folder))
    const name = { "a complete factor": "/complete factor", "inner solvers": "solver/momentum" }[kept]
    const names = headerOf(newest(folder)).arrays.map((array) => array.name)
    expect(names.join()).toContain(name ?? kept.replace("an ", ""))
    await expectSameAfterStops(simulation, [3, 6])
  })
})

it("a plugin's state is resumed, even if it is declared late and the run stops again before that", async () => {
  const drag = Plugin.stage({
    id: "drag",
    package: "a test",
    summary: "Slows the flow every third step, ever more.",
    build: ({ clock, space, state, vectors }) => {
      const velocity = state.history("velocity", space.velocity, 1)
      return () => {
        if (clock.steps % 3 !== 0) return
        const sum = state.vector("sum", space.velocity)
        const last = state.history("last", space.velocity, 1)
        vectors.add(sum, ++state.values("count", 1)[0], last.past(1))
        vectors.add(velocity.next, -1e-3, sum)
        last.next.set(velocity.next)
        last.publish(clock.end)
      }
    },
  })
  const stages = [Stage.predictVelocity(), drag, Stage.solvePressureIncrement(), Stage.correctVelocity()]
  const scheme = Schemes.vanKan(Mac.grid()).pipe(Scheme.step(...stages, Stage.updatePressure()))
  await expectSameAfterStops(simulationOn("mac", { scheme }), [4, 5])
})

it("the frame of a stop goes when the run is resumed, and rows after the checkpoint go too", async () => {
  const [whole, parts] = [scratch(), scratch()]
  const simulation = simulationOn("mac")
  await runInto(whole, simulation)
  const stopped = scratch()
  await runUpTo(simulation, 4, Checkpoints.folder(stopped))
  await runInto(parts, simulationOn("mac", { until: 0.08 }))
  expect(timesIn(parts).frames).toEqual([0, 0.06, 0.08])
  copyFileSync(newest(stopped), newest(parts))
  writeFileSync(join(parts, "monitors.csv"), "0.1,1,2,3\n0.", { flag: "a" })
  await runInto(parts, simulation, resume)
  expect(resultsOf(parts)).toEqual(resultsOf(whole))
})

it("a resumed run may change its monitors, its solvers and, with a warning, its viscosity", async () => {
  const folder = scratch()
  const [energy, flux] = [Monitor.energy(), Monitor.flux("top")]
  await runInto(folder, simulationOn("p2p1", { until: 0.02, monitors: { 'a,\n"b"': energy, old: flux } }))
  const scheme = spaces.p2p1.pipe(Scheme.poisson(Poisson.cg()))
  const changes = { scheme, flow: cavity("p2p1", { viscosity: 0.02 }), monitors: { new: flux, 'a,\n"b"': energy } }
  const { summary } = await runInto(folder, simulationOn("p2p1", { until: 0.04, ...changes }), resume)
  expect(summary.warnings.join()).toMatch(/viscosity: 0.01 in the checkpoint, and 0.02 here/)
  const table = resultsOf(folder)["monitors.csv"].replace(/-?\d[\d.e-]*/g, "#")
  expect(table).toBe('time,"a,\n""b""",old,new\n#,#,#,\n#,#,#,\n#,#,,#\n')
})

it("a scheme that needs a constant step keeps the one that it chose, and chooses one after a fixed dt", async () => {
  const [chosen, fixed] = [scratch(), scratch()]
  const to = (until, dt) => simulationOn("mac", { scheme: schemeOf("hou-wetton-coupled", "mac"), until, dt })
  await runInto(chosen, to(0.1))
  expect((await runInto(chosen, to(0.15), resume)).summary.steps).toBe(150)
  expect(headerOf(newest(chosen)).arrays).toContainEqual({ name: "values/run/constant step", length: 1 })
  await runInto(fixed, to(0.1, 0.002))
  const { summary } = await runInto(fixed, to(0.2), resume)
  expect([summary.steps, summary.warnings]).toEqual([100, undefined])
})

it("averages that a resumed run leaves out start anew when they come back", async () => {
  const [gapped, late] = [scratch(), scratch()]
  const to = (until, from) => simulationOn("mac", { until, averages: from && { from } })
  await runInto(gapped, to(0.1, 0.04))
  await runInto(gapped, to(0.2), resume)
  const { averages } = (await runInto(gapped, to(0.3, 0.04), resume)).summary
  const expected = (await runInto(late, to(0.3, 0.2))).summary.averages
  expect(averages.from).toBeCloseTo(0.2, 12)
  expect(distance(averages.monitors.centre, expected.monitors.centre)).toBeLessThan(1e-14)
})

it("a part may change if it declares that it acts on scalars alone, and there are none", async () => {
  const part = { id: "decay", package: "a test", summary: "Has no terms.", role: "scalar decay", build: () => [] }
  const adding = (more) => ({ scheme: spaces.mac.pipe(Scheme.operator(Plugin.operator({ ...part, ...more }))) })
  const checkpoints = Checkpoints.memory()
  const goOn = (options) => Simulation.runPromise(simulationOn("mac", options), { checkpoints, resume: true })
  await goOn({ until: 0.04 })
  await expect(goOn(adding({}))).rejects.toThrow(/another scheme \(scalar decay part: none in the checkpoint/)
  expect((await goOn(adding({ scalarsOnly: true }))).summary.steps).toBe(10)
})

it("a mesh whose nodes have moved, and a scheme with another stage, are refused", async () => {
  const checkpoints = Checkpoints.memory()
  await Simulation.runPromise(simulationOn("p2p1", { until: 0.02 }), { checkpoints })
  const refusal = (changes) => Simulation.runPromise(simulationOn("p2p1", changes), { checkpoints, resume: true })
  const domain = Domain.box({ size: [1, 1], cells: [4, 4], stretch: { y: (s) => s + 1e-6 * s * (1 - s) } })
  await expect(refusal({ flow: cavity("p2p1", { domain }) })).rejects.toThrow(/another mesh \(its nodes lie elsewhere/)
  const stages = [Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity()]
  const scheme = spaces.p2p1.pipe(Scheme.step(...stages, Stage.updatePressure()))
  await expect(refusal({ scheme })).rejects.toThrow(/step stages: .*rotational.* in the checkpoint/)
})

it("a steady solve goes on to a tighter tolerance, and keeps one row and one frame", async () => {
  const [whole, parts] = [scratch(), scratch()]
  const flow = cavity("p2p1", { boundaries: { top: Boundary.velocity([1, 0]) } })
  const to = (steady) =>
    simulationOn("p2p1", { flow, scheme: Schemes.steadyPicard(Fem.p2p1()), dt: undefined, until: { steady } })
  await runInto(whole, to(1e-8))
  await runInto(parts, to(1e-3))
  for (const _ of [1, 2]) {
    await runInto(parts, to(1e-8), resume)
    expect(resultsOf(parts)).toEqual(resultsOf(whole))
  }
})

it("resuming nothing starts the run with a warning, but results without a checkpoint are refused", async () => {
  const folder = join(scratch(), "new")
  const { summary, messages } = await runInto(folder, simulationOn("mac"), resume)
  expect([summary.steps, /holds no checkpoint, so the run starts at t = 0/.test(messages)]).toEqual([10, true])
  await expect(runInto(folder, simulationOn("mac"))).rejects.toThrow(/already holds results.*--resume/)
  for (const path of [newest, previous]) rmSync(path(folder))
  await expect(runInto(folder, simulationOn("mac"), resume)).rejects.toThrow(/holds results, but no checkpoint/)
  expect(existsSync(join(folder, "summary.json"))).toBe(true)
  await expect(Simulation.runPromise(simulationOn("mac"), resume)).rejects.toThrow(/checkpoints .*Checkpoints.folder/)
})

it("two fluids resume bit for bit, and a new run starts from their interface", async () => {
  const bubble = (cells, x0) =>
    Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
      fluids: {
        outer: { density: 10, viscosity: 0.01 },
        inner: { density: 1, viscosity: 0.01 },
        surfaceTension: 0.1,
        levelSet: ({ x, y }) => Math.hypot(x - x0, y - 0.4) - 0.25,
      },
      gravity: [0, -1],
      otherwise: Boundary.wall(),
    })
  const common = { monitors: { bubble: Monitor.innerFluid() }, scheme: schemeOf("fastp-star", "mac") }
  const simulation = Simulation.make({ ...common, flow: bubble(16, 0.4), dt: 0.01, until: 0.08 })
  await expectSameAfterStops(simulation, [1, 4])
  const { folder, summary } = await runInto(scratch(), simulation)
  const flow = Flow.startFrom(bubble(24, 0.7), folder.path)
  const next = await Simulation.runPromise(Simulation.make({ ...common, flow, dt: 1e-4, until: 1e-4 }))
  const [old, now] = [summary, next.summary].map(({ monitors }) => monitors.bubble)
  expect(distance(old.centroid, now.centroid)).toBeLessThan(0.1 / 16)
  expect(now.volume / old.volume).toBeCloseTo(1, 1)
})
