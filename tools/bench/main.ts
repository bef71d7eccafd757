// Times mac-rk3 beside CaNS, on one core each, and checks that both compute the same flow. Then it runs
// the other sections.
//
//   CANS=/path/to/cans npm run bench [-- CASE_OR_SECTION…]

import { statSync } from "node:fs"
import { cpus } from "node:os"
import { resolve } from "node:path"
import { Monitor, Simulation } from "leray"
import { benchAssembly } from "./assembly.ts"
import { runCans } from "./cans.ts"
import { cases, flowOf, type Case, type Timing } from "./cases.ts"
import { benchVaguelettes } from "./vaguelettes.ts"
import { benchWavelets } from "./wavelets.ts"

/** The benchmarks that need no other program, by name. Each tells whether it has kept to its bound. */
const sections: Readonly<Record<string, () => boolean | Promise<boolean>>> = {
  assembly: benchAssembly,
  wavelets: benchWavelets,
  vaguelettes: benchVaguelettes,
}

/** The two do the same arithmetic in another order, so their energies differ by round-off alone. */
const agreement = 1e-10

function refuse(message: string): never {
  console.error(message)
  process.exit(2)
}

function findCans(): string | undefined {
  const path = process.env.CANS
  if (!path) {
    console.error("CANS is not set, so only Leray is timed. Set it to the path of a built CaNS program to compare.")
    return undefined
  }
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    refuse(`CANS is "${path}", which is not a file. Give the path of the program, which is run/cans in a built copy.`)
  }
  return resolve(path)
}

function chooseCases(names: readonly string[]): readonly Case[] {
  const known = [...cases.map(({ name }) => name), ...Object.keys(sections)]
  const unknown = names.find((name) => !known.includes(name))
  if (unknown) refuse(`There is no case "${unknown}". The cases are ${known.join(", ")}.`)
  return cases.filter(({ name }) => names.length === 0 || names.includes(name))
}

/** The default scheme on a box is mac-rk3. */
async function runLeray(benchmark: Case): Promise<Timing> {
  const { dt, steps } = benchmark
  const monitors = { energy: Monitor.energy() }
  const { summary } = await Simulation.runPromise(
    Simulation.make({ flow: flowOf(benchmark), dt, until: steps * dt, monitors }),
  )
  if (summary.scheme !== "mac-rk3" || summary.steps !== steps) {
    throw new Error(`Expected ${steps} steps of mac-rk3, but ${summary.scheme} took ${summary.steps}.`)
  }
  return { secondsPerStep: summary.secondsPerStep, energy: summary.monitors.energy as number }
}

function printRow(name: string, ...columns: readonly string[]): void {
  console.log(name.padEnd(18) + columns.map((column) => column.padStart(14)).join(""))
}

async function compareWithCans(chosen: readonly Case[]): Promise<void> {
  const program = findCans()
  console.log(`Median seconds per step, on one core.\n`)
  printRow("Case", "Leray", "CaNS", "CaNS / Leray", "Energy", "Relative gap")
  for (const benchmark of chosen) {
    const theirs = program === undefined ? undefined : runCans(program, benchmark)
    const ours = await runLeray(benchmark)
    const gap = theirs && Math.abs(ours.energy / theirs.energy - 1)
    printRow(
      benchmark.name,
      ours.secondsPerStep.toPrecision(3),
      theirs?.secondsPerStep.toPrecision(3) ?? "–",
      theirs ? (theirs.secondsPerStep / ours.secondsPerStep).toFixed(2) : "–",
      ours.energy.toPrecision(8),
      gap?.toExponential(1) ?? "–",
    )
    if (gap !== undefined && !(gap <= agreement)) {
      console.error(`The energies of ${benchmark.name} differ: ${ours.energy} in Leray, and ${theirs?.energy} in CaNS.`)
      process.exitCode = 1
    }
  }
}

const names = process.argv.slice(2)
const chosen = chooseCases(names)
console.log(`${cpus()[0]?.model.trim()}, Node ${process.versions.node}.`)
if (chosen.length > 0) await compareWithCans(chosen)
for (const [name, section] of Object.entries(sections)) {
  if (names.length > 0 && !names.includes(name)) continue
  console.log()
  if (!(await section())) process.exitCode = 1
}
