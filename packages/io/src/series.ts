import { closeSync, openSync, writeFileSync, writeSync } from "node:fs"
import { basename, join } from "node:path"
import type { Fields } from "@leray/core"
import { writing } from "./files.ts"
import { writeVtk } from "./vtk.ts"

const head = `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n  <Collection>\n`
const tail = "  </Collection>\n</VTKFile>\n"

/**
 * Starts `fields.pvd` in a folder, and gives the function that adds a frame to it. The index is a whole document after
 * every frame, so ParaView can open a run that is still going. A frame at the time of the last one is left out.
 */
export function startSeries(folder: string): (fields: Fields) => void {
  const index = join(folder, "fields.pvd")
  writing(index, () => writeFileSync(index, head + tail))
  let tailAt = head.length
  let frames = 0
  let lastTime: number | undefined

  return (fields) => {
    if (fields.time === lastTime) return
    const path = writeVtk(join(folder, `fields-${String(frames).padStart(6, "0")}`), fields)
    const entry = `    <DataSet timestep="${fields.time}" part="0" file="${basename(path)}"/>\n`
    writing(index, () => {
      const file = openSync(index, "r+")
      try {
        writeSync(file, entry + tail, tailAt)
      } finally {
        closeSync(file)
      }
    })
    tailAt += entry.length
    frames++
    lastTime = fields.time
  }
}
