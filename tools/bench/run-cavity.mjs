// Runs the finite element cavity in a process of its own, and prints its timing.
//
//   node run-cavity.mjs CASE_AS_JSON THREADS

import * as Effect from "effect/Effect"
import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation, Solver } from "leray"

const { mesh, viscosity, dt, steps, tolerance } = JSON.parse(process.argv[2])
const started = performance.now()
const domain = typeof mesh === "string" ? Domain.gmsh(mesh) : Domain.box({ size: [1, 1], cells: [mesh, mesh] })
const flow = Flow.make({
  domain,
  viscosity,
  boundaries: { top: Boundary.velocity([1, 0]) },
  otherwise: Boundary.wall(),
})
const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1()).pipe(
  Scheme.solver("momentum", Solver.gmres({ tolerance })),
)

// Monitors are read at t = 0 and after each step, if anyone takes the samples.
const times = []
const monitors = { energy: Monitor.energy(), clock: { ...Monitor.energy(), read: () => times.push(performance.now()) } }
const simulation = Simulation.make({ flow, scheme, dt, until: steps * dt, monitors })
const options = { threads: Number(process.argv[3]), samples: () => Effect.void }
const { summary } = await Effect.runPromise(Simulation.run(simulation, options))
if (summary.steps !== steps) throw new Error(`Expected ${steps} steps, but the run took ${summary.steps}.`)
const secondsToStep = times.slice(0, 2).map((time) => (time - started) / 1000)
console.log(JSON.stringify({ secondsPerStep: summary.secondsPerStep, energy: summary.monitors.energy, secondsToStep }))
