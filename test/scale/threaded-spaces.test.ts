// Finite elements and wavelets on threads. Each grid is large enough for its loops to have several items at a time.

import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Poisson, Scheme, plan } from "leray"
import { expect, it, onTestFinished } from "vitest"
import { schemeOf } from "../support/runs.ts"

const dt = 1e-3

function stirred(cells, periodic = []) {
  const domain = Domain.box({ size: cells.map(() => 1), cells, periodic })
  const wave = (s) => Math.sin(2 * Math.PI * s)
  const initial = ({ x, y }) => [wave(x / 2) ** 2 * wave(y), -wave(x) * wave(y / 2) ** 2, 0].slice(0, cells.length)
  const walls = periodic.length < cells.length ? { otherwise: Boundary.wall() } : {}
  return Flow.make({ domain, viscosity: 0.01, initial, ...walls })
}

/** The bytes of the velocity and the pressure after some steps. */
function bytesAfter(steps, flow, scheme, resources) {
  const stepped = Effect.map(plan(flow, scheme, { expectedStep: dt }), ({ step, velocity, pressure }) => {
    for (let k = 0; k < steps; k++) step(dt)
    const fields = [velocity, pressure()].map((history) => history.past(1).slice())
    for (const field of fields) expect(field.every(Number.isFinite) && field.some((value) => value !== 0)).toBe(true)
    return Buffer.concat(fields.map(({ buffer }) => Buffer.from(buffer)))
  })
  return Effect.runPromise(withResources(resources)(Effect.scoped(stepped)))
}

const rotational = schemeOf("pressure-correction-rotational", "p2p1")
const withMultigrid = schemeOf("velocity-correction-bdf1-u1-p1", "p1p1").pipe(Scheme.poisson(Poisson.multigrid()))
const onWavelets = (id) => schemeOf(id, "wavelet")

it.each([
  ["P2/P1 triangles", stirred([37, 35]), rotational],
  ["algebraic multigrid", stirred([101, 90]), withMultigrid],
  ["subscales on tetrahedra", stirred([7, 7, 13]), schemeOf("oss-fractional-step", "p1p1")],
  ["nodal assembly", stirred([19, 17]), schemeOf("oss-predictor-corrector-nodal", "p1p1")],
  ["local projection", stirred([12, 14]), schemeOf("lps-crank-nicolson", "q1q1")],
  ["wavelets between walls", stirred([128, 32]), onWavelets("wavelet-projection-incremental")],
  ["periodic wavelets", stirred([128, 16], ["x", "y"]), onWavelets("wavelet-projection-cn-ab2")],
])("%s: 2 and 3 threads give the bits of one", async (_name, flow, scheme) => {
  const alone = await bytesAfter(3, flow, scheme, { threads: 1 })
  for (const threads of [2, 3]) {
    expect((await bytesAfter(3, flow, scheme, { threads, splitAll: true })).equals(alone)).toBe(true)
  }
})

it.each([
  ["finite elements", 12, 0, rotational],
  ["finite elements", 64, 1, rotational],
  ["wavelets", 32, 0, onWavelets("wavelet-projection-incremental")],
  ["wavelets", 256, 1, onWavelets("wavelet-projection-incremental")],
])("%s on %i² cells start %i of the workers", async (_name, cells, expected, scheme) => {
  // Node tells of a worker when the event loop next turns.
  await new Promise(setImmediate)
  let workers = 0
  const count = () => workers++
  process.on("worker", count)
  onTestFinished(() => void process.off("worker", count))
  await bytesAfter(20, stirred([cells, cells]), scheme, { threads: 2 })
  await new Promise(setImmediate)
  expect(workers).toBe(expected)
})
