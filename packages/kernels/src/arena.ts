import { oneRank, type Ranks } from "./ranks.ts"
import { makeTeam, type TeamOptions } from "./threads/team.ts"

/** Doubles in an arena. Kernels take their `byteOffset`; an ordinary `Float64Array` does not have this type. */
export type Vector = Float64Array<SharedArrayBuffer>

/** 32-bit integers in an arena. */
export type Indices = Int32Array<SharedArrayBuffer>

/** Compiled WebAssembly that imports the memory `env.memory`, and the types of its functions. */
export interface KernelModule<Exports> {
  readonly base64: string
  readonly exports?: Exports
}

/** A kernel that threads share. It takes `count` items, whose `cost` is the number of entries that they touch. */
export type Shared<Arguments extends unknown[]> = (count: number, cost: number, ...rest: Arguments) => void

type Less<Kernel, Tail extends unknown[]> = Kernel extends (...all: [...infer Head, ...Tail]) => unknown ? Head : never

/** What `makeArena` takes. */
export interface ArenaOptions extends Pick<TeamOptions, "splitAll"> {
  /** The most threads that share a kernel. The default is 1. */
  readonly threads?: number | undefined
  /** The processes that share the grid. The default is this one alone. */
  readonly ranks?: Ranks | undefined
}

/** One shared WebAssembly memory, handed out in order and given back as a whole, and the threads that work on it. */
export interface Arena {
  /** A vector of zeros, aligned to a cache line. */
  vector(length: number): Vector
  /** Integer zeros, aligned to a cache line. */
  indices(length: number): Indices
  /** The functions of a module, working on this memory. */
  kernels<Exports>(module: KernelModule<Exports>): Exports
  /**
   * A kernel whose last two arguments are a range of items, `from` up to `to`, for the arena's threads to share. What
   * it does for one item must not depend on the range, nor on what it writes for another. A sum is kept by item.
   */
  shared<Exports, Name extends keyof Exports & string>(
    module: KernelModule<Exports>,
    name: Name,
  ): Shared<Less<Exports[Name], [number, number]>>
  /** The same, with `work` doubles for each thread. Their address is the argument before the range. */
  shared<Exports, Name extends keyof Exports & string>(
    module: KernelModule<Exports>,
    name: Name,
    work: number,
  ): Shared<Less<Exports[Name], [number, number, number]>>
  /** The most threads that share a kernel. No result depends on it. */
  readonly threads: number
  readonly ranks: Ranks
  /** Bytes handed out so far. */
  readonly bytes: number
  /** Gives the memory back. No vector of this arena may be used afterwards. */
  release(): void
}

const pageBytes = 65_536
const mostPages = 65_536
const lineBytes = 64

/** The most that an arena can hold: all that WebAssembly can address. */
export const arenaBytes: number = mostPages * pageBytes

/** Thrown when an arena would pass the 4 GiB that WebAssembly can address, or the system refuses it memory. */
export class OutOfMemoryError extends Error {
  readonly _tag = "OutOfMemoryError"

  constructor(bytes: number) {
    const size = (bytes / 2 ** 30).toFixed(1)
    super(`The run needs at least ${size} GiB, which it cannot get (one process holds at most 4 GiB). Use fewer cells.`)
  }
}

interface Store {
  readonly memory: WebAssembly.Memory
  readonly instances: WeakMap<object, unknown>
  /** Bytes below this address may hold an earlier arena's data. */
  dirty: number
}

// A process can hold only some 13,000 memories, and they are collected late. Small ones are therefore reused.
const spare: Store[] = []
const mostSpares = 4
const largestSpareBytes = 2 ** 28
const compiled = new WeakMap<object, WebAssembly.Module>()

function newStore(): Store {
  const memory = new WebAssembly.Memory({ initial: 16, maximum: mostPages, shared: true })
  return { memory, instances: new WeakMap(), dirty: 0 }
}

function compile(module: KernelModule<unknown>): WebAssembly.Module {
  const code =
    compiled.get(module) ?? new WebAssembly.Module(Uint8Array.from(atob(module.base64), (byte) => byte.charCodeAt(0)))
  compiled.set(module, code)
  return code
}

/** Grows the memory to hold `bytes`. Views of the old size stay valid, because the memory is shared. */
function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const missing = Math.ceil((bytes - memory.buffer.byteLength) / pageBytes)
  if (missing <= 0) return
  try {
    memory.grow(missing)
  } catch {
    throw new OutOfMemoryError(bytes)
  }
}

/** A new arena. Call `release` when done with it. */
export function makeArena({ threads = 1, ranks = oneRank, splitAll }: ArenaOptions = {}): Arena {
  const store = spare.pop() ?? newStore()
  const team = makeTeam(store.memory, { threads, splitAll })
  const buffer = (): SharedArrayBuffer => store.memory.buffer as unknown as SharedArrayBuffer
  const withoutWork = new Map<unknown, Shared<number[]>>()
  // Address 0 is never handed out, so that kernels can take it for "no vector".
  let top = lineBytes
  let released = false

  function take(bytes: number): number {
    if (released) throw new Error("This arena has been released. Allocate only while its run is open.")
    const start = top
    // One spare line lets a SIMD kernel read, though not write, just past the end.
    const end = start + Math.ceil(bytes / lineBytes) * lineBytes + lineBytes
    reserve(store.memory, end)
    if (start < store.dirty) new Uint8Array(buffer(), start, Math.min(end, store.dirty) - start).fill(0)
    top = end
    return start
  }

  function kernels<Exports>(module: KernelModule<Exports>): Exports {
    const imports = { env: { memory: store.memory } }
    if (!store.instances.has(module)) store.instances.set(module, new WebAssembly.Instance(compile(module), imports))
    return (store.instances.get(module) as WebAssembly.Instance).exports as Exports
  }

  function shared(module: KernelModule<unknown>, name: string, work?: number): Shared<number[]> {
    const kernel = (kernels(module) as Record<string, (...numbers: number[]) => unknown>)[name]
    const known = work === undefined ? withoutWork.get(kernel) : undefined
    if (known) return known
    const addresses = work === undefined ? undefined : Array.from({ length: threads }, () => take(8 * work))
    const result = team.add(kernel, { module: compile(module), name, work: addresses })
    if (work === undefined) withoutWork.set(kernel, result)
    return result
  }

  return {
    kernels,
    shared: shared as Arena["shared"],
    threads,
    ranks,
    vector(length) {
      const start = take(8 * length)
      return new Float64Array(buffer(), start, length)
    },
    indices(length) {
      const start = take(4 * length)
      return new Int32Array(buffer(), start, length)
    },
    get bytes() {
      return top
    },
    release() {
      if (released) return
      released = true
      team.close()
      store.dirty = Math.max(store.dirty, top)
      if (store.dirty <= largestSpareBytes && spare.length < mostSpares) spare.push(store)
    },
  }
}
