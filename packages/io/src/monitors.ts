import { closeSync, openSync, writeFileSync } from "node:fs"
import { axisNames, type Reading } from "@leray/core"
import { writing } from "./files.ts"

/** The readings of all monitors at one time, by name. */
export type Readings = Readonly<Record<string, Reading>>

/** Each number in some readings, under its dotted name: `centre.x`, `bubble.centroid.y`. */
export function flattenReadings(readings: Readings): [name: string, value: number][] {
  function flatten(name: string, reading: Reading): [string, number][] {
    if (typeof reading === "number") return [[name, reading]]
    if (Array.isArray(reading)) return reading.map((value, axis) => [`${name}.${axisNames[axis] ?? axis}`, value])
    return Object.entries(reading).flatMap(([key, inner]) => flatten(`${name}.${key}`, inner))
  }
  return Object.entries(readings).flatMap(([name, reading]) => flatten(name, reading))
}

/** A name as a CSV cell (RFC 4180). An apostrophe keeps a spreadsheet from taking it for a formula. */
function textCell(name: string): string {
  const text = /^\s*[=+\-@]|^[\t\r]/.test(name) ? `'${name}` : name
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** A table that grows by a row at a time. */
export interface MonitorTable {
  add(time: number, readings: Readings): void
  close(): void
}

/** Starts a CSV file. The first row decides its columns. Each row goes to the file at once, with every digit. */
export function startMonitorTable(path: string): MonitorTable {
  const file = writing(path, () => openSync(path, "w"))
  let empty = true
  const writeRow = (cells: readonly (string | number)[]): void => {
    writing(path, () => writeFileSync(file, `${cells.join(",")}\n`))
    empty = false
  }
  return {
    add(time, readings) {
      const columns = flattenReadings(readings)
      if (empty) writeRow(["time", ...columns.map(([name]) => textCell(name))])
      writeRow([time, ...columns.map(([, value]) => value)])
    },
    close() {
      try {
        if (empty) writeRow(["time"])
      } finally {
        closeSync(file)
      }
    },
  }
}
