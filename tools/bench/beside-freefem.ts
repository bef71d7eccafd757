// pressure-correction-rotational on P2/P1 beside FreeFEM: the step, and the way from a Gmsh file to the first step.

import { spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { boxMesh, cellCount, type Mesh } from "@leray/mesh"
import { parseGmsh } from "leray"
import { runFreefem, type FemCase, type FemTiming } from "./freefem.ts"
import { launch } from "./launch.ts"
import { median, printRow } from "./table.ts"

/** Each program stops its iterations at 1e-8, by its own measure of the residual, in every step. */
const agreement = 1e-7

/** The programs take turns this many times, and the median counts. */
const rounds = 3

/** This size gives just over 200,000 triangles, as many as 316² squares do. */
const geometry = `h = 0.0034;
Point(1) = {0, 0, 0, h}; Point(2) = {1, 0, 0, h}; Point(3) = {1, 1, 0, h}; Point(4) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("top") = {3}; Physical Curve("walls") = {1, 2, 4}; Physical Surface("fluid") = {1};
`

/** The cavity at Re 1000, with the step for `cells` along each axis. */
function cavity(mesh: FemCase["mesh"], cells: number, steps: number): FemCase {
  return { mesh, viscosity: 1e-3, dt: 0.32 / cells, steps, tolerance: 1e-8 }
}

function isInstalled(program: string, consequence: string): boolean {
  const missing = spawnSync("sh", ["-c", `command -v ${program}`]).status !== 0
  if (missing) console.log(`There is no ${program} (Debian's package ${program.toLowerCase()}), so ${consequence}.`)
  return !missing
}

/** `secondsToStep` goes to the start and to the end of step 1. */
async function runLeray(benchmark: FemCase, threads = 1): Promise<FemTiming & { secondsToStep: number[] }> {
  const script = fileURLToPath(new URL("run-cavity.mjs", import.meta.url))
  const command = [process.execPath, script, JSON.stringify(benchmark), `${threads}`]
  return JSON.parse((await launch(command, { ranks: 1 })).stdout)
}

function squareMesh(cells: number): Mesh {
  const line = Array.from({ length: cells + 1 }, (_, k) => k / cells)
  const sides = ["left", "right", "bottom", "top"].map((name, k) => ({ name, axis: k >> 1, high: k % 2 === 1 }))
  return boxMesh({ lines: [line, line], cut: "diagonal", sides })
}

/** Prints the step of each program, and tells whether their flows agree. */
function printSteps(name: string, ours: readonly FemTiming[], theirs: readonly FemTiming[]): boolean {
  const [own, other] = [ours, theirs].map((timings) => median(timings.map((timing) => timing.secondsPerStep)))
  const gap = theirs.length > 0 ? Math.abs(ours[0].energy / theirs[0].energy - 1) : 0
  const beside = theirs.length > 0 ? [other.toPrecision(3), (other / own).toFixed(2), gap.toExponential(1)] : []
  printRow(name, own.toPrecision(3), ...beside)
  if (gap <= agreement) return true
  console.error(`The energies differ: ${ours[0].energy} here, and ${theirs[0].energy} in FreeFEM.`)
  return false
}

async function compareSteps(folder: string, hasPeer: boolean, cells: number, steps: number): Promise<boolean> {
  const benchmark = cavity(cells, cells, steps)
  const ours: FemTiming[] = []
  const theirs: FemTiming[] = []
  for (let round = 0; round < rounds; round++) {
    if (hasPeer) theirs.push(await runFreefem(folder, squareMesh(cells), benchmark))
    ours.push(await runLeray(benchmark))
  }
  const agrees = printSteps(`P2/P1 cavity, n = ${cells}`, ours, theirs)
  const shared = await runLeray(benchmark, 2)
  printRow("  on 2 threads", shared.secondsPerStep.toPrecision(3))
  if (shared.energy !== ours[0].energy) console.error("Two threads have changed the result.")
  return agrees && shared.energy === ours[0].energy
}

async function compareStart(folder: string, hasPeer: boolean): Promise<boolean> {
  const file = join(folder, "square.msh")
  writeFileSync(join(folder, "square.geo"), geometry)
  await launch(["gmsh", "-2", "square.geo", "-o", file], { ranks: 1, cwd: folder })
  const mesh = parseGmsh(readFileSync(file), file).mesh
  const benchmark = cavity(file, 316, 5)
  const theirs = hasPeer ? [await runFreefem(folder, mesh, benchmark)] : []
  const ours: Awaited<ReturnType<typeof runLeray>>[] = []
  for (let round = 0; round < rounds; round++) ours.push(await runLeray(benchmark))
  const agrees = printSteps(`Gmsh, ${cellCount(mesh.blocks[0])} triangles`, ours, theirs)
  printRow("From that file", "Seconds", "FreeFEM steps")
  for (const [k, name] of ["  to the start of step 1", "  to the end of step 1"].entries()) {
    const seconds = median(ours.map((timing) => timing.secondsToStep[k]))
    printRow(name, seconds.toPrecision(3), ...theirs.map(({ secondsPerStep }) => (seconds / secondsPerStep).toFixed(2)))
  }
  return agrees
}

/** Tells whether the flows agree. */
export async function benchFreefem(): Promise<boolean> {
  const hasPeer = isInstalled("FreeFem++", "only Leray is timed")
  const hasGmsh = isInstalled("gmsh", "the start from a file is left out")
  const folder = mkdtempSync(join(tmpdir(), "leray-bench-"))
  try {
    printRow("Seconds per step", "Leray", "FreeFEM", "Ratio", "Energy gap")
    const results = [await compareSteps(folder, hasPeer, 64, 40), await compareSteps(folder, hasPeer, 128, 15)]
    if (hasGmsh) results.push(await compareStart(folder, hasPeer))
    return results.every(Boolean)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
