// Checks schemes of the catalogue, on as many threads as there are cores.

import { once } from "node:events"
import { availableParallelism } from "node:os"
import { Worker } from "node:worker_threads"
import { conformScheme, type Result } from "@leray/conformance"
import { findScheme, findSpace } from "@leray/schemes"

/** A scheme of the catalogue on one space, by name, so that it can be sent to a thread. */
export interface Pair {
  readonly id: string
  readonly space: string
  readonly quick: boolean
}

/** Checks one pair on this thread. */
export function conformPair({ id, space, quick }: Pair): Promise<Result[]> {
  return conformScheme(findScheme(id).make(findSpace(space)), { quick, strict: true })
}

/** A thread takes about as long to start as the quick checks of a pair take to run. */
const pairsPerThread = 2

/** Checks pairs, and calls `done` for each as it ends. */
export async function conformPairs(
  pairs: readonly Pair[],
  done: (pair: Pair, results: Result[]) => void,
): Promise<void> {
  const waiting = [...pairs]

  async function drain(conform: (pair: Pair) => Promise<Result[]>): Promise<void> {
    for (let pair = waiting.shift(); pair; pair = waiting.shift()) done(pair, await conform(pair))
  }

  const threads = Math.min(availableParallelism(), Math.floor(pairs.length / pairsPerThread))
  if (threads < 2) return drain(conformPair)
  const workers = Array.from({ length: threads }, () => new Worker(new URL("./worker.js", import.meta.url)))

  async function conformOn(worker: Worker, pair: Pair): Promise<Result[]> {
    worker.postMessage(pair, [])
    const [results] = await once(worker, "message")
    return results
  }

  try {
    await Promise.all(workers.map((worker) => drain((pair) => conformOn(worker, pair))))
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()))
  }
}
