// The command on a tiny flow, from start to exit, beside a script that only imports effect.

import { spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { printRow, timeInTurns } from "./table.ts"

const root = fileURLToPath(new URL("../..", import.meta.url))

const config = `import { Boundary, Domain, Flow, Simulation } from "leray"

const domain = Domain.box({ size: [1, 1], cells: [8, 8] })
const boundaries = { top: Boundary.velocity([1, 0]) }
const flow = Flow.make({ domain, viscosity: 0.1, boundaries, otherwise: Boundary.wall() })
export default Simulation.make({ flow, dt: 0.01, until: 0.1 })
`

/** Tells whether every start has succeeded. */
export function benchStart(): boolean {
  const folder = mkdtempSync(join(tmpdir(), "leray-bench-"))
  let succeeded = true
  const node =
    (...args: string[]) =>
    () =>
      (succeeded &&= spawnSync(process.execPath, args, { cwd: root }).status === 0)
  writeFileSync(join(folder, "tiny.ts"), config)
  const [ours, bare] = timeInTurns(9, [
    node("packages/leray/bin/leray.js", "run", join(folder, "tiny.ts"), "--out", join(folder, "out"), "--overwrite"),
    node("--input-type=module", "--eval", 'import "effect"'),
  ])
  rmSync(folder, { recursive: true })
  printRow("Seconds from start to exit", "leray run", "import effect", "Ratio")
  printRow("", ours.toFixed(3), bare.toFixed(3), (ours / bare).toFixed(2))
  return succeeded
}
