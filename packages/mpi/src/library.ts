// The few calls of Open MPI that ranks need. Its handles are the addresses of its own variables.

import { createRequire } from "node:module"

/** Thrown when MPI cannot be loaded, or the processes were started by a launcher of another MPI. */
export class MpiError extends Error {
  readonly _tag = "MpiError"
}

/** A pointer, or memory that a call reads or fills. Memory that MPI keeps between calls must be shared, so that it stays. */
type Pointer = bigint | ArrayBufferView | null
type Transfer = (
  data: Pointer,
  bytes: number,
  type: Pointer,
  rank: number,
  tag: number,
  on: Pointer,
  request: Pointer,
) => number

/** The functions and constants of the library. An error in one of them ends all ranks. */
export interface Library {
  readonly world: bigint
  readonly byte: bigint
  readonly noRequest: bigint
  readonly init: (argc: null, argv: null, threading: number, granted: Int32Array) => number
  readonly finalize: () => number
  readonly rank: (on: Pointer, rank: Int32Array) => number
  readonly size: (on: Pointer, size: Int32Array) => number
  readonly send: Transfer
  readonly receive: Transfer
  readonly waitAny: (count: number, requests: Pointer, index: Int32Array, status: null) => number
  readonly wait: (request: Pointer, status: null) => number
  readonly cancel: (request: Pointer) => number
  readonly free: (request: Pointer) => number
  readonly allGather: (...all: [Pointer, number, Pointer, Pointer, number, Pointer, Pointer]) => number
  readonly broadcast: (data: Pointer, bytes: number, type: Pointer, root: number, on: Pointer) => number
}

/** `MPI_ANY_SOURCE` */
export const anySource = -1

const names = ["libmpi.so.40", "libmpi.so", "libmpi.40.dylib", "libmpi.dylib"]

function loadKoffi(): typeof import("koffi") {
  try {
    return createRequire(import.meta.url)("koffi") as typeof import("koffi")
  } catch {
    throw new MpiError("MPI is called through the package koffi, which is missing. Run: npm install koffi")
  }
}

function open(): import("koffi").LibraryHandle {
  const koffi = loadKoffi()
  const given = process.env.LERAY_MPI_LIBRARY
  const tried = given ? [given] : names
  for (const name of tried) {
    try {
      // Open MPI's own plugins look for its symbols among the global ones.
      const library = koffi.load(name, { global: true })
      library.symbol("ompi_mpi_comm_world")
      return library
    } catch {
      continue
    }
  }
  throw new MpiError(
    `Open MPI's library was not found as ${tried.join(", ")}. Install it (on Debian: openmpi-bin and libopenmpi-dev), ` +
      "or set LERAY_MPI_LIBRARY to its path.",
  )
}

/** Loads Open MPI. */
export function loadLibrary(): Library {
  const library = open()
  const transfer = "void *, int, void *, int, int, void *, void *"
  return {
    world: library.symbol("ompi_mpi_comm_world"),
    byte: library.symbol("ompi_mpi_byte"),
    noRequest: library.symbol("ompi_request_null"),
    init: library.func("int MPI_Init_thread(void *, void *, int, _Out_ int *)"),
    finalize: library.func("int MPI_Finalize()"),
    rank: library.func("int MPI_Comm_rank(void *, _Out_ int *)"),
    size: library.func("int MPI_Comm_size(void *, _Out_ int *)"),
    send: library.func(`int MPI_Isend(${transfer})`),
    receive: library.func(`int MPI_Irecv(${transfer})`),
    waitAny: library.func("int MPI_Waitany(int, void *, _Out_ int *, void *)"),
    wait: library.func("int MPI_Wait(void *, void *)"),
    cancel: library.func("int MPI_Cancel(void *)"),
    free: library.func("int MPI_Request_free(void *)"),
    allGather: library.func("int MPI_Allgather(void *, int, void *, void *, int, void *, void *)"),
    broadcast: library.func("int MPI_Bcast(void *, int, void *, int, void *)"),
  }
}
