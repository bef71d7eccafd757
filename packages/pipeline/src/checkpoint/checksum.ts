// The CRC-32 of zlib and PNG (ISO 3309), four bytes at a time. It is here because the run loop may use no Node API.

import { lazy } from "@leray/core"

/** Entry 256 k + b is the remainder of the byte b followed by k zero bytes. */
const remainders = lazy(() => {
  const table = new Int32Array(4 * 256)
  for (let byte = 0; byte < 256; byte++) {
    let value = byte
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0)
    table[byte] = value
  }
  for (let at = 256; at < table.length; at++) table[at] = (table[at - 256] >>> 8) ^ table[table[at - 256] & 255]
  return table
})

/** The checksum of some bytes. */
export function crc32(bytes: Uint8Array): number {
  const table = remainders()
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let crc = -1
  let at = 0
  for (; at + 4 <= bytes.length; at += 4) {
    const x = crc ^ words.getInt32(at, true)
    crc = table[768 + (x & 255)] ^ table[512 + ((x >>> 8) & 255)] ^ table[256 + ((x >>> 16) & 255)] ^ table[x >>> 24]
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255]
  return ~crc >>> 0
}
