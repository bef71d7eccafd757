import { Boundary, Domain, Flow, Stretch } from "leray"
import { expect, it } from "vitest"
import channel from "../../pipelines/turbulent-channel.ts"
import { cavityErrors } from "../support/cavity.ts"
import { expectBetween } from "../support/figures.ts"
import { runRecorded } from "../support/recorded.ts"
import { run } from "../support/runs.ts"

it("a stretched 64² cavity at Re 1000 is closer to Botella and Peyret than the even 96² one", async () => {
  async function errorsOn(cells: number, stretch?) {
    const flow = Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [cells, cells], stretch }),
      viscosity: 1e-3,
      boundaries: { top: Boundary.velocity([1, 0]) },
      otherwise: Boundary.wall(),
    })
    const { fields, summary } = await run({ flow, until: { steady: 1e-5, latest: 200 } })
    const errors = cavityErrors(fields)
    console.log(`${cells}² cells: steady after ${summary.steps} steps; off by`, errors)
    return errors
  }
  const stretched = await errorsOn(64, { x: Stretch.tanh(1.5), y: Stretch.tanh(1.5) })
  const even = await errorsOn(96)
  stretched.forEach((error, k) => expect(error).toBeLessThan(even[k]))
})

it("the channel at Re_τ = 180 stays turbulent, and has the logarithmic law", async () => {
  const { summary, fields, series } = await runRecorded(channel)
  const { viscosity } = channel.flow
  // The driving force balances the friction of both walls, a half-height of 1 away.
  const friction = Math.sqrt(summary.averages.monitors.drive[0])
  const { coordinates, means, covariances } = fields.averages.profile
  const layer = coordinates
    .map((y, k) => ({ distance: (Math.min(y, 2 - y) * friction) / viscosity, speed: means.u[k] / friction }))
    .filter(({ distance }) => distance >= 30 && distance <= 100)
  const ratios = layer.map(({ distance, speed }) => speed / (2.5 * Math.log(distance) + 5.5))
  const forces = series("drive").map(([force]) => force)
  const least = Math.min(...forces.slice(forces.length / 3)) / (3 * viscosity)
  const peak = Math.sqrt(Math.max(...covariances["u'u'"])) / friction
  const stress = Math.max(...covariances["u'v'"].map(Math.abs)) / friction ** 2
  console.log(`${summary.steps} steps; Re_τ = ${friction / viscosity}; least friction, over the laminar one: ${least}`)
  console.log(`largest u'⁺ = ${peak} and −u'v'⁺ = ${stress}; U⁺ over the law:`, ratios)
  expectBetween([friction / viscosity], 171, 189)
  expect(least).toBeGreaterThan(2)
  expectBetween([stress], 0.6, 0.85)
  expectBetween(ratios, 0.93, 1.07)
})
