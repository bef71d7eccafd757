// Reads the words and numbers of an MSH file, as text or binary, and says where it is when something is wrong.

import { InputError } from "@leray/core"

const powersOfTen = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`))
const decimal = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i

/** What to do about a file that is damaged. */
export const saveAgain = "Save the mesh again from Gmsh."

/** Text in UTF-8 or, if it is not that, in the code page of Western Windows. */
function decode(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes)
  return (text.includes("\uFFFD") ? new TextDecoder("windows-1252").decode(bytes) : text).normalize()
}

/** The bytes without a byte-order mark, and in UTF-8 if they were in UTF-16. */
function plain(bytes: Uint8Array): Uint8Array {
  const [first, second, third] = bytes
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3)
  const little = (first === 0xff && second === 0xfe) || (first === 0x24 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second === 0x24)
  if (!little && !big) return bytes
  return new TextEncoder().encode(new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes))
}

/** A position in a file. */
export class Cursor {
  readonly name: string
  readonly bytes: Uint8Array
  private readonly view: DataView
  at = 0
  /** Where the last word or number began. */
  start = 0
  /** The section that is being read. */
  section = ""
  /** How the file stores its numbers, if not as text. `size` is the length of a `size_t`. */
  layout: { littleEndian: boolean; size: number } | undefined
  /** Whether the next numbers are binary. A binary file has text in some places. */
  binary = false

  constructor(bytes: Uint8Array, name: string) {
    this.name = name
    this.bytes = plain(bytes)
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length)
  }

  /** The file's name with the line of a position or, in a binary file, its byte. */
  place(position: number): string {
    if (this.layout) return `${this.name}, byte ${position}`
    const { bytes } = this
    let line = 1
    for (let at = 0; at < position; at++) if (bytes[at] === 10 || (bytes[at] === 13 && bytes[at + 1] !== 10)) line++
    return `${this.name}:${line}`
  }

  fail(problem: string, position = this.start): never {
    throw new InputError({ message: `${this.place(position)}: ${problem}` })
  }

  truncated(): never {
    const remedy = "Copy it again, or save the mesh again from Gmsh."
    return this.fail(`The file ends inside $${this.section}, so it is truncated. ${remedy}`, this.bytes.length - 1)
  }

  /** Moves to the next word, and tells whether there is one. */
  skipSpace(): boolean {
    const { bytes } = this
    let { at } = this
    while (at < bytes.length && bytes[at] <= 32) at++
    this.at = this.start = at
    return at < bytes.length
  }

  /** The next word, or its first 60 bytes. */
  word(): string {
    if (!this.skipSpace()) this.truncated()
    let text = ""
    for (; this.bytes[this.at] > 32; this.at++) if (text.length < 60) text += String.fromCharCode(this.bytes[this.at])
    return text
  }

  /** The rest of the line. It moves past the line's end. */
  line(): string {
    const { bytes, at: from } = this
    while (this.at < bytes.length && bytes[this.at] !== 10 && bytes[this.at] !== 13) this.at++
    const text = this.at > from ? decode(bytes.subarray(from, Math.min(this.at, from + 4096))) : ""
    this.at += bytes[this.at] === 13 && bytes[this.at + 1] === 10 ? 2 : 1
    return text.trim()
  }

  /** Refuses the last word. */
  unexpected(expected: string): never {
    this.at = this.start
    const word = this.word()
    if (this.at >= this.bytes.length && word !== `$End${this.section}`) this.truncated()
    const found = JSON.stringify(word.slice(0, 24).replace(/[^ -~]/g, "?"))
    const cause = word.startsWith("$") === expected.startsWith("$") ? "" : " Its counts do not match what it holds."
    return this.fail(`$${this.section} has ${found} where ${expected} should be.${cause} ${saveAgain}`)
  }

  /** Up to 2⁵³ and 10²², the digits and the power of ten are exact, so one division rounds correctly. */
  private written(expected: string): number {
    if (!this.skipSpace()) this.truncated()
    const { bytes, start } = this
    const first = bytes[start] === 45 ? start + 1 : start
    let at = first
    let digits = 0
    let point = -1
    for (; ; at++) {
      const byte = bytes[at]
      if (byte >= 48 && byte <= 57) digits = 10 * digits + (byte - 48)
      else if (byte === 46 && point < 0 && at > first) point = at
      else break
    }
    const places = point < 0 ? 0 : at - point - 1
    if (at > first && bytes[at] <= 32 && digits < 2 ** 53 && places <= 22) {
      this.at = at
      return (first > start ? -digits : digits) / powersOfTen[places]
    }
    const word = this.word()
    return decimal.test(word) && this.at - start === word.length ? Number(word) : this.unexpected(expected)
  }

  private take(length: number): number {
    this.start = this.at
    this.at += length
    return this.at <= this.bytes.length ? this.start : this.truncated()
  }

  double(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.layout!.littleEndian) : this.written("a number")
  }

  int(): number {
    if (this.binary) return this.view.getInt32(this.take(4), this.layout!.littleEndian)
    const value = this.written("a whole number")
    return Number.isSafeInteger(value) ? value : this.unexpected("a whole number")
  }

  /** A `size_t`. */
  size(): number {
    if (!this.binary || this.layout!.size === 4) return this.int()
    const { littleEndian } = this.layout!
    const at = this.take(8)
    const [low, high] = littleEndian ? [at, at + 4] : [at + 4, at]
    return this.view.getUint32(low, littleEndian) + 2 ** 32 * this.view.getInt32(high, littleEndian)
  }

  /** Refuses a count of things, each of so many numbers, that the rest of the file is too short for. */
  count(count: number, things: string, numbers = 1): number {
    const left = this.bytes.length - this.at
    if (count >= 0 && count * numbers * (this.binary ? 4 : 2) <= left) return count
    return this.fail(
      `$${this.section} announces ${count} ${things}, which the ${left} bytes that follow cannot hold. ` +
        `The file is truncated or damaged. ${saveAgain}`,
    )
  }

  /** Reads past some numbers. */
  skip(count: number, kind: "int" | "double" | "size"): void {
    for (let k = 0; k < count; k++) this[kind]()
  }
}
