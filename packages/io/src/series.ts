import { closeSync, existsSync, ftruncateSync, openSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { basename, join } from "node:path"
import { onFirstRank, type Fields, type Ranks } from "@leray/core"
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
const numberOf = (file: string): number => Number(/^fields-(\d{6,})(-part-\d+)?\.p?vt[ru](\.partial)?$/.exec(file)?.[1])

/** The frames that a folder's index lists. */
export function framesIn(folder: string): Frame[] {
  const index = join(folder, "fields.pvd")
  const text = existsSync(index) ? readFileSync(index, "latin1") : ""
  const entries = text.matchAll(/<DataSet timestep="([^"]+)" part="0" file="(fields-\d{6,}\.p?vt[ru])"\/>/g)
  return Array.from(entries, ([, time, file]) => ({ time: Number(time), file }))
}

/** Writes the index of the frames that still count, and removes those after them. Gives the next frame's number too. */
function rewind(folder: string, index: string, from: Resumed | undefined): { kept: Frame[]; next: number } {
  const counts = ({ time }: Frame): boolean => !!from && (time < from.time || (time === from.time && from.hasFrame))
  const hadIndex = existsSync(index)
  const kept = framesIn(folder).filter(counts)
  writeAtomically(index, [head, kept.map(entryOf).join(""), tail])
  // A frame that the index does not list was being written when its run was killed, unless the index itself is lost.
  const taken = (hadIndex ? kept.map(({ file }) => file) : readdirSync(folder)).map(numberOf)
  const next = taken.reduce((most, number) => (number > most ? number : most), -1) + 1
  for (const file of readdirSync(folder)) if (numberOf(file) >= next) rmSync(join(folder, file))
  return { kept, next }
}

/**
 * Starts `fields.pvd` in a folder, or goes on with it from a checkpoint. The index is a whole document after every
 * frame, so ParaView can open a run that is still going.
 */
export function startSeries(ranks: Ranks, folder: string, from?: Resumed): Series {
  const index = join(folder, "fields.pvd")
  const start = onFirstRank(ranks, () => writing(index, () => rewind(folder, index, from)))
  const { kept } = start
  let { next } = start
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
      const paths = writeVtk(join(folder, `fields-${String(next).padStart(6, "0")}`), fields, ranks)
      const entry = entryOf({ time: fields.time, file: basename(paths[0]) })
      if (ranks.rank === 0) writing(index, () => list(entry))
      unsynced.push(...paths)
      tailAt += entry.length
      next++
      lastTime = fields.time
    },
    sync() {
      for (const path of [...unsynced.splice(0), index]) writing(path, () => syncFile(path))
    },
  }
}
