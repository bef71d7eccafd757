// How threads share a job. The items of a job are cut into chunks, and each thread owns a run of them, so that it
// meets the same memory in job after job. A thread that has done its own takes those that others have not reached,
// so nobody ever waits for a thread that has not started.
//
// The functions of this file reach the workers as text. They must not refer to anything outside themselves.

/** The places in `Board.flags`. Those that different threads write lie in different cache lines. */
export const places = {
  /** Grows with each job and each message. */
  signal: 0,
  /** The number of messages sent to each worker, or −1 when the workers are to end. */
  sent: 1,
  /** The number of messages that all workers together have read. */
  read: 16,
  sleepers: 17,
  /** The number of chunks that are not done. */
  open: 32,
  /** The length of the message in `Board.failure`. */
  failed: 33,
  /** From here on, one line for each thread: how many of its chunks nobody has taken. */
  untaken: 48,
  line: 16,
} as const

/** The memory through which threads talk. */
export interface Board {
  readonly places: typeof places
  readonly threads: number
  readonly flags: Int32Array
  /** The kernel's number, the count of items, the chunks of each thread, and the kernel's first arguments. */
  readonly job: Float64Array
  readonly failure: Uint16Array
}

/** A kernel as one thread calls it. */
export interface Call {
  readonly kernel: (...numbers: number[]) => unknown
  /** Its arguments: the job's, the thread's work space if it takes one, and then the range. */
  readonly numbers: number[]
  /** The number of arguments that come from the job. */
  readonly given: number
}

/** A kernel as it is sent to the workers. */
export interface Recipe {
  readonly module: WebAssembly.Module
  readonly name: string
  /** The address of each thread's work space, if the kernel takes one. */
  readonly work: readonly number[] | undefined
}

/** One end of a channel between threads. */
export interface Port {
  onmessage: ((event: { data: never }) => void) | null
  close(): void
}

/** Makes the call of a kernel for one thread. */
export function callOf(kernel: Call["kernel"], work: number | undefined): Call {
  const given = kernel.length - (work === undefined ? 2 : 3)
  return { kernel, given, numbers: Array.from({ length: kernel.length }, () => work ?? 0) }
}

/** Does chunks of the current job until none is left. The job cannot change while a chunk is taken and not done. */
export function takeChunks(board: Board, calls: readonly Call[], thread: number): void {
  const { places, threads, flags, job, failure } = board
  for (let turn = 0; turn < threads; turn++) {
    const owner = (thread + turn) % threads
    const place = places.untaken + places.line * owner
    while (Atomics.load(flags, place) > 0) {
      const untaken = Atomics.sub(flags, place, 1)
      if (untaken <= 0) break
      const { kernel, numbers, given } = calls[job[0]]
      const chunk = (owner + 1) * job[2] - untaken
      for (let k = 0; k < given; k++) numbers[k] = job[3 + k]
      numbers[numbers.length - 2] = Math.floor((chunk * job[1]) / (threads * job[2]))
      numbers[numbers.length - 1] = Math.floor(((chunk + 1) * job[1]) / (threads * job[2]))
      try {
        if (numbers[numbers.length - 2] < numbers[numbers.length - 1]) kernel(...numbers)
      } catch (thrown) {
        const text = String(thrown).slice(0, failure.length)
        const first = Atomics.compareExchange(flags, places.failed, 0, text.length) === 0
        for (let k = 0; first && k < text.length; k++) failure[k] = text.charCodeAt(k)
      }
      if (Atomics.sub(flags, places.open, 1) === 1 && thread > 0) Atomics.notify(flags, places.open)
    }
  }
}

/** What a worker is told first. */
export interface Welcome {
  readonly board: Board
  readonly memory: WebAssembly.Memory
  readonly thread: number
}

/** The life of a worker. It goes back to its event loop only to read a message. */
export function serve(port: Port, take: typeof takeChunks, makeCall: typeof callOf): void {
  // Waking a thread costs more than most gaps between two jobs, so it looks this many times before it sleeps.
  const looks = 30_000
  const calls: Call[] = []
  let welcome: Welcome

  function awaitSignal({ flags, places }: Board, seen: number): void {
    for (let look = 0; look < looks; look++) if (Atomics.load(flags, places.signal) !== seen) return
    Atomics.add(flags, places.sleepers, 1)
    Atomics.wait(flags, places.signal, seen)
    Atomics.sub(flags, places.sleepers, 1)
  }

  port.onmessage = ({ data }: { data: Welcome | Recipe }) => {
    if ("board" in data) welcome = data
    else {
      const { exports } = new WebAssembly.Instance(data.module, { env: { memory: welcome.memory } })
      calls.push(makeCall(exports[data.name] as Call["kernel"], data.work?.[welcome.thread]))
    }
    const { board, thread } = welcome
    const { flags, places } = board
    Atomics.add(flags, places.read, 1)
    for (;;) {
      const seen = Atomics.load(flags, places.signal)
      const sent = Atomics.load(flags, places.sent)
      if (sent < 0) return port.close()
      if (sent > 1 + calls.length) return
      take(board, calls, thread)
      awaitSignal(board, seen)
    }
  }
}
