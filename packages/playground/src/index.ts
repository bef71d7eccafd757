// The playground is a static site. It is served on loopback, or copied for any other host.

import { once } from "node:events"
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { extname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { InputError } from "@leray/core"

const site = fileURLToPath(new URL("../dist/browser", import.meta.url))
const usualPort = 4680

const types: Readonly<Record<string, string>> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" }

/** A page that is isolated in this way may share memory among threads. */
const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" }

/** A running server. */
export interface Served {
  readonly url: string
  close(): void
}

/** Serves the site on 127.0.0.1. Without a port it takes the usual one, or any if that is in use. */
export async function serveSite(port?: number): Promise<Served> {
  const files = new Map(readdirSync(site).map((name) => [`/${name}`, readFileSync(join(site, name))]))
  const server = createServer(({ url = "/" }, response) => {
    const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html")
    const type = `${types[extname(path)] ?? "text/plain"}; charset=utf-8`
    response.writeHead(files.has(path) ? 200 : 404, { "Content-Type": type, "Cache-Control": "no-cache", ...isolation })
    response.end(files.get(path))
  })
  try {
    await once(server.listen(port ?? usualPort, "127.0.0.1"), "listening")
  } catch (error) {
    if (port === undefined) return serveSite(0)
    const { code, message } = error as NodeJS.ErrnoException
    const cause = code === "EADDRINUSE" ? "it is in use" : message
    throw new InputError({ message: `Cannot listen on port ${port}: ${cause}. Give another --port, or 0 for any.` })
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  }
}

/** Copies the site into a folder. Files that are there are replaced only with `overwrite`. */
export function exportSite(folder: string, overwrite = false): void {
  const names = readdirSync(site)
  const taken = names.find((name) => existsSync(join(folder, name)))
  if (taken && !overwrite) {
    throw new InputError({ message: `${folder} already holds ${taken}. Choose another folder, or add --overwrite.` })
  }
  try {
    mkdirSync(folder, { recursive: true })
    for (const name of names) copyFileSync(join(site, name), join(folder, name))
  } catch (error) {
    throw new InputError({
      message: `The site cannot go to ${folder}: ${(error as Error).message}. Choose another folder.`,
    })
  }
}
