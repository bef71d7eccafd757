import { join, launchedAs, type World } from "@leray/mpi"

/** Runs on several processes. */
export const Mpi = {
  /** Joins the processes that `mpirun` has started, once; gives nothing if this one runs alone. */
  join: (): World | undefined => launchedAs() && join(),
}
