// The suite's check `scaling` takes every scheme through other units with a fixed step. These are whole runs: the
// automatic step, open sides, monitors and the test of steadiness, at factors that are no powers of two.

import { Boundary, Domain, Flow, Monitor, catalogue } from "leray"
import { expect, it } from "vitest"
import { distance, each, run, schemeOf } from "../support/runs.ts"

const lengths = [1e-6, 1e6]
const speeds = { "the same speed": () => 1, "the same viscosity": (length) => 1 / length }

/** A channel that is off the origin. A space without open sides gets a closed one. */
async function scaledRun(scheme, length, speed, isSteady) {
  const time = length / speed
  const profile = ({ y }) => [speed * (y / length - 1) * (2 - y / length), 0]
  const flow = Flow.make({
    domain: Domain.box({ origin: [length, length], size: [2 * length, length], cells: [4, 4] }),
    viscosity: 0.2 * length * speed,
    force: ({ x }) => [0, (Math.sin((2 * x) / length) * speed) / time],
    boundaries: {
      left: Boundary.velocity(profile),
      right: scheme.space.name === "wavelet" ? Boundary.velocity(profile) : Boundary.outflow(),
    },
    otherwise: Boundary.wall(),
  })
  const until = isSteady ? { steady: 1e-2, latest: 20 * time } : 0.1 * time
  const monitors = { u: Monitor.velocity([1.7 * length, 1.4 * length]), drag: Monitor.force("top") }
  const { summary, fields } = await run({ flow, scheme, until, monitors })
  const { u, drag } = summary.monitors
  return {
    steps: summary.steps,
    numbers: [summary.time / time, ...u.map((it) => it / speed), ...drag.map((it) => it / (length * speed ** 2))],
    velocity: fields.velocity.values.map((it) => it / speed),
    pressure: fields.pressure.values.map((it) => it / speed ** 2),
  }
}

const schemeIds = {
  mac: "mac-rk3",
  wavelet: "wavelet-projection-incremental",
  "p1-cr": "bejanov-p1-cr",
  ...Object.fromEntries(["p1p1", "q1q1", "p2p2", "q2q2"].map((space) => [space, "codina-pgp-2"])),
}
const scalarsOnly = ["p1", "p2", "q1", "q2", "wavelet-periodic"]
const spaces = [...new Set(catalogue.flatMap((entry) => entry.spaces))].filter((it) => !scalarsOnly.includes(it))

it.each(spaces)("on %s, lengths × 1e-6 and × 1e6 give the same scaled run", async (space) => {
  const scheme = schemeOf(schemeIds[space] ?? "pressure-correction-standard", space)
  await each(Object.values(speeds).entries(), async ([k, speedAt]) => {
    const own = await scaledRun(scheme, 1, 1, k === 1)
    for (const other of await each(lengths, (length) => scaledRun(scheme, length, speedAt(length), k === 1))) {
      expect(other.steps).toBe(own.steps)
      for (const key of ["numbers", "velocity", "pressure"]) expect(distance(other[key], own[key])).toBeLessThan(1e-8)
    }
  })
})

it.each(scalarsOnly)("on %s, so does a scalar", async (space) => {
  const scheme = schemeOf(space === "wavelet-periodic" ? "adaptive-vaguelette-bdf2" : "transport-supg", space)
  const cells = space === "wavelet-periodic" ? [16, 16] : [4, 4]
  const [own, ...others] = await each([1, ...lengths], async (length) => {
    const initial = ({ x, y }) => length * Math.sin((2 * Math.PI * x) / length) * Math.cos((2 * Math.PI * y) / length)
    const flow = Flow.make({
      domain: Domain.box({ size: [length, length], cells, periodic: ["x", "y"] }),
      equations: "transport",
      advection: [1, 0.5],
      scalars: { T: { diffusivity: 0.05 * length, initial } },
    })
    const { fields } = await run({ flow, scheme, dt: 0.01 * length, until: 0.1 * length })
    return fields.scalars.T.values.map((value) => value / length)
  })
  expect(Math.max(...own)).toBeGreaterThan(0.3)
  for (const other of others) expect(distance(other, own)).toBeLessThan(1e-8)
})
