// A page as one HTML file, which holds its data, its script, its styles and its fonts.

import { readFileSync } from "node:fs"
import type { Page } from "./page/model.ts"
import { escapeText } from "./svg.ts"

const built = (name: string): string => readFileSync(new URL(`../dist/browser/${name}`, import.meta.url), "utf8")

const dataStart = '<script type="application/json" id="data">'

/** The version of a page's data. A resumed run takes frames from its old report, so a change to them must raise it. */
const format = 1

/** The page can ask for nothing. */
const policy =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:"

/** The HTML of a page. It opens from disk, with no network. */
export function pageHtml(page: Page): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeText(page.title)} · Leray</title>
<link rel="icon" href="data:,">
<style>${built("main.css")}</style>
</head>
<body>
<noscript>This page draws itself with JavaScript.</noscript>
${dataStart}${JSON.stringify({ format, ...page }).replaceAll("<", "\\u003c")}</script>
<script>${built("main.js")}</script>
</body>
</html>
`
}

/** The page that some HTML was made from, or nothing if it is none of ours, or of another format. */
export function pageIn(html: string): Page | undefined {
  const start = html.indexOf(dataStart) + dataStart.length
  try {
    const { format: own, ...page } = JSON.parse(html.slice(start, html.indexOf("</script>", start))) as Page & {
      format: unknown
    }
    return own === format && Array.isArray(page.sections) ? page : undefined
  } catch {
    return undefined
  }
}
