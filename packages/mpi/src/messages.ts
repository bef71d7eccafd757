// Messages between ranks, and the way out of them when one rank fails.
//
// Each rank always listens for a notice of failure, beside whatever else it waits for. After a failure all ranks meet,
// and go on with new tags, so that the messages which were under way are never received.

import type { RankFailure, Ranks } from "@leray/kernels"
import { anySource, type Library } from "./library.ts"

/** Thrown on a rank that was waiting for others when one of them failed. */
class RankError extends Error {
  readonly _tag = "RankError"

  constructor() {
    super("Another rank has failed. Look at the first error of the job, which gives the cause and its remedy.")
  }
}

/** The part of `Ranks` that talks to MPI itself. */
export interface Messages extends Pick<Ranks, "exchange" | "settle"> {
  /** Stops listening. */
  close(): void
}

const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length))

/** Starts listening for failures. */
export function openMessages(mpi: Library, rank: number, count: number): Messages {
  const requests = new BigUint64Array(new SharedArrayBuffer(32))
  const [notice, receiving, sending, other] = [0, 1, 2, 3].map((k) => requests.subarray(k, k + 1))
  const index = new Int32Array(1)
  /** MPI may still read what an abandoned message was sent from. */
  const abandoned: ArrayBufferView[] = []
  let tag = 0
  let noticed = false

  function stopReceiving(request: BigUint64Array): void {
    if (request[0] === mpi.noRequest) return
    mpi.cancel(request)
    mpi.wait(request, null)
  }

  function listen(): void {
    requests.fill(mpi.noRequest)
    noticed = false
    mpi.receive(null, 0, mpi.byte, anySource, tag + 1, mpi.world, notice)
  }

  const exchange: Ranks["exchange"] = (sent, to, received, from) => {
    if (noticed) throw new RankError()
    if (from !== undefined) mpi.receive(received, received.byteLength, mpi.byte, from, tag, mpi.world, receiving)
    if (to !== undefined) mpi.send(sent, sent.byteLength, mpi.byte, to, tag, mpi.world, sending)
    while (receiving[0] !== mpi.noRequest || sending[0] !== mpi.noRequest) {
      mpi.waitAny(3, requests, index, null)
      if (index[0] > 0) continue
      noticed = true
      stopReceiving(receiving)
      if (sending[0] !== mpi.noRequest) mpi.free(sending)
      abandoned.push(sent)
      throw new RankError()
    }
  }

  function settle(failure?: RankFailure): RankFailure | undefined {
    for (let to = 0; failure && to < count; to++) {
      if (to === rank) continue
      mpi.send(null, 0, mpi.byte, to, tag + 1, mpi.world, other)
      mpi.free(other)
    }
    const own = new TextEncoder().encode(failure ? JSON.stringify(failure) : "")
    const lengths = new Int32Array(sharedBytes(4 * count).buffer)
    mpi.allGather(Int32Array.of(own.length), 4, mpi.byte, lengths, 4, mpi.byte, mpi.world)
    const first = lengths.findIndex((length) => length > 0)
    if (first < 0) return undefined
    const text = sharedBytes(lengths[first])
    if (first === rank) text.set(own)
    mpi.broadcast(text, text.length, mpi.byte, first, mpi.world)
    stopReceiving(notice)
    tag += 2
    listen()
    return JSON.parse(new TextDecoder().decode(text.slice())) as RankFailure
  }

  listen()
  return { exchange, settle, close: () => stopReceiving(notice) }
}
