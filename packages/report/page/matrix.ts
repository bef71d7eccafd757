// The conformance matrix: a row for each scheme on each space, a column for each check.

import { brief } from "../src/numbers.ts"
import type { Measurement } from "../src/page/model.ts"
import { button, element } from "./dom.ts"

const marks: Readonly<Record<string, readonly [mark: string, meaning: string]>> = {
  passed: ["✓", "passed"],
  lacks: ["○", "lacks it, as declared"],
  failed: ["✕", "failed"],
  inconclusive: ["?", "inconclusive"],
  skipped: ["·", "does not apply"],
}

function details({ scheme, space, check, status, measured, required, bound, note }: Measurement): HTMLElement[] {
  const facts = [
    ["outcome", marks[status][1]],
    ...(measured === null ? [] : [["measured", brief(measured)]]),
    ...(required === null ? [] : [["required", `${bound ?? ""} ${brief(required)}`]]),
  ]
  return [
    element("h3", check),
    element("p.soft", `${scheme} on ${space}`),
    element("dl.facts", ...facts.map(([label, value]) => element("div", element("dt", label), element("dd", value)))),
    element("p", note ?? ""),
  ]
}

/** The table, with a filter. Each cell opens to its measurement. */
export function matrixView(results: readonly Measurement[]): HTMLElement {
  const checks = [...new Set(results.filter(({ status }) => status !== "skipped").map(({ check }) => check))]
  const dialog = element("dialog")
  const close = button("Close", () => dialog.close())

  function cellOf(result: Measurement | undefined): HTMLElement {
    if (!result) return element("td")
    const opener = button(marks[result.status][0], () => {
      dialog.replaceChildren(...details(result), close)
      dialog.showModal()
    })
    opener.ariaLabel = opener.title = `${result.check}: ${marks[result.status][1]}`
    return element(`td.${result.status}`, opener)
  }

  const groups = Map.groupBy(results, ({ scheme, space }) => `${scheme} ${space}`)
  const rows = Array.from(groups, ([key, own]) => {
    const heading = element("th", own[0].scheme, element("span.soft", ` ${own[0].space}`))
    const row = element("tr", heading, ...checks.map((check) => cellOf(own.find((it) => it.check === check))))
    return { row, words: `${key} ${own.map(({ status }) => status)}`.toLowerCase() }
  })
  const hint = "Scheme, space or “failed”"
  const filter = Object.assign(element("input"), { type: "search", placeholder: hint, ariaLabel: hint })
  filter.oninput = () => {
    const wanted = filter.value.toLowerCase().split(/\s+/)
    for (const { row, words } of rows) row.hidden = !wanted.every((word) => words.includes(word))
  }
  const keys = Object.entries(marks).map(([status, [mark, meaning]]) =>
    element("span", element(`b.${status}`, mark), meaning),
  )
  const head = element(
    "tr",
    element("th", "Scheme and space"),
    ...checks.map((check) => element("th", element("span", check))),
  )
  const table = element("table.matrix", element("thead", head), element("tbody", ...rows.map(({ row }) => row)))
  return element(
    "div",
    element("div.controls", filter, element("div.legend", ...keys)),
    element("div.scroll.tall", table),
    dialog,
  )
}
