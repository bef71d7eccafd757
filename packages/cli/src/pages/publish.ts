// The folder of a command that makes a page.

import { join } from "node:path"
import { planFolder, writeAtomically } from "@leray/io"
import { pageHtml, type Page } from "@leray/report"
import type { Call } from "../command.ts"

/** Writes a page and its data, and ends the command with `value` or `words`. */
export type Publish = (page: Page, value: unknown, words: string) => void

/** Checks that `KIND.html` and `KIND.json` can go to `--out`, or to a new folder `NAME-001` under results. */
export function planPage({ options, flags, terminal }: Call, name: string, kind: string): Publish {
  const names = new RegExp(`^${kind}\\.(html|json)$`)
  const place = planFolder({ name, out: options.out, overwrite: flags.has("overwrite") }, names)
  return (page, value, words) => {
    const stem = join(place.open(), kind)
    writeAtomically(`${stem}.json`, [JSON.stringify(value, null, 2), "\n"])
    writeAtomically(`${stem}.html`, [pageHtml(page)])
    terminal.result(value, `${words}\n\nPage: ${stem}.html`)
    if (flags.has("json")) terminal.messages.write(`Page: ${stem}.html\n`)
  }
}
