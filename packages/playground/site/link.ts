// A config in the fragment of a URL, which never reaches a server.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate"

const mostBytes = 2 ** 20

/** The fragment that holds a config. */
export function fragmentOf(source: string): string {
  const base64 = btoa(strFromU8(deflateSync(strToU8(source)), true))
  return `#config=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`
}

/** The config of a fragment, if it holds one. Throws if it is damaged. */
export function sourceIn(fragment: string): string | undefined {
  const [, text] = /^#config=(.*)/s.exec(fragment) ?? []
  if (text === undefined) return undefined
  const bytes = strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true)
  return strFromU8(inflateSync(bytes, { out: new Uint8Array(mostBytes) }))
}
