// A full disk, and two runs in one folder.

import { spawnSync } from "node:child_process"
import fs, { readdirSync, readFileSync, renameSync, utimesSync } from "node:fs"
import { syncBuiltinESMExports } from "node:module"
import { join } from "node:path"
import { planResults } from "@leray/io"
import { expect, it, onTestFinished, vi } from "vitest"
import { Checkpoints, Simulation } from "leray"
import { openCheckpoint } from "../../packages/pipeline/src/checkpoint/format.ts"
import { bytesInMemory } from "../../packages/pipeline/src/checkpoint/store.ts"
import { resultsOf, runInto, scratch, simulationOn } from "./support.ts"

/** From the write of this number on, no file can grow. That write gets half of its way. Gives the count of writes. */
function fillDiskAt(number) {
  const { writeSync } = fs
  let count = 0
  function write(file, bytes, offset = 0, length = bytes.length, position = fs.fstatSync(file).size) {
    const room = Math.max(0, fs.fstatSync(file).size - position)
    if (++count < number || length <= room) return writeSync(file, bytes, offset, length, position)
    writeSync(file, bytes, offset, count === number ? (room + length) >> 1 : room, position)
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: "write" })
  }
  const { writeFileSync } = fs
  vi.spyOn(fs, "writeSync").mockImplementation(write)
  vi.spyOn(fs, "writeFileSync").mockImplementation((file, data) =>
    typeof file === "number" ? write(file, Buffer.from(data)) : writeFileSync(file, data),
  )
  syncBuiltinESMExports()
  return function free() {
    vi.restoreAllMocks()
    syncBuiltinESMExports()
    return count
  }
}

it("a disk that fills at any write is a clear error, leaves the results whole, and the run resumes", async () => {
  const simulation = simulationOn("mac", { until: 0.06, output: { every: 0.04, checkpointSeconds: 1e-12 } })
  const reference = scratch()
  const countWrites = fillDiskAt(Infinity)
  await runInto(reference, simulation)
  const [writes, whole] = [countWrites(), resultsOf(reference)]
  const failedFiles = new Set()
  for (let number = 1; number < writes; number++) {
    const folder = scratch()
    const free = fillDiskAt(number)
    const error = await runInto(folder, simulation).catch((thrown) => thrown)
    free()
    expect(error._tag).toBe("OutputError")
    failedFiles.add(/^Cannot write .*\.(\w+): the disk is full\. .*resume/.exec(error.message)[1])
    for (const name of readdirSync(folder)) {
      const text = readFileSync(join(folder, name), "latin1")
      if (name.endsWith(".leray")) openCheckpoint(bytesInMemory(Buffer.from(text, "latin1")), name)
      else if (name === "fields.pvd") expect(text).toMatch(/(<Collection>|\/>)\n {2}<\/Collection>\n<\/VTKFile>\n$/)
      else if (name !== "monitors.csv") expect(text).toBe(whole[name])
      else if (text) expect(text.endsWith("\n") && (text === "time\n" || whole[name].startsWith(text))).toBe(true)
    }
    await runInto(folder, simulation, { resume: true })
    expect(resultsOf(folder)).toEqual(whole)
  }
  expect([...failedFiles].toSorted()).toEqual(["csv", "json", "leray", "pvd", "vtr"])
})

const lockIn = (folder) => readdirSync(folder).find((name) => name.startsWith(".lock-"))

it("two runs cannot write to one folder, whatever their options", async () => {
  const out = scratch()
  await runInto(out, simulationOn("mac"))
  const before = resultsOf(out)
  const early = planResults({ name: "run", out, overwrite: true })
  const first = planResults({ name: "run", out, resume: true }).open()
  const inUse = new RegExp(`Another run is writing to .* \\(process ${process.pid}\\)`)
  for (const options of [{}, { resume: true }, { overwrite: true }]) {
    await expect(runInto(out, simulationOn("mac"), options)).rejects.toThrow(inUse)
  }
  expect(() => early.open()).toThrow(inUse)
  const options = { checkpoints: Checkpoints.folder(out), resume: true }
  await expect(Simulation.runPromise(simulationOn("mac"), options)).rejects.toThrow(inUse)
  expect(resultsOf(out)).toEqual(before)
  first.close()
  expect((await Simulation.runPromise(simulationOn("mac"), options)).summary.steps).toBe(10)
  expect(lockIn(out)).toBeUndefined()
})

it("the lock of a process that has gone does not count, nor does a silent one of another host", async () => {
  const out = scratch()
  /** Leaves a lock whose name has one part changed. */
  function leaveLock(part, value) {
    const folder = planResults({ name: "run", out, resume: true }).open()
    const path = join(out, lockIn(out).split("-").with(part, value).join("-"))
    renameSync(join(out, lockIn(out)), path)
    onTestFinished(folder.close)
    return path
  }
  const resume = () => runInto(out, simulationOn("mac"), { resume: true })
  leaveLock(2, spawnSync(process.execPath, ["--version"]).pid)
  await resume()
  const foreign = leaveLock(1, "0123abcd")
  await expect(resume()).rejects.toThrow(/of another host; if it was killed, wait 120 s/)
  const longAgo = new Date(Date.now() - 121_000)
  utimesSync(foreign, longAgo, longAgo)
  await resume()
  expect(lockIn(out)).toBeUndefined()
})
