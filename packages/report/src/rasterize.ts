// The renderer draws lines and text. It is slow at filling areas, so the page and the colour maps are put in after it.

import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import { initWasm, Resvg } from "@resvg/resvg-wasm"
import { decodeIndexed, encodePng, type Bitmap } from "./png.ts"

const require = createRequire(import.meta.url)

const fontFiles = [
  require.resolve("@fontsource/inter/files/inter-latin-400-normal.woff2"),
  require.resolve("@fontsource/inter/files/inter-latin-600-normal.woff2"),
]

/** The white page, and what `paintShade` writes. Both lie under all else. */
const page = /<rect width="[^"]*" height="[^"]*" fill="#ffffff"><\/rect>/
const shade = /<image x="(\d+)" y="(\d+)" width="\d+" height="\d+" href="data:image\/png;base64,([^"]*)".*?<\/image>/g

let started: Promise<void> | undefined

/** The library can be started only once, and its other users in this process may have done so. */
async function start(): Promise<void> {
  try {
    await initWasm(await readFile(require.resolve("@resvg/resvg-wasm/index_bg.wasm")))
  } catch (error) {
    if (!String(error).includes("Already initialized")) throw error
  }
}

/** The pixels of an SVG, with a font that comes with the package. Colours are multiplied by their alpha. */
export async function render(svg: string): Promise<Bitmap> {
  const [fontBuffers] = await Promise.all([Promise.all(fontFiles.map((file) => readFile(file))), (started ??= start())])
  const renderer = new Resvg(svg, { font: { fontBuffers } })
  const image = renderer.render()
  try {
    return { width: image.width, height: image.height, data: image.pixels }
  } finally {
    image.free()
    renderer.free()
  }
}

const wholePixels = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length / 4)

function putShade(canvas: Bitmap, x: number, y: number, file: Buffer): void {
  const { width, height, data, palette } = decodeIndexed(file)
  const opaque = new Uint8Array((4 * palette.length) / 3).map((_, k) => (k % 4 < 3 ? palette[k - (k >> 2)] : 255))
  const [colours, pixels] = [opaque, canvas.data].map(wholePixels)
  for (let j = 0; j < height; j++) {
    const first = (y + j) * canvas.width + x
    for (let i = 0; i < width; i++) pixels[first + i] = colours[data[j * width + i]]
  }
}

/** below ← above + (1 − α) below (Porter and Duff 1984). */
function putOver(below: Uint8Array, above: Uint8Array): void {
  const pixels = wholePixels(above)
  for (let k = 0; k < pixels.length; k++) {
    if (pixels[k] === 0) continue
    const left = 1 - above[4 * k + 3] / 255
    for (let c = 4 * k; c < 4 * k + 3; c++) below[c] = above[c] + Math.round(left * below[c])
  }
}

/** Turns the SVG of a figure into a PNG. */
export async function rasterize(svg: string): Promise<Uint8Array> {
  const lines = await render(svg.replace(page, "").replace(shade, ""))
  const canvas = { ...lines, data: new Uint8Array(lines.data.length).fill(255) }
  for (const [, x, y, base64] of svg.matchAll(shade))
    putShade(canvas, Number(x), Number(y), Buffer.from(base64, "base64"))
  putOver(canvas.data, lines.data)
  return encodePng(canvas, 3)
}
