// Runs a config with the packages and kernels that Node uses, and tells the page how it goes.

import type { SampledFields } from "@leray/core"
import { flattenReadings } from "@leray/io"
import { latticesOf, makeHistories, sampleFrame } from "@leray/report"
import * as Effect from "effect/Effect"
import { Simulation, type RunOptions } from "leray"
import { explain, simulationOf } from "./config.ts"
import type { News, Order } from "./messages.ts"

const pointsOfFrame = 18_000
/** Between two frames, the steps get at least this many times as long as a frame takes to sample. */
const stepsPerSampling = 3

const tell = (news: News): void => postMessage(news)

let shown = "speed"
let pause: PromiseWithResolvers<void> | undefined
let isDrawn = true
let nextFrameAt = 0
let last: SampledFields | undefined

// Without cross-origin isolation, shared WebAssembly memory still works on one thread, but this name is hidden.
globalThis.SharedArrayBuffer ??= new WebAssembly.Memory({ initial: 0, maximum: 0, shared: true }).buffer
  .constructor as SharedArrayBufferConstructor
Error.stackTraceLimit = 100

function sendFrame(): void {
  const started = performance.now()
  tell({ kind: "frame", frame: sampleFrame(last!, latticesOf(last!, pointsOfFrame), shown) })
  isDrawn = false
  nextFrameAt = performance.now() + stepsPerSampling * (performance.now() - started)
}

async function run(source: string, threads: number | undefined): Promise<void> {
  const simulation = simulationOf(source)
  const log = makeHistories(600)
  const options: RunOptions = {
    threads,
    start: ({ scheme, space, unknowns, warnings }) => {
      const about = `${scheme} on ${space}, ${unknowns.toLocaleString("en")} unknowns`
      return Effect.sync(() => tell({ kind: "start", about, warnings }))
    },
    samples: (samples) => Effect.sync(() => samples.forEach((it) => log.add(it.time, flattenReadings(it.readings)))),
    preview(_time, look) {
      if (!isDrawn || performance.now() < nextFrameAt) return
      last = look()
      sendFrame()
    },
    progress: ({ steps, time, endTime }) =>
      Effect.promise(async () => {
        tell({ kind: "progress", steps, time, endTime, histories: log.read() })
        await pause?.promise
      }),
    end: (summary, fields) =>
      Effect.sync(() => {
        last = fields ?? last
        if (last) sendFrame()
        tell({ kind: "end", summary, histories: log.read() })
      }),
  }
  await Effect.runPromise(Simulation.run(simulation, options))
}

addEventListener("message", ({ data: order }: MessageEvent<Order>) => {
  if (order.kind === "run")
    run(order.source, order.threads).catch((error) => tell({ kind: "error", ...explain(error) }))
  else if (order.kind === "drawn") isDrawn = true
  else if (order.kind === "pause") {
    pause ??= Promise.withResolvers()
    nextFrameAt = 0
  } else if (order.kind === "show") {
    shown = order.name
    if (last) sendFrame()
  } else {
    pause?.resolve()
    pause = undefined
  }
})
