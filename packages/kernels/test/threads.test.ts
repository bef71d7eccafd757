import { Worker } from "node:worker_threads"
import { expect, it, onTestFinished } from "vitest"
import { vectorModule } from "../src/generated/vector.ts"
import { makeArena, planeTransform, realTransform, tridiagonalSolve, vectorOps, type Arena } from "../src/index.ts"
import { makeTeam } from "../src/threads/team.ts"
import { randomize } from "./random.ts"

function open(threads: number): Arena {
  const arena = makeArena({ threads, splitAll: true })
  onTestFinished(() => arena.release())
  return arena
}

function work(arena: Arena) {
  const vectors = vectorOps(arena)
  const [nx, ny, nz] = [37, 30, 45]
  const [a, b] = [1, 2].map((seed) => randomize(arena.vector(nx * ny * nz + 1), seed))
  const x = realTransform(arena, "cosine2", nx, 1)
  const y = realTransform(arena, "fourier", ny, nx)
  const planes = planeTransform(arena, { x, y, counts: [nx, ny, nz], strideY: nx, strideZ: nx * ny })
  const sheets = { stride: nx, shifts: arena.vector(ny).fill(0.5) }
  const lines = { count: nz, stride: nx * ny, shifts: arena.vector(nx).fill(1), sheets }
  const solve = tridiagonalSolve(arena, { ...lines, ends: "periodic" })
  const numbers = []
  for (let round = 0; round < 40; round++) {
    planes("forward", a.byteOffset, b.byteOffset)
    solve(b.byteOffset, round, 1e-2)
    x.backward(b.byteOffset, b.byteOffset, ny * nz, nx)
    vectors.combine(a, [0.5, 1 / vectors.maxAbs(b), 1e-9], [a, b, b])
    numbers.push(vectors.dot(a, b), vectors.sum(a))
  }
  return { numbers, bytes: Buffer.from(a.slice().buffer) }
}

it.each([2, 3, 5])("gives the bits of one thread on %i", (threads) => {
  const [alone, shared] = [work(open(1)), work(open(threads))]
  expect(shared.numbers).toEqual(alone.numbers)
  expect(shared.bytes.equals(alone.bytes)).toBe(true)
  expect(new Set(alone.numbers).size).toBe(80)
})

it("turns a trap on any thread into an error", () => {
  const arena = open(3)
  const shift = arena.shared(vectorModule, "shift")
  expect(() => shift(64, 0, 2 ** 31, 1, 2 ** 20, 2 ** 14)).toThrow(/thread of the run has failed: .*out of bounds/)
})

it("gives up a worker that takes a chunk and dies", () => {
  const source = `
    require("node:worker_threads").parentPort.once("message", ({ board: { flags, places } }) => {
      Atomics.add(flags, places.read, 2)
      while (Atomics.sub(flags, places.untaken + places.line, 1) <= 0) Atomics.wait(flags, places.failed, 0, 1)
      Atomics.store(flags, places.sleepers + 1, 1)
      process.exit(1)
    })`
  let flags: Int32Array
  let taken: number
  function start() {
    const worker = new Worker(source, { eval: true })
    const postMessage = (message) => {
      if (message.board) [flags, taken] = [message.board.flags, message.board.places.sleepers + 1]
      worker.postMessage(message)
    }
    return { postMessage, terminate: () => worker.terminate() }
  }
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true })
  const team = makeTeam(memory, { threads: 2, splitAll: true, start, patience: 2 })
  onTestFinished(() => team.close())
  const slowly = (_from: number, _to: number) => {
    while (Atomics.load(flags, taken) === 0) Atomics.wait(flags, taken, 0, 1)
  }
  const run = team.add(slowly, { module: undefined!, name: "", work: undefined })
  expect(() => run(2, 0)).toThrow(/a worker has not answered for 2 s.*--threads 1/)
})

it("starts no worker for small jobs, and ends those that it has started", () => {
  const events: string[] = []
  const start = () => (events.push("start"), { postMessage() {}, terminate: () => events.push("end") })
  const team = makeTeam(new WebAssembly.Memory({ initial: 1 }), { threads: 3, start })
  let items = 0
  const run = team.add((from, to) => (items += to - from), { module: undefined!, name: "", work: undefined })
  for (let job = 0; job < 10_000; job++) run(10, 10_000)
  expect(events).toEqual([])
  // These workers never get ready, so the caller does it all.
  for (let job = 0; job < 100; job++) run(10, 1e6)
  team.close()
  expect(events).toEqual(["start", "start", "end", "end"])
  expect(items).toBe(101_000)
})
