import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { planResults } from "@leray/io"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
import { onTestFinished } from "vitest"
import { record } from "../../packages/cli/src/record.ts"
import { schemeOf } from "../support/runs.ts"

/** A scheme of each space. */
export const spaces = {
  mac: schemeOf("mac-rk3", "mac"),
  p2p1: schemeOf("pressure-correction-rotational", "p2p1"),
  wavelet: schemeOf("wavelet-projection-incremental", "wavelet"),
}
export const spaceNames = Object.keys(spaces)

/** A cavity whose lid swings. */
export function cavity(space, changes = {}, cells = space === "p2p1" ? 4 : 8) {
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity(({ x, t }) => [16 * (x * (1 - x)) ** 2 * Math.cos(3 * t), 0]) },
    otherwise: Boundary.wall(),
    ...changes,
  })
}

/** A short run of the cavity on a space. */
export function simulationOn(space, options = {}) {
  const monitors = { centre: Monitor.velocity([0.5, 0.6]), pressure: Monitor.pressure([0.3, 0.6]) }
  const usual = { flow: cavity(space), scheme: spaces[space], dt: 0.02, until: 0.2, output: { every: 0.06 }, monitors }
  return Simulation.make({ ...usual, ...options })
}

/** A folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "leray-checkpoints-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}

/** Runs into a folder as the command does, but for the pictures. */
export async function runInto(out, simulation, options = {}) {
  let messages = ""
  const terminal = { messages: { write: (text) => void (messages += text) } }
  const results = planResults({ name: "run", out, ...options })
  const outcome = await record({ simulation, results, resume: options.resume ?? false, terminal }, async (it) => it)
  return { ...outcome, messages }
}

/** The monitors, the index and the frames of a folder. */
export function resultsOf(folder) {
  const names = readdirSync(folder).filter((name) => /^(fields|monitors)/.test(name))
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]))
}

/** The times of the rows and of the frames of a folder. */
export function timesIn(folder) {
  const files = resultsOf(folder)
  return {
    rows: files["monitors.csv"].trim().split("\n").slice(1).map(Number.parseFloat),
    frames: Array.from(files["fields.pvd"].matchAll(/timestep="(.*?)"/g), ([, time]) => Number(time)),
  }
}

/** Runs with a store, and is interrupted after a number of steps. */
export function runUpTo(simulation, steps, checkpoints) {
  const everyStep = Simulation.make({ ...simulation, output: { ...simulation.output, checkpointSeconds: 1e-12 } })
  const progress = (it) => (it.steps >= steps ? Effect.interrupt : Effect.void)
  return Effect.runPromiseExit(Simulation.run(everyStep, { checkpoints, resume: true, progress }))
}

/** The JSON header of a checkpoint, read as the documentation says. */
export function headerOf(file) {
  const bytes = typeof file === "string" ? readFileSync(file) : file
  return JSON.parse(bytes.toString("utf8", 24, 24 + bytes.readUInt32LE(12)))
}
