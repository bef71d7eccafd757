// PNG files (ISO/IEC 15948), through Node's own zlib: encoders in JavaScript or WebAssembly take several times as long.

import { crc32, deflateSync, inflateSync } from "node:zlib"

/** Rows of pixels from the top. A pixel is four bytes, R G B A; or, with a palette of R G B bytes, one index. */
export interface Bitmap {
  readonly width: number
  readonly height: number
  readonly data: Uint8Array
  readonly palette?: Uint8Array | undefined
}

const signature = Buffer.from("\x89PNG\r\n\x1A\n", "latin1")
const [indexed, withAlpha] = [3, 6]

function chunk(name: string, content: Uint8Array): Buffer {
  const bytes = Buffer.alloc(content.length + 12)
  bytes.writeUInt32BE(content.length)
  bytes.write(name, 4)
  bytes.set(content, 8)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
  return bytes
}

/** The file of a bitmap. No row is filtered: pictures in few colours compress well without. */
export function encodePng({ width, height, data, palette }: Bitmap, level: number): Buffer {
  const length = data.length / height
  const rows = new Uint8Array(height * (length + 1))
  for (let j = 0; j < height; j++) rows.set(data.subarray(j * length, (j + 1) * length), j * (length + 1) + 1)
  const header = Buffer.alloc(13)
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  header.set([8, palette ? indexed : withAlpha], 8)
  return Buffer.concat([
    signature,
    chunk("IHDR", header),
    ...(palette ? [chunk("PLTE", palette)] : []),
    chunk("IDAT", deflateSync(rows, { level })),
    chunk("IEND", new Uint8Array()),
  ])
}

/** The bitmap of a file that `encodePng` has made with a palette. */
export function decodeIndexed(file: Buffer): Bitmap & { readonly palette: Uint8Array } {
  let at = signature.length
  function nextChunk(): Buffer {
    const start = at + 8
    at = start + file.readUInt32BE(at) + 4
    return file.subarray(start, at - 4)
  }
  const [header, palette, rows] = [nextChunk(), nextChunk(), inflateSync(nextChunk())]
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)]
  const data = new Uint8Array(width * height)
  for (let j = 0; j < height; j++) data.set(rows.subarray(j * (width + 1) + 1, (j + 1) * (width + 1)), j * width)
  return { width, height, data, palette }
}
