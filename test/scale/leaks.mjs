// Prints what a process holds after few and after many steps, or runs. It needs --expose-gc, and takes the built packages.

import { mkdtempSync, readdirSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Checkpoints, Domain, Flow, Monitor, Simulation, findScheme, findSpace } from "leray"

const schemes = Object.entries({
  mac: "mac-rk3",
  p2p1: "pressure-correction-rotational",
  wavelet: "wavelet-projection-incremental",
}).map(([space, id]) => findScheme(id).make(findSpace(space)))

/** The bytes that are in use, but for compiled code, which grows as functions get hot. */
function held() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc()
  const spaces = process.getBuiltinModule("node:v8").getHeapSpaceStatistics()
  const data = spaces.filter(({ space_name: name }) => !name.startsWith("code"))
  return data.reduce((sum, space) => sum + space.space_used_size, process.memoryUsage().external)
}

function cavity(scheme, options, speedAt = (t) => Math.cos(t)) {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, 4] }),
    viscosity: 0.1,
    boundaries: { top: Boundary.velocity(({ x, t }) => [x * (1 - x) * speedAt(t), 0]) },
    otherwise: Boundary.wall(),
  })
  const monitors = { centre: Monitor.velocity([0.5, 0.5]), drag: Monitor.force("top") }
  return Simulation.make({ flow, scheme, monitors, dt: 0.01, ...options })
}

/** After 2,000 steps of a run with monitors, frames and checkpoints, and after 20,000. */
async function overSteps(scheme) {
  const found = []
  const frame = ({ time }) => Effect.sync(() => void ([20, 200].includes(Math.round(time)) && found.push(held())))
  const simulation = cavity(scheme, { until: 201, output: { every: 1, checkpointSeconds: 0.1 } })
  const observer = { checkpoints: Checkpoints.memory(), frame, samples: () => Effect.void }
  await Effect.runPromise(Simulation.run(simulation, observer))
  return found
}

/** After 250 runs and after 1,000. Some fail, some are interrupted, some have threads and some a folder. */
async function overRuns() {
  const folder = mkdtempSync(join(tmpdir(), "leray-leaks-"))
  const found = { bytes: [], resident: [], workers: [], resources: [], outcomes: {}, started: 0 }
  let alive = 0
  process.on("worker", (worker) => {
    found.started++
    alive++
    worker.once("exit", () => alive--)
  })
  for (let k = 1; k <= 1000; k++) {
    const scheme = schemes[k % 10 < 8 ? 0 : (k % 10) - 7]
    const simulation = cavity(scheme, { until: 0.03 }, (t) => (k % 7 === 0 && t > 0.015 ? NaN : 1))
    const options = {
      checkpoints: k % 25 === 0 ? Checkpoints.folder(join(folder, String(k))) : undefined,
      progress: () => (k % 11 === 0 ? Effect.interrupt : Effect.void),
    }
    const threads = withResources(k % 40 < 1 ? { threads: 3, splitAll: true } : {})
    const exit = await Effect.runPromiseExit(Simulation.run(simulation, options).pipe(threads))
    const outcome = exit._tag === "Success" ? "Success" : exit.cause.reasons[0]._tag
    found.outcomes[outcome] = (found.outcomes[outcome] ?? 0) + 1
    if (k !== 250 && k !== 1000) continue
    // A worker that has been told to end takes a moment to do so.
    for (let wait = 0; wait < 600; wait++) {
      await setTimeout(100)
      if (alive === 0) break
    }
    found.workers.push(alive)
    found.bytes.push(held())
    found.resident.push(process.memoryUsage.rss())
    found.resources.push(process.getActiveResourcesInfo().length)
  }
  found.locks = readdirSync(folder, { recursive: true }).filter((name) => name.includes(".lock")).length
  rmSync(folder, { recursive: true })
  return found
}

const [kind, index] = process.argv.slice(2)
console.log(JSON.stringify(kind === "steps" ? await overSteps(schemes[index]) : await overRuns()))
