import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium, type Browser } from "playwright-core"

/** The Chromium that `CHROMIUM` names, or that is on the path. */
export function findChromium(): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? []
  const places = folders.flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  return process.env.CHROMIUM ?? places.find((path) => existsSync(path))
}

/** Starts it, without a window. */
export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium()
  if (!executablePath) throw new Error("This needs Chromium (on Debian: chromium), on the path or named by CHROMIUM.")
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"], timeout: 180_000 })
}
