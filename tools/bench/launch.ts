// Runs a program, alone or under mpirun, and watches its memory.

import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { text } from "node:stream/consumers"
import { fileURLToPath } from "node:url"
import type { Case, Timing } from "./cases.ts"

/** How a program is run. */
export interface Launch {
  readonly ranks: number
  readonly cwd?: string
  readonly env?: Readonly<Record<string, string>>
}

/** For a peer on one thread. Without the first two, page faults make CaNS three times slower. */
export const peerEnvironment = { MALLOC_MMAP_MAX_: "0", MALLOC_TRIM_THRESHOLD_: "17179869184", OMP_NUM_THREADS: "1" }

const asRoot = { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" }

/** The most memory that a process has held so far, where Linux tells it. */
function peakOf(pid: number | undefined): number {
  try {
    return 1024 * Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0)
  } catch {
    return 0
  }
}

/** Gives what the program has printed and, for one rank, its peak memory. Its stack is unlimited, as CaNS needs. */
export async function launch(
  command: readonly string[],
  { ranks, cwd, env }: Launch,
): Promise<{ stdout: string; peakBytes: number }> {
  const launcher = ranks > 1 ? ["mpirun", "-np", String(ranks)] : []
  const shell = ["-c", 'ulimit -s unlimited; exec "$@"', "sh", ...launcher, ...command]
  const child = spawn("sh", shell, { cwd, env: { ...process.env, ...asRoot, ...env } })
  let peakBytes = 0
  const watch = setInterval(() => (peakBytes = Math.max(peakBytes, peakOf(child.pid))), 20)
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")])
  clearInterval(watch)
  if (status !== 0) throw new Error(`${command[0]} has failed:\n${stdout.slice(-1000)}${stderr}`)
  return { stdout, peakBytes }
}

/** Times a case in Leray. */
export async function runLeray(benchmark: Case, { threads = 1, ranks = 1 } = {}): Promise<Timing> {
  const script = fileURLToPath(new URL("run-case.mjs", import.meta.url))
  const { stdout, peakBytes } = await launch([process.execPath, script, JSON.stringify(benchmark), `${threads}`], {
    ranks,
  })
  return { ...(JSON.parse(stdout) as Timing), peakBytes }
}
