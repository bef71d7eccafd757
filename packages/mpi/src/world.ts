import type { Ranks } from "@leray/kernels"
import { collectives } from "./collective.ts"
import { loadLibrary, MpiError } from "./library.ts"
import { openMessages } from "./messages.ts"

/** The processes that one `mpirun` has started. */
export interface World extends Ranks {
  /** Ends MPI. Every rank must call it, once, before it exits. */
  leave(): void
}

/** `MPI_THREAD_FUNNELED`: the process has threads, and only the first calls MPI. */
const funneled = 1

/** This process's place among those of a launcher, as its environment tells it; nothing if it runs alone. */
export function launchedAs(): { readonly rank: number; readonly count: number } | undefined {
  const { OMPI_COMM_WORLD_RANK, OMPI_COMM_WORLD_SIZE, PMI_RANK, PMI_SIZE, PMIX_RANK, SLURM_STEP_NUM_TASKS } =
    process.env
  const count = Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? (PMIX_RANK && SLURM_STEP_NUM_TASKS))
  return count > 1 ? { rank: Number(OMPI_COMM_WORLD_RANK ?? PMI_RANK ?? PMIX_RANK), count } : undefined
}

/** Starts MPI, once in a process. Throws an error with the tag `"MpiError"` if Open MPI is missing. */
export function join(): World {
  const mpi = loadLibrary()
  const [granted, own, all] = [0, 0, 0].map(() => new Int32Array(1))
  mpi.init(null, null, funneled, granted)
  mpi.rank(mpi.world, own)
  mpi.size(mpi.world, all)
  const [rank, count] = [own[0], all[0]]
  if (count < (launchedAs()?.count ?? 1)) {
    mpi.finalize()
    throw new MpiError("The processes do not see each other: their launcher is of another MPI. Use Open MPI's mpirun.")
  }
  const { exchange, settle, close } = openMessages(mpi, rank, count)
  return {
    rank,
    count,
    exchange,
    settle,
    ...collectives({ rank, count, exchange }),
    leave() {
      close()
      mpi.finalize()
    },
  }
}
