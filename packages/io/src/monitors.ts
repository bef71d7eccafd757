import { axisNames, type Reading } from "@leray/core"
import { openTable, readTable } from "./table.ts"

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
  sync(): void
  close(): void
}

/**
 * Starts a CSV file, or goes on with it after a time. Each row goes to the file at once, with every digit. A monitor
 * that a resumed run adds or drops has empty cells where it was not read.
 */
export function startMonitorTable(path: string, keepUpTo?: number): MonitorTable {
  const table = openTable(path, keepUpTo)
  return {
    add(time, readings) {
      const given = flattenReadings(readings).map(([name, value]) => ({ cell: textCell(name), value }))
      const row: (number | string)[] = table.columns.map(() => "")
      const added = table.columns.length === 0 ? ["time"] : []
      row[0] = time
      for (const { cell, value } of given) {
        // Two columns may have one name, as a monitor that is called "time" has.
        let place = table.columns.indexOf(cell, 1)
        while (place > 0 && row[place] !== "") place = table.columns.indexOf(cell, place + 1)
        if (place < 0) added.push(cell)
        row[place < 0 ? row.length : place] = value
      }
      if (added.length > 0) table.addColumns(added)
      table.addRow(row)
    },
    sync: table.sync,
    close() {
      try {
        if (table.columns.length === 0) table.addColumns(["time"])
      } finally {
        table.close()
      }
    },
  }
}

/** A name as it was before `textCell`. */
const nameIn = (cell: string): string =>
  cell.replace(/^"([^]*)"$/, (_, inner: string) => inner.replaceAll('""', '"')).replace(/^'(?=\s*[=+\-@]|[\t\r])/, "")

/** The rows of a monitors' file. A reading that is missing is NaN. */
export function* readMonitorTable(path: string): Generator<[time: number, readings: [string, number][]]> {
  let names: string[] | undefined
  for (const [time, ...cells] of readTable(path)) {
    if (names) yield [Number(time), names.map((name, k) => [name, Number(cells[k] || NaN)])]
    else names = cells.map(nameIn)
  }
}
