import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import { initWasm, Resvg } from "@resvg/resvg-wasm"

const require = createRequire(import.meta.url)

const fontFiles = [
  require.resolve("@fontsource/inter/files/inter-latin-400-normal.woff2"),
  require.resolve("@fontsource/inter/files/inter-latin-600-normal.woff2"),
]

let started: Promise<void> | undefined

/** The library can be started only once, and its other users in this process may have done so. */
async function start(): Promise<void> {
  try {
    await initWasm(await readFile(require.resolve("@resvg/resvg-wasm/index_bg.wasm")))
  } catch (error) {
    if (!String(error).includes("Already initialized")) throw error
  }
}

/** Turns an SVG into a PNG, with a font that comes with the package. */
export async function rasterize(svg: string): Promise<Uint8Array> {
  await (started ??= start())
  const fontBuffers = await Promise.all(fontFiles.map((file) => readFile(file)))
  const renderer = new Resvg(svg, { font: { fontBuffers } })
  const image = renderer.render()
  try {
    return image.asPng()
  } finally {
    image.free()
    renderer.free()
  }
}
