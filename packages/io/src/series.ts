import { closeSync, existsSync, ftruncateSync, openSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { basename, join } from "node:path"
import type { Fields } from "@leray/core"
import type { Resumed } from "@leray/pipeline"
import { syncFile, writeAt, writeAtomically, writing } from "./files.ts"
import { writeVtk } from "./vtk.ts"

const head = `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n  <Collection>\n`
const tail = "  </Collection>\n</VTKFile>\n"

/** A line of `fields.pvd`. */
export interface Frame {
  readonly time: number
  readonly file: string
}

/** The frames of a run. */
export interface Series {
  /** Adds a frame, unless there is one of its time or a later one. */
  add(fields: Fields): void
  /** Waits until the frames so far are on the disk. */
  sync(): void
}

const entryOf = ({ time, file }: Frame): string => `    <DataSet timestep="${time}" part="0" file="${file}"/>\n`
const numberOf = (file: string): number => Number(/^fields-(\d{6,})\.vt[ru](\.partial)?$/.exec(file)?.[1])

/** The frames that a folder's index lists. */
export function framesIn(folder: string): Frame[] {
  const index = join(folder, "fields.pvd")
  const text = existsSync(index) ? readFileSync(index, "latin1") : ""
  const entries = text.matchAll(/<DataSet timestep="([^"]+)" part="0" file="(fields-\d{6,}\.vt[ru])"\/>/g)
  return Array.from(entries, ([, time, file]) => ({ time: Number(time), file }))
}

/** Writes the index of the frames that still count, and removes those after them. */
function rewind(folder: string, index: string, from: Resumed | undefined): Frame[] {
  const counts = ({ time }: Frame): boolean => !!from && (time < from.time || (time === from.time && from.hasFrame))
  const all = framesIn(folder)
  const kept = all.filter(counts)
  writeAtomically(index, [head, kept.map(entryOf).join(""), tail])
  for (const frame of all.filter((it) => !counts(it))) rmSync(join(folder, frame.file), { force: true })
  return kept
}

/**
 * Starts `fields.pvd` in a folder, or goes on with it from a checkpoint. The index is a whole document after every
 * frame, so ParaView can open a run that is still going.
 */
export function startSeries(folder: string, from?: Resumed): Series {
  const index = join(folder, "fields.pvd")
  const hadIndex = existsSync(index)
  const kept = writing(index, () => rewind(folder, index, from))
  // A frame that the index does not list was being written when its run was killed, unless the index itself is lost.
  const taken = (hadIndex ? kept.map(({ file }) => file) : readdirSync(folder)).map(numberOf)
  let next = taken.reduce((most, number) => (number > most ? number : most), -1) + 1
  for (const file of readdirSync(folder)) if (numberOf(file) >= next) rmSync(join(folder, file))
  let tailAt = kept.reduce((length, frame) => length + entryOf(frame).length, head.length)
  let lastTime = kept.at(-1)?.time ?? -Infinity
  const unsynced: string[] = []

  function list(entry: string): void {
    const file = openSync(index, "r+")
    try {
      writeAt(file, tailAt, Buffer.from(entry + tail))
    } catch (error) {
      // The index goes back to its old length, which takes no new room.
      ftruncateSync(file, tailAt + tail.length)
      writeAt(file, tailAt, Buffer.from(tail))
      throw error
    } finally {
      closeSync(file)
    }
  }

  return {
    add(fields) {
      if (fields.time <= lastTime) return
      const path = writeVtk(join(folder, `fields-${String(next).padStart(6, "0")}`), fields)
      const entry = entryOf({ time: fields.time, file: basename(path) })
      writing(index, () => list(entry))
      unsynced.push(path)
      tailAt += entry.length
      next++
      lastTime = fields.time
    },
    sync() {
      for (const path of [...unsynced.splice(0), index]) writing(path, () => syncFile(path))
    },
  }
}
