// Runs a built copy of CaNS (Costa 2018), the Fortran solver of the same method.

import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import type { Case, Timing } from "./cases.ts"
import { launch, peerEnvironment } from "./launch.ts"
import { median } from "./table.ts"

/** Its input file: a fixed step, no checks and no output, but for the fields after the last step. */
function inputOf({ kind, cells, length, viscosity, dt, steps }: Case, ranks: number): string {
  const cavity = kind === "cavity"
  const allSides = (code: string): string =>
    Array(6)
      .fill(`'${cavity ? code : "P"}'`)
      .join(", ")
  return `&dns
ng(1:3) = ${cells}, ${cells}, ${cells}
l(1:3) = ${length}, ${length}, ${length}
gtype = 1, gr = 0.
cfl = 0.95, dtmax = ${dt}, dt_f = ${dt}
visci = ${1 / viscosity}
inivel = '${cavity ? "zer" : "tgv"}'
is_wallturb = F
nstep = ${steps}, time_max = 1e9, tw_max = 1e9
stop_type(1:3) = T, F, F
restart = F, is_overwrite_save = T, nsaves_max = 0
icheck = 0, iout0d = 0, iout1d = 0, iout2d = 0, iout3d = 0, isave = ${steps}
${[1, 2, 3].map((component) => `cbcvel(0:1,1:3,${component}) = ${allSides("D")}`).join("\n")}
cbcpre(0:1,1:3) = ${allSides("N")}
bcvel(0:1,1:3,1) = 0., 0., 0., ${cavity ? "1." : "0."}, 0., 0.
bcvel(0:1,1:3,2) = 6*0.
bcvel(0:1,1:3,3) = 6*0.
bcpre(0:1,1:3) = 6*0.
bforce(1:3) = 3*0.
is_forced(1:3) = F, F, F
velf(1:3) = 3*0.
dims(1:2) = 1, ${ranks}, ipencil_axis = 1
/
&numerics
is_impdiff = F, is_impdiff_1d = F
/
&other_options
is_debug = F, is_timing = T
/
`
}

/** Each saved component starts with one value per cell. The faces that it leaves out are repeats, or walls. */
function energyOf(folder: string, { cells }: Case): number {
  let sum = 0
  for (const component of ["u", "v", "w"]) {
    const bytes = readFileSync(join(folder, "data", `fld_${component}.bin`))
    for (let cell = 0; cell < cells ** 3; cell++) sum += bytes.readDoubleLE(8 * cell) ** 2
  }
  return sum / (2 * cells ** 3)
}

/** The program that `CANS` names. Without one it says so, and gives nothing. */
export function findCans(): string | undefined {
  const path = process.env.CANS
  if (!path) {
    console.error("CANS is not set, so only Leray is timed. Set it to the path of a built CaNS program to compare.")
    return undefined
  }
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return resolve(path)
  console.error(`CANS is "${path}", which is not a file. Give the path of the program: run/cans in a built copy.`)
  process.exit(2)
}

/** Times a case with the CaNS program at this path. */
export async function runCans(program: string, benchmark: Case, ranks = 1): Promise<Timing> {
  const folder = mkdtempSync(join(tmpdir(), "leray-bench-"))
  try {
    mkdirSync(join(folder, "data"))
    writeFileSync(join(folder, "input.nml"), inputOf(benchmark, ranks))
    const { stdout, peakBytes } = await launch([program], { ranks, cwd: folder, env: peerEnvironment })
    const seconds = [...stdout.matchAll(/elapsed time:\s+(\S+)/g)].map((match) => Number(match[1]))
    if (seconds.length !== benchmark.steps) {
      throw new Error(`CaNS did not finish ${benchmark.name}:\n${stdout.slice(-1000)}`)
    }
    // The last step's time includes saving the fields.
    return { secondsPerStep: median(seconds.slice(0, -1)), energy: energyOf(folder, benchmark), peakBytes }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
