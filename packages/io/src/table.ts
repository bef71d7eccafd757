// The file of a CSV table whose first column is the time.

import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync } from "node:fs"
import { readAt, writeAt, writeAtomically, writing } from "./files.ts"

/** A table that grows by a row at a time, and never ends in a part of one. */
export interface Table {
  /** The cells of its heading, as they stand in the file. */
  readonly columns: readonly string[]
  /** Adds columns, which are empty in the rows so far. */
  addColumns(cells: readonly string[]): void
  addRow(cells: readonly (string | number)[]): void
  sync(): void
  close(): void
}

const chunkBytes = 2 ** 20

function textAt(file: number, start: number, end: number, encoding: BufferEncoding = "latin1"): string {
  const bytes = Buffer.alloc(end - start)
  readAt(file, start, bytes)
  return bytes.toString(encoding)
}

const cellsOf = (heading: string): string[] => heading.match(/("[^"]*")+|[^,\r\n]+/g) ?? []

/** The length of the heading, whose quoted cells may hold line ends; 0 if it is not whole. */
function headingLength(file: number, size: number): number {
  let isQuoted = false
  for (let start = 0; start < size; start += chunkBytes) {
    for (const { 0: mark, index } of textAt(file, start, Math.min(size, start + chunkBytes)).matchAll(/["\n]/g)) {
      if (mark === '"') isQuoted = !isQuoted
      else if (!isQuoted) return start + index + 1
    }
  }
  return 0
}

/** Where the last whole row of no later than `time` ends. It looks from the end, since that is near. */
function endOfRows(file: number, first: number, size: number, time: number): number {
  for (let span = chunkBytes; ; span *= 2) {
    const start = Math.max(first - 1, size - span)
    const rows = [...textAt(file, start, size).matchAll(/(?<=\n)[^\n]*\n/g)]
    const last = rows.findLast(([row]) => Number.parseFloat(row) <= time)
    if (last) return start + last.index + last[0].length
    if (start === first - 1) return first
  }
}

/** Starts a table. With `keepUpTo`, it goes on with the one that is there, after the rows up to that time. */
export function openTable(path: string, keepUpTo?: number): Table {
  const open = (): number => {
    closeSync(openSync(path, "a"))
    return openSync(path, "r+")
  }
  let file = writing(path, open)
  const size = keepUpTo === undefined ? 0 : fstatSync(file).size
  let first = headingLength(file, size)
  let end = first > 0 ? endOfRows(file, first, size, keepUpTo!) : 0
  const columns = cellsOf(textAt(file, 0, first, "utf8"))
  writing(path, () => ftruncateSync(file, end))

  function addRow(cells: readonly (string | number)[]): void {
    const row = Buffer.from(`${cells.join(",")}\n`)
    writing(path, () => {
      try {
        writeAt(file, end, row)
      } catch (error) {
        ftruncateSync(file, end)
        throw error
      }
    })
    end += row.length
  }

  function* widened(heading: string, added: number): Generator<string> {
    yield heading
    for (let start = first; start < end; start += chunkBytes) {
      yield textAt(file, start, Math.min(end, start + chunkBytes)).replaceAll("\n", `${",".repeat(added)}\n`)
    }
  }

  function addColumns(cells: readonly string[]): void {
    const heading = `${[...columns, ...cells].join(",")}\n`
    writeAtomically(path, widened(heading, cells.length))
    columns.push(...cells)
    const old = file
    file = writing(path, open)
    closeSync(old)
    first = Buffer.byteLength(heading)
    end = fstatSync(file).size
  }

  return { columns, addColumns, addRow, sync: () => writing(path, () => fsyncSync(file)), close: () => closeSync(file) }
}

/** The heading of a table, and then each row. Only a part of the file is in memory at a time. */
export function* readTable(path: string): Generator<string[]> {
  const file = openSync(path, "r")
  try {
    const { size } = fstatSync(file)
    const first = headingLength(file, size)
    yield cellsOf(textAt(file, 0, first, "utf8"))
    let rest = ""
    for (let start = first; start < size; start += chunkBytes) {
      const rows = (rest + textAt(file, start, Math.min(size, start + chunkBytes))).split("\n")
      rest = rows.pop()!
      for (const row of rows) yield row.split(",")
    }
  } finally {
    closeSync(file)
  }
}
