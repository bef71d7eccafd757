import { Effect } from "effect"
import { describe, expect, it } from "vitest"
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
import { run, schemeOf } from "../support/runs.ts"

const domain = Domain.box({ size: [1, 1], cells: [16, 16] })
const cavity = (viscosity, lid = [1, 0]) =>
  Flow.make({ domain, viscosity, boundaries: { top: Boundary.velocity(lid) }, otherwise: Boundary.wall() })

/** Runs, and records the times of the steps and of the frames. */
async function watch(options) {
  const times = []
  const readings = []
  const frames = []
  const observer = {
    samples: (samples) =>
      Effect.sync(() => {
        for (const sample of samples) times.push(sample.time)
        for (const sample of samples) readings.push(sample.readings)
      }),
    frame: (fields) => Effect.sync(() => void frames.push(fields.time)),
  }
  const { summary } = await Effect.runPromise(Simulation.run(Simulation.make(options), observer))
  return { summary, frames, readings, steps: times.slice(1).map((time, i) => time - times[i]) }
}

describe("a fixed step", () => {
  const flow = cavity(0.01, [0.1, 0])
  const scheme = schemeOf("van-kan", "mac")

  it("takes no sliver of a step, and loses no frame", async () => {
    const { summary, frames } = await watch({ flow, scheme, dt: 0.1, until: 30, output: { every: 0.3 } })
    expect([summary.steps, frames.length]).toEqual([300, 101])
    frames.forEach((time, k) => expect(time).toBeCloseTo(0.3 * k, 12))
  })

  it("is never altered: output and the end fall on the first step at or past their time", async () => {
    const { steps, frames } = await watch({ flow, scheme, dt: 0.3, until: 1.3, output: { every: 0.5 } })
    for (const step of steps) expect(step).toBeCloseTo(0.3, 14)
    expect(frames.map((time) => Number(time.toFixed(9)))).toEqual([0, 0.6, 1.2, 1.5])
  })
})

describe("the automatic step", () => {
  it.each(["mac-rk3", "pressure-correction-rotational"])("of %s lands on frames, and grows slowly", async (id) => {
    const options = { flow: cavity(0.05), scheme: schemeOf(id, "mac"), until: 4, output: { every: 0.7 } }
    const { steps, frames, summary } = await watch(options)
    expect(frames.map((time) => Number(time.toFixed(12)))).toEqual([0, 0.7, 1.4, 2.1, 2.8, 3.5, 4])
    expect(summary.time).toBe(4)
    expect(Math.max(...steps)).toBeLessThanOrEqual(0.04 + 1e-12)
    const ratios = steps.slice(1).map((step, i) => step / steps[i])
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1.2 + 1e-9)
    expect(Math.min(...ratios)).toBeGreaterThan(0.5)
  })

  it("is a hundredth of the run for a fluid at rest", async () => {
    const flow = Flow.make({ domain, viscosity: 0, otherwise: Boundary.slip() })
    expect((await run({ flow, until: 7 })).summary.steps).toBe(100)
  })

  it.each([
    ["a force", { force: [50, 0] }, ["x"]],
    ["a pressure drop", { boundaries: { left: Boundary.pressure(50), right: Boundary.pressure(0) } }, []],
  ])("counts the speed that %s is about to cause", async (_, drive, periodic) => {
    const box = Domain.box({ size: [1, 1], cells: [16, 16], periodic })
    const flow = Flow.make({ domain: box, viscosity: 1e-4, otherwise: Boundary.slip(), ...drive })
    const { steps } = await watch({ flow, until: 6 })
    // The fluid moves as one, at 50 t. Its Courant number at the end of each step stays within the limit.
    let time = 0
    const courants = steps.map((step) => 50 * (time += step) * step * 16)
    expect(Math.max(...courants)).toBeLessThan(Math.sqrt(3))
    expect(courants[0]).toBeGreaterThan(1)
  })

  it.each([
    ...["mac-rk3", "chorin", "van-kan", "kim-moin", "pressure-correction-rotational", "hou-wetton-iterated"].flatMap(
      (id) => [2e-3, 1].map((viscosity) => [id, "mac", viscosity]),
    ),
    ["van-kan", "p2p1", 2e-3],
  ])("keeps %s on %s stable at viscosity %d", async (id, space, viscosity) => {
    const monitors = { energy: Monitor.energy() }
    const until = viscosity === 1 ? 1 : 10
    const { readings } = await watch({ flow: cavity(viscosity), scheme: schemeOf(id, space), until, monitors })
    const peak = readings.reduce((most, { energy }) => Math.max(most, energy), 0)
    expect(peak).toBeGreaterThan(0.01)
    expect(peak).toBeLessThan(0.05)
  })

  it("is constant for a formula that needs that", async () => {
    const { steps } = await watch({ flow: cavity(0.01), scheme: schemeOf("hou-wetton-coupled", "mac"), until: 5 })
    expect(Math.max(...steps) - Math.min(...steps)).toBeLessThan(1e-12)
  })

  it("gives the same scaled run in other units", async () => {
    const scaled = async (length, speed) => {
      const flow = Flow.make({
        domain: Domain.box({ size: [length, length], cells: [12, 12] }),
        viscosity: 0.01 * length * speed,
        boundaries: { top: Boundary.velocity([speed, 0]) },
        otherwise: Boundary.wall(),
      })
      const { summary, fields } = await run({ flow, until: { steady: 1e-3, latest: (100 * length) / speed } })
      return [summary.steps, fields.at([length / 2, length / 2]).velocity[0] / speed]
    }
    const [steps, centre] = await scaled(1, 1)
    for (const other of [await scaled(1e-6, 1e-3), await scaled(1e6, 1e2)]) {
      expect(other[0]).toBe(steps)
      expect(other[1]).toBeCloseTo(centre, 10)
    }
  })
})

describe("a run that goes wrong", () => {
  it("stops when it blows up, and says how far it came", async () => {
    const error = await run({ flow: cavity(1), dt: 0.1, until: 100 }).catch((thrown) => thrown)
    expect(error._tag).toBe("RunError")
    expect(error.message).toMatch(/velocity has blown up.*smaller dt/)
    expect(error.summary.status).toBe("failed")
    expect(error.summary.steps).toBeLessThan(20)
  })

  it("fails if the flow is not steady in time", async () => {
    const error = await run({ flow: cavity(0.01), until: { steady: 1e-9, latest: 1 } }).catch((thrown) => thrown)
    expect(error.message).toMatch(/not steady: it still changes by/)
    expect(error.summary.time).toBe(1)
  })

  it("names a user's function that fails on the way", async () => {
    const lid = ({ t }) => [Math.sqrt(0.5 - t), 0]
    const error = await run({ flow: cavity(0.01, lid), dt: 0.02, until: 1 }).catch((thrown) => thrown)
    expect([error._tag, error.cause._tag]).toEqual(["RunError", "InputError"])
    expect(error.message).toMatch(/The velocity of side top gave \[NaN, 0\] at x = /)
  })

  it("can be interrupted, and then reports its last state", async () => {
    const controller = new AbortController()
    let last
    const observer = {
      progress: () => Effect.sync(() => controller.abort()),
      end: (summary, fields) => Effect.sync(() => void (last = { summary, fields })),
    }
    const simulation = Simulation.make({ flow: cavity(0.01), dt: 0.01, until: 1e9 })
    await Effect.runPromiseExit(Simulation.run(simulation, observer), { signal: controller.signal })
    expect(last.summary.status).toBe("interrupted")
    expect(last.fields.time).toBeCloseTo(last.summary.steps * 0.01, 9)
  })
})
