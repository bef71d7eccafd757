// Runs one case in a process of its own, or in each of several under mpirun, and prints its timing.
//
//   node run-case.mjs CASE_AS_JSON THREADS

import { join, launchedAs } from "@leray/mpi"
import { withResources } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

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
const ranks = launchedAs() && join()
const resources = withResources({ ranks, threads: Number(process.argv[3]) })
const { summary } = await Effect.runPromise(resources(Simulation.run(simulation)))
if (summary.scheme !== "mac-rk3" || summary.steps !== steps) {
  throw new Error(`Expected ${steps} steps of mac-rk3, but ${summary.scheme} took ${summary.steps}.`)
}
if (!ranks?.rank)
  console.log(JSON.stringify({ secondsPerStep: summary.secondsPerStep, energy: summary.monitors.energy }))
ranks?.leave()
