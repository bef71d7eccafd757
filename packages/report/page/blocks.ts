import katex from "katex"
import { brief } from "../src/numbers.ts"
import type { Block, Item } from "../src/page/model.ts"
import { chartView } from "./chart.ts"
import { element } from "./dom.ts"
import { matrixView } from "./matrix.ts"
import { toTex } from "./tex.ts"
import { filmView, panelsView } from "./viewers.ts"

/** An equation, typeset. What TeX cannot take stays as it was written. */
function equationView(equation: string): HTMLElement {
  const node = element("div.equation")
  try {
    katex.render(toTex(equation), node, { strict: false })
  } catch {
    node.textContent = equation
  }
  return node
}

function itemsView(items: readonly Item[], numbered: boolean): HTMLElement {
  const entries = items.map(({ label, summary, equations, children = [] }) => {
    const inner = children.length > 0 && itemsView(children, true)
    return element("li", element("code", label), element("p.soft", summary), ...equations.map(equationView), inner)
  })
  return element(numbered ? "ol.items" : "ul.items", ...entries)
}

function tableView([head, ...rows]: readonly (readonly string[])[]): HTMLElement {
  const body = rows.map((row) => {
    const cells = row.map((text) => element("td", element("div", text)))
    cells.forEach((cell, k) => (cell.dataset.label = head[k]))
    if (row.length < head.length)
      Object.assign(cells.at(-1)!, { colSpan: head.length - row.length + 1, className: "reason" })
    return element("tr", ...cells)
  })
  const top = element("tr", ...head.map((text) => element("th", text)))
  return element("div.scroll", element("table.rows", element("thead", top), element("tbody", ...body)))
}

function timesView(seconds: Extract<Block, { kind: "times" }>["seconds"]): HTMLElement {
  const total = seconds.reduce((sum, [, own]) => sum + own, 0)
  const rows = seconds.map(([activity, own]) => {
    const meter = Object.assign(element("meter"), { value: own / total, ariaLabel: activity })
    const time = own < 1 ? `${brief(1000 * own, 3)} ms` : `${brief(own, 3)} s`
    return element(
      "div",
      element("span", activity),
      meter,
      element("span", time),
      element("span.soft", `${Math.round((100 * own) / total)}%`),
    )
  })
  return element("div.times", ...rows)
}

/** Shows one block of a page. */
export function blockView(block: Block): HTMLElement {
  switch (block.kind) {
    case "text":
    case "warning":
    case "failure":
      return element(`p.${block.kind}`, block.text)
    case "heading":
      return element("h3", block.text)
    case "code":
      return element("pre", element("code", block.text))
    case "facts":
      return element(
        "dl.facts",
        ...block.facts.map(([label, value]) => element("div", element("dt", label), element("dd", value))),
      )
    case "table":
      return tableView(block.rows)
    case "charts":
      return element("div.grid.charts", ...block.charts.map((chart) => chartView(chart).node))
    case "times":
      return timesView(block.seconds)
    case "items":
      return itemsView(block.items, block.numbered)
    case "film":
      return filmView(block)
    case "panels":
      return panelsView(block)
    case "matrix":
      return matrixView(block.results)
  }
}
