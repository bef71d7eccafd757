// One run at a time in a folder. A run puts an empty file there whose name says who it is, and then looks for those of
// others; so two runs can never both find themselves alone, and no lock is ever half written.

import { createHash, randomBytes } from "node:crypto"
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs"
import { hostname } from "node:os"
import { join } from "node:path"
import { InputError } from "@leray/core"
import { writing } from "./files.ts"

/** `.lock-HOST-PID-START-RANDOM` */
const lockName = /^\.lock-([0-9a-f]+)-([1-9]\d{0,8})-(\d+)-[0-9a-f]+$/
/** A process on another host cannot be asked, so a run touches its lock, and a silent one counts as killed. */
const heartbeatSeconds = 5
const silenceSeconds = 120
const attempts = 4

const thisHost = (): string => createHash("sha256").update(hostname()).digest("hex").slice(0, 8)

/** Where the system tells it: when a process began, which tells it from a later one of its id, and if it has ended. */
function statusOf(pid: number): { readonly start: string; readonly hasEnded: boolean } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" ")
    return { start: fields[19], hasEnded: fields[0] === "Z" }
  } catch {
    return undefined
  }
}

function isRunning(pid: number, start: string): boolean {
  const status = statusOf(pid)
  if (status) return !status.hasEnded && status.start === start
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM"
  }
}

/** Who holds a lock, in words; nothing if its run has gone. */
function holderOf(folder: string, name: string): string | undefined {
  const [, host, pid, start] = lockName.exec(name)!
  if (host === thisHost()) return isRunning(Number(pid), start) ? `process ${pid}` : undefined
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0
  const isSilent = Date.now() - touched > 1000 * silenceSeconds
  return isSilent ? undefined : `process ${pid} of another host; if it was killed, wait ${silenceSeconds} s`
}

const locksIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).filter((name) => lockName.test(name)) : []

function inUse(folder: string, holder: string): InputError {
  const message = `Another run is writing to ${folder} (${holder}). Let it end, or choose another folder.`
  return new InputError({ message })
}

/** Throws an `InputError` if a run has the folder. It changes nothing. */
export function checkUnlocked(folder: string): void {
  const [holder] = locksIn(folder).flatMap((name) => holderOf(folder, name) ?? [])
  if (holder) throw inUse(folder, holder)
}

function keepAlive(path: string): () => void {
  function touch(): void {
    try {
      utimesSync(path, new Date(), new Date())
    } catch {
      // If the folder has gone, the run's next write says so.
    }
  }
  const timer = setInterval(touch, 1000 * heartbeatSeconds).unref()
  return () => {
    clearInterval(timer)
    rmSync(path, { force: true })
  }
}

/** Takes a folder, and gives the function that releases it. Throws an `InputError` if another run has it. */
export function lockFolder(folder: string): () => void {
  const own = [".lock", thisHost(), process.pid, statusOf(process.pid)?.start ?? 0, randomBytes(4).toString("hex")]
  const path = join(folder, own.join("-"))
  return writing(path, () => {
    for (let attempt = 1; ; attempt++) {
      writeFileSync(path, "")
      const others = locksIn(folder).filter((name) => name !== own.join("-"))
      const [holder] = others.flatMap((name) => holderOf(folder, name) ?? [])
      if (!holder) {
        for (const name of others) rmSync(join(folder, name), { force: true })
        return keepAlive(path)
      }
      rmSync(path)
      if (attempt === attempts) throw inUse(folder, holder)
      // Two runs that start together both step back, each for a time of its own.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30 * Math.random())
    }
  })
}
