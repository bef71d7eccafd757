// The bytes of a checkpoint, all little-endian, as WebAssembly's memory is. docs/checkpoints.md is the specification.
//
//     preamble (24 bytes) | header (JSON) | arrays (doubles) | a CRC-32 for each MiB of the arrays

import { InputError, meetRanks, onAnyRank, oneRank, type Ranks } from "@leray/core"
import { evenCuts } from "@leray/kernels"
import * as Data from "effect/Data"
import { crc32 } from "./checksum.ts"
import { parseHeader, type CheckpointHeader } from "./header.ts"

/** Bytes that are read and written at any position, as those of a file are. */
export interface Bytes {
  size(): number
  /** Fills all of `bytes`. */
  read(position: number, bytes: Uint8Array): void
  write(position: number, bytes: Uint8Array): void
}

/** A checkpoint's arrays, by slices. Slices come in any order, so several processes can share one file. */
export interface CheckpointFile {
  readonly header: CheckpointHeader
  read(array: string, offset: number, values: Float64Array): void
  write(array: string, offset: number, values: Float64Array): void
  /** Writes the header and the checksums, once every slice has been written. All ranks must call it. */
  seal(): void
}

/** The bytes are no whole checkpoint. The message says why, as a clause. */
export class Damage extends Data.TaggedError("Damage")<{ readonly message: string }> {}

const formatVersion = 1
const magic = "LERAYCKP"
const preambleBytes = 24
const mostHeaderBytes = 2 ** 24
const blockBytes = 2 ** 20

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength)

function preambleOf(text: Uint8Array): Uint8Array {
  const preamble = new Uint8Array(preambleBytes)
  preamble.set(new TextEncoder().encode(magic))
  const words = new Uint32Array(preamble.buffer, magic.length)
  words.set([formatVersion, text.length, crc32(text)])
  words[3] = crc32(preamble.subarray(0, -4))
  return preamble
}

function layOut(bytes: Bytes, header: CheckpointHeader, text: Uint8Array, ranks: Ranks) {
  const start = preambleBytes + text.length
  const places = new Map<string, { readonly start: number; readonly length: number }>()
  let end = start
  for (const { name, length } of header.arrays) {
    places.set(name, { start: end, length })
    end += 8 * length
  }
  const blocks = Math.ceil((end - start) / blockBytes)

  function positionOf(array: string, offset: number, { length }: Float64Array): number {
    const place = places.get(array)
    if (place && offset >= 0 && offset + length <= place.length) return place.start + 8 * offset
    const cause = `The checkpoint has no entries ${offset} to ${offset + length} of "${array}".`
    throw new RangeError(`${cause} Keep the layout's canonical order within the counts of its blocks.`)
  }

  // The ranks share the work on the checksums.
  const [first, last] = evenCuts(blocks, ranks.count).slice(ranks.rank)

  function checksums(): Uint32Array {
    const buffer = new Uint8Array(Math.min(blockBytes, end - start))
    return new Uint32Array(last - first).map((_, k) => {
      const position = start + (first + k) * blockBytes
      const block = buffer.subarray(0, end - position)
      bytes.read(position, block)
      return crc32(block)
    })
  }

  const file: CheckpointFile = {
    header,
    read: (array, offset, values) => bytes.read(positionOf(array, offset, values), bytesOf(values)),
    write: (array, offset, values) => bytes.write(positionOf(array, offset, values), bytesOf(values)),
    seal() {
      meetRanks(ranks)
      bytes.write(end + 4 * first, bytesOf(checksums()))
      if (ranks.rank > 0) return
      bytes.write(preambleBytes, text)
      bytes.write(0, preambleOf(text))
    },
  }
  return { file, checksums, checksumsAt: end + 4 * first, size: end + 4 * blocks }
}

/** Starts a checkpoint. The header alone fixes the place of every array. */
export function createCheckpoint(bytes: Bytes, header: CheckpointHeader, ranks: Ranks = oneRank): CheckpointFile {
  const json = new TextEncoder().encode(JSON.stringify(header))
  const text = new Uint8Array(8 * Math.ceil(json.length / 8)).fill(" ".charCodeAt(0))
  text.set(json)
  return layOut(bytes, header, text, ranks).file
}

function damaged(message: string): never {
  throw new Damage({ message })
}

function readHeader(bytes: Bytes, name: string): Uint8Array {
  if (bytes.size() < preambleBytes) damaged(`it has only ${bytes.size()} bytes`)
  const preamble = new Uint8Array(preambleBytes)
  bytes.read(0, preamble)
  if (String.fromCharCode(...preamble.subarray(0, magic.length)) !== magic) damaged("it does not begin as a checkpoint")
  const [version, length, ofHeader, ofPreamble] = new Uint32Array(preamble.buffer, magic.length)
  if (ofPreamble !== crc32(preamble.subarray(0, -4))) damaged("the checksum of its first bytes is wrong")
  if (version !== formatVersion) {
    const cause = `${name} has format ${version}, and this version of Leray reads format ${formatVersion}.`
    throw new InputError({ message: `${cause} Resume it with the version that wrote it, or a later one.` })
  }
  if (length > Math.min(mostHeaderBytes, bytes.size() - preambleBytes)) {
    damaged(`it promises a header of ${length} bytes, and holds ${bytes.size()} in all`)
  }
  const text = new Uint8Array(length)
  bytes.read(preambleBytes, text)
  return ofHeader === crc32(text) ? text : damaged("the checksum of its header is wrong")
}

/**
 * Opens a checkpoint and verifies all of it. No size is believed before it has been held against that of the file.
 * Throws `Damage`, or an `InputError` for a format that is not known.
 */
export function openCheckpoint(bytes: Bytes, name: string, ranks: Ranks = oneRank): CheckpointFile {
  const text = readHeader(bytes, name)
  const header = parseHeader(new TextDecoder().decode(text)) ?? damaged("its header is malformed")
  const { file, checksums, checksumsAt, size } = layOut(bytes, header, text, ranks)
  if (size !== bytes.size()) damaged(`its header promises ${size} bytes, and it holds ${bytes.size()}`)
  const found = checksums()
  const stated = new Uint32Array(found.length)
  bytes.read(checksumsAt, bytesOf(stated))
  const differs = found.some((checksum, k) => checksum !== stated[k])
  if (onAnyRank(ranks, differs)) damaged("a checksum of its arrays is wrong")
  return file
}
