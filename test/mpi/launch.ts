import { spawn } from "node:child_process"
import { once } from "node:events"

/** Any number of ranks must start on any machine, a container's root included. */
const env = { ...process.env, OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" }
const sharing = ["--oversubscribe", "--mca", "mpi_yield_when_idle", "1", "--bind-to", "none"]

/** Runs Node on so many ranks, or without mpirun on 0 of them. */
export async function onRanks(count: number, args: string[], options = {}) {
  const launcher = count > 0 ? ["mpirun", ...sharing, "-np", String(count)] : []
  const [program, ...rest] = [...launcher, process.execPath, ...args]
  const child = spawn(program, rest, { timeout: 600_000, ...options, env: { ...env, ...options.env } })
  const said = { stdout: "", stderr: "" }
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (said[stream] += chunk))
  const [code] = await once(child, "close").catch((error) => {
    throw new Error(`These tests need Open MPI (on Debian: openmpi-bin and libopenmpi-dev). ${error.message}`)
  })
  return { code, ...said }
}

/** The largest difference of two lists, relative to their largest entry or to 1. */
export function distance(first: number[], second: number[]): number {
  if (first.length !== second.length) return Infinity
  const scale = first.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1)
  return first.reduce((largest, value, k) => Math.max(largest, Math.abs(value - second[k])), 0) / scale
}
