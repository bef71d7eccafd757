import { startsAtOnce, startThread, type StartThread, type Thread } from "./host.ts"
import { callOf, places, takeChunks, type Board, type Call, type Recipe } from "./protocol.ts"

/** Thrown when a kernel fails on any thread, or a worker is lost. */
export class ThreadError extends Error {
  readonly _tag = "ThreadError"

  constructor(cause: string) {
    super(`A thread of the run has failed: ${cause}. Run again with --threads 1, to see whether threads are the cause.`)
  }
}

/** How a team works. */
export interface TeamOptions {
  /** With the caller's own. */
  readonly threads: number
  /** Whether to share every job, however small, and to wait for the workers to be ready. It is slow, and for checks. */
  readonly splitAll?: boolean | undefined
  readonly start?: StartThread | undefined
  /** The seconds after which a worker that has taken a chunk, and not ended it, is given up. */
  readonly patience?: number | undefined
}

/** Threads that work on one memory. */
export interface Team {
  /** Gives a function that runs a kernel on `count` items, which cost `cost` entries in all. */
  add(kernel: Call["kernel"], recipe: Recipe): (count: number, cost: number, ...numbers: number[]) => void
  /** Ends the workers. */
  close(): void
}

/** A job below this cost is over before a second thread could help. */
const leastJob = 2 ** 15
const leastChunk = 2 ** 13
const mostChunksOfThread = 8
/** Workers take some 20 ms to start, so they are started when jobs have cost about as much. */
const costOfStart = 2 ** 25
const mostArguments = 61

function makeBoard(threads: number): Board {
  return {
    places,
    threads,
    flags: new Int32Array(new SharedArrayBuffer(4 * (places.untaken + places.line * threads))),
    job: new Float64Array(new SharedArrayBuffer(8 * (3 + mostArguments))),
    failure: new Uint16Array(new SharedArrayBuffer(2 * 400)),
  }
}

/** Runs all items on this thread. Spreading the numbers before further arguments would allocate for each of them. */
function callAlone({ kernel, numbers, given }: Call, count: number, first: readonly number[]): void {
  for (let k = 0; k < given; k++) numbers[k] = first[k]
  numbers[numbers.length - 2] = 0
  numbers[numbers.length - 1] = count
  kernel(...numbers)
}

/** A team, whose workers are started once there is enough to do. */
export function makeTeam(memory: WebAssembly.Memory, options: TeamOptions): Team {
  const { threads, splitAll = false, start = startThread, patience = 120 } = options
  const calls: Call[] = []
  const recipes: Recipe[] = []
  const workers: Thread[] = []
  let board: Board | undefined
  let spent = 0
  let lost: string | undefined

  function signal({ flags }: Board): void {
    Atomics.add(flags, places.signal, 1)
    if (Atomics.load(flags, places.sleepers) > 0) Atomics.notify(flags, places.signal)
  }

  /** Waits for a flag to reach a value. Waits are counted, not timed, so a suspended process is not given up. */
  function awaitFlag({ flags }: Board, place: number, value: number, milliseconds: number): void {
    for (let look = 0; look < 30_000; look++) if (Atomics.load(flags, place) === value) return
    for (let waits = 0; waits * milliseconds < 1000 * patience; waits++) {
      const now = Atomics.load(flags, place)
      if (now === value) return
      Atomics.wait(flags, place, now, milliseconds)
    }
    lost = `a worker has not answered for ${patience} s`
  }

  /** Sends the workers what they lack, and tells whether they have read it all. */
  function prepare(shared: Board): boolean {
    const { flags } = shared
    while (workers.length < threads - 1) {
      workers.push(start((message) => (lost ??= message)))
      workers.at(-1)!.postMessage({ board: shared, memory, thread: workers.length })
    }
    const sent = Math.max(1, flags[places.sent])
    if (sent <= recipes.length) {
      Atomics.store(flags, places.sent, 1 + recipes.length)
      for (const recipe of recipes.slice(sent - 1)) for (const worker of workers) worker.postMessage(recipe)
      signal(shared)
    }
    const all = workers.length * (1 + recipes.length)
    if (splitAll && startsAtOnce) awaitFlag(shared, places.read, all, 1)
    return Atomics.load(flags, places.read) === all
  }

  function isWorthSharing(count: number, cost: number): boolean {
    if (threads === 1 || count < 2 || !(splitAll || cost >= leastJob)) return false
    spent += cost
    return (splitAll || spent >= costOfStart) && prepare((board ??= makeBoard(threads)))
  }

  function share(shared: Board, id: number, count: number, cost: number, numbers: readonly number[]): void {
    const { flags, job, failure } = shared
    const wanted = Math.min(count, splitAll ? Infinity : cost / leastChunk) / threads
    const chunks = Math.max(1, Math.min(mostChunksOfThread, Math.floor(wanted)))
    job[0] = id
    job[1] = count
    job[2] = chunks
    for (let k = 0; k < numbers.length; k++) job[3 + k] = numbers[k]
    Atomics.store(flags, places.open, threads * chunks)
    for (let thread = 0; thread < threads; thread++) Atomics.store(flags, places.untaken + places.line * thread, chunks)
    signal(shared)
    takeChunks(shared, calls, 0)
    awaitFlag(shared, places.open, 0, 100)
    const length = Atomics.load(flags, places.failed)
    if (length > 0) lost ??= String.fromCharCode(...failure.subarray(0, length))
  }

  return {
    add(kernel, recipe) {
      const call = callOf(kernel, recipe.work?.[0])
      const id = calls.push(call) - 1
      recipes.push(recipe)
      return (count, cost, ...numbers) => {
        if (lost === undefined && isWorthSharing(count, cost)) share(board!, id, count, cost, numbers)
        else if (count > 0) callAlone(call, count, numbers)
        if (lost !== undefined) throw new ThreadError(lost)
      }
    },
    close() {
      if (!board) return
      Atomics.store(board.flags, places.sent, -1)
      signal(board)
      for (const worker of workers) void worker.terminate()
    },
  }
}
