// Runs one case in a process of its own, or in each of several under mpirun, and prints its timing.
//
//   node run-case.mjs CASE_AS_JSON THREADS [count]

import * as Effect from "effect/Effect"
import { Boundary, Domain, Flow, Monitor, Mpi, Simulation } from "leray"

const { kind, cells, length, viscosity, dt, steps } = JSON.parse(process.argv[2])
const { sin, cos } = Math
const cube = { size: [length, length, length], cells: [cells, cells, cells] }
const flows = {
  cavity: { domain: Domain.box(cube), boundaries: { top: Boundary.velocity([1, 0, 0]) }, otherwise: Boundary.wall() },
  "taylor-green": {
    domain: Domain.box({ ...cube, periodic: ["x", "y", "z"] }),
    initial: ({ x, y, z }) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0],
  },
}

const flow = Flow.make({ ...flows[kind], viscosity })
const simulation = Simulation.make({ flow, dt, until: steps * dt, monitors: { energy: Monitor.energy() } })
const world = Mpi.join()

/** The messages, bytes and reductions so far, and at the end of each step. */
const totals = [0, 0, 0]
const afterSteps = []
const counting = process.argv[4] === "count" && {
  ranks: {
    ...world,
    exchange(bytes, to, ...rest) {
      if (to !== undefined) [1, bytes.byteLength].forEach((amount, k) => (totals[k] += amount))
      world.exchange(bytes, to, ...rest)
    },
    sum: (value) => (totals[2]++, world.sum(value)),
    max: (value) => (totals[2]++, world.max(value)),
  },
  preview: () => afterSteps.push([...totals]),
}

const options = { ranks: world, threads: Number(process.argv[3]), ...counting }
const { summary } = await Effect.runPromise(Simulation.run(simulation, options))
if (summary.scheme !== "mac-rk3" || summary.steps !== steps) {
  throw new Error(`Expected ${steps} steps of mac-rk3, but ${summary.scheme} took ${summary.steps}.`)
}
const sent = afterSteps.at(-1)?.map((total, k) => total - afterSteps.at(-2)[k])
const timing = { secondsPerStep: summary.secondsPerStep, energy: summary.monitors.energy, sent }
if (!world?.rank) console.log(JSON.stringify(timing))
world?.leave()
