// What one rank sends in a step of mac-rk3, for the model in docs/parallel.md.

import { fileURLToPath } from "node:url"
import { taylorGreen } from "./cases.ts"
import { launch } from "./launch.ts"
import { printRow } from "./table.ts"

const script = fileURLToPath(new URL("run-case.mjs", import.meta.url))

/** Nothing is timed, so the ranks may share cores. */
const env = { OMPI_MCA_rmaps_base_oversubscribe: "1", OMPI_MCA_mpi_yield_when_idle: "1" }

/** Prints the counts, on slabs and on pencils. */
export async function benchMessages(): Promise<boolean> {
  printRow("Sent by the first rank in a step", "Messages", "Bytes", "Reductions")
  for (const [benchmark, ranks] of [
    [taylorGreen(64), 4],
    [taylorGreen(48), 9],
  ] as const) {
    const command = [process.execPath, script, JSON.stringify({ ...benchmark, steps: 3 }), "1", "count"]
    const { sent } = JSON.parse((await launch(command, { ranks, env })).stdout) as { sent: number[] }
    printRow(`${benchmark.name}, ${ranks} ranks`, ...sent.map(String))
  }
  return true
}
