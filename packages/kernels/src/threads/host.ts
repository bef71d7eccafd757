// Starting a thread, in Node and in a browser's worker.

import { callOf, serve, takeChunks } from "./protocol.ts"

/** A thread that has been started. */
export interface Thread {
  postMessage(message: unknown): void
  terminate(): unknown
}

/** Starts a worker. `onError` hears of its failure when the event loop next turns. */
export type StartThread = (onError: (message: string) => void) => Thread

const node = typeof process === "undefined" || !process.getBuiltinModule ? undefined : process

const program = (port: string): string => `(${serve})(${port}, ${takeChunks}, ${callOf})`

/** The number of threads that can run at once. A page's own thread may not wait, so it has one. */
export function availableThreads(): number {
  if (node) return node.getBuiltinModule("node:os").availableParallelism()
  const inWorker = typeof WorkerGlobalScope !== "undefined" && typeof Worker !== "undefined"
  return inWorker && crossOriginIsolated ? navigator.hardwareConcurrency : 1
}

/** The memory of the machine, or of the container or job if that has less. A browser does not tell it. */
export function machineBytes(): number {
  return node ? Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory() || Infinity) : Infinity
}

/** Whether workers start while their parent is busy. In a browser they need its event loop. */
export const startsAtOnce: boolean = node !== undefined

/** Starts a worker that serves a board. It never keeps the process alive. */
export const startThread: StartThread = (onError) => {
  if (!node) {
    const worker = new Worker(URL.createObjectURL(new Blob([program("self")], { type: "text/javascript" })))
    worker.onerror = ({ message }) => onError(message)
    return worker
  }
  const source = program(`process.getBuiltinModule("node:worker_threads").parentPort`)
  const worker = new (node.getBuiltinModule("node:worker_threads").Worker)(source, { eval: true, execArgv: [] })
  worker.on("error", (error) => onError(String(error)))
  worker.unref()
  return worker
}
