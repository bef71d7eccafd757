import { readFileSync } from "node:fs"
import { join } from "node:path"
import { checkpointsInMemory } from "@leray/pipeline"
import { Boundary, Domain, Flow, Monitor, Simulation, Stretch } from "leray"
import { expect, it } from "vitest"
import { resultsOf, runInto, runUpTo, scratch } from "../checkpoints/support.ts"
import { run, schemeOf } from "../support/runs.ts"

const domain = Domain.box({ size: [2, 1], cells: [4, 6], periodic: ["x"], stretch: { y: Stretch.tanh(1) } })
/** u = t y, which every space holds exactly. Over 1 < t < 3 its mean is 2 y, and its variance y²/3. */
const flow = Flow.make({
  domain,
  viscosity: 0.01,
  force: ({ y }) => [y, 0],
  otherwise: Boundary.velocity(({ y, t }) => [t * y, 0]),
})
const options = { flow, until: 3, dt: 0.02, monitors: { top: Monitor.velocity([1, 1]) } }
const averages = { from: 1, profile: "y" }

it.each([
  ["mac-rk3", "mac", 6],
  ["pressure-correction-rotational", "p2p1", 13],
])("under %s on %s, means and variances are those of the samples", async (id, space, planes) => {
  const { summary, fields } = await run({ ...options, averages, scheme: schemeOf(id, space) })
  // The samples lie at the ends of 100 steps.
  const [mean, variance] = [2.01, (1 - 1e-4) / 3]
  expect(summary.averages).toMatchObject({ from: 1, to: 3 })
  expect(summary.averages.monitors.top[0]).toBeCloseTo(mean, 9)
  expect(fields.averages.velocity.at([0.7, 0.4])[0]).toBeCloseTo(0.4 * mean, 7)
  const { coordinates, means, covariances } = fields.averages.profile
  expect(coordinates).toHaveLength(planes)
  coordinates.forEach((y, k) => {
    expect(means.u[k]).toBeCloseTo(mean * y, 7)
    expect(covariances["u'u'"][k]).toBeCloseTo(variance * y * y, 7)
    expect(covariances["u'v'"][k]).toBeCloseTo(0, 7)
  })
})

it("planes are weighted by area, and uneven samples by time", async () => {
  const { fields } = await run({ ...options, averages: { from: 1, every: 0.75, profile: "x" } })
  // Samples at 1.76, 2.52 and the end.
  const mean = (0.76 * 1.76 + 0.76 * 2.52 + 0.48 * 3) / 2
  for (const u of fields.averages.profile.means.u) expect(u).toBeCloseTo(mean / 2, 9)
})

it("a run that is resumed has the same averages, and one may add them then", async () => {
  const short = { ...options, until: 0.2, averages: { ...averages, from: 0.05 } }
  const whole = await run(short)
  for (const [first, steps] of [
    [short, 6],
    [{ ...short, averages: undefined }, 2],
  ]) {
    const checkpoints = checkpointsInMemory()
    await runUpTo(Simulation.make(first), steps, checkpoints)
    const { summary, fields } = await Simulation.runPromise(Simulation.make(short), { checkpoints, resume: true })
    expect(summary.averages).toEqual(whole.summary.averages)
    expect(fields.averages.profile).toEqual(whole.fields.averages.profile)
    expect(fields.averages.velocity.values).toEqual(whole.fields.averages.velocity.values)
  }
})

it("the results hold the profile and the mean fields", async () => {
  const folder = scratch()
  const { fields } = await runInto(
    folder,
    Simulation.make({ ...options, until: 1.1, averages, scheme: schemeOf("mac-rk3", "mac") }),
  )
  const [head, first] = readFileSync(join(folder, "profile.csv"), "utf8").split("\n")
  expect(head).toBe("y,u,v,pressure,u'u',u'v',v'v',pressure'pressure'")
  expect(Number(first.split(",")[1])).toBe(fields.averages.profile.means.u[0])
  expect(resultsOf(folder)["fields-000000.vtr"]).toMatch(/Name="mean velocity".*\n.*Name="mean pressure"/)
})

it("averages that cannot be taken are refused", () => {
  expect(() => Simulation.make({ ...options, averages: { from: 3 } })).toThrow(/from is 3, and the run ends at 3/)
  expect(() => Simulation.make({ ...options, averages: { profile: "z" } })).toThrow(/profile/)
})
