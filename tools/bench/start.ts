// The command from start to exit: on a tiny flow, beside a script that only imports effect, and on flows that it refuses.

import { spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { printRow, timeInTurns } from "./table.ts"

const root = fileURLToPath(new URL("../..", import.meta.url))

function cavity(cells: readonly number[]): string {
  const list = (entry: (axis: number) => number): string => `[${cells.map((_, axis) => entry(axis))}]`
  return `import { Boundary, Domain, Flow, Simulation } from "leray"

const domain = Domain.box({ size: ${list(() => 1)}, cells: [${cells}] })
const boundaries = { top: Boundary.velocity(${list((axis) => Number(axis === 0))}) }
const flow = Flow.make({ domain, viscosity: 0.1, boundaries, otherwise: Boundary.wall() })
export default Simulation.make({ flow, dt: 0.01, until: 0.1 })
`
}

const tooLarge = { mac: [384, 384, 384], wavelet: [8192, 8192], p2p1: [128, 128, 128] }

/** Tells whether every start has ended as it should. */
export function benchStart(): boolean {
  const folder = mkdtempSync(join(tmpdir(), "leray-bench-"))
  let succeeded = true
  const node =
    (status: number, ...args: string[]) =>
    () =>
      (succeeded &&= spawnSync(process.execPath, args, { cwd: root }).status === status)
  function run(name: string, cells: readonly number[], status: number, ...flags: string[]): () => boolean {
    const file = join(folder, `${name}.ts`)
    writeFileSync(file, cavity(cells))
    const out = ["--out", join(folder, "out"), "--overwrite"]
    return node(status, "packages/leray/bin/leray.js", "run", file, ...out, ...flags)
  }
  const [bare, drawn, undrawn, ...refusals] = timeInTurns(9, [
    node(0, "--input-type=module", "--eval", 'import "effect"'),
    run("tiny", [8, 8], 0),
    run("tiny", [8, 8], 0, "--no-report"),
    ...Object.entries(tooLarge).map(([space, cells]) => run(space, cells, 2, "--space", space)),
  ])
  rmSync(folder, { recursive: true })
  const print = (work: string, seconds: number): void =>
    printRow(work, seconds.toFixed(3), bare.toFixed(3), (seconds / bare).toFixed(2))
  printRow("Seconds from start to exit", "leray run", "import effect", "Ratio")
  print("A tiny flow", drawn)
  print("The same with --no-report", undrawn)
  Object.entries(tooLarge).forEach(([space, cells], k) =>
    print(`Refusing ${cells.join(" × ")} on ${space}`, refusals[k]),
  )
  return succeeded
}
