// The flow as it runs: its picture, its figures and its monitors.

import { chartView } from "../../report/page/chart.ts"
import { element } from "../../report/page/dom.ts"
import { brief } from "../../report/src/numbers.ts"
import { fieldView, quantitiesOf, rangeOf } from "../../report/page/field.ts"
import { selectors } from "../../report/page/viewers.ts"
import { historyCharts, type Histories } from "../../report/src/page/history.ts"
import type { Frame } from "../../report/src/page/model.ts"
import type { News } from "../worker/messages.ts"

/** Shows one run. */
export interface Output {
  readonly node: HTMLElement
  hear(news: News): void
}

const chartMilliseconds = 500

/** An output that says `words` until its run starts. `onShow` hears which quantity is chosen. */
export function makeOutput(words: string, onShow: (name: string) => void): Output {
  const about = element("p.soft", words)
  const bar = Object.assign(element("progress"), { value: 0, hidden: true })
  const [warnings, controls, facts, charts] = [
    element("div"),
    element("div.controls"),
    element("dl.facts"),
    element("div.grid.charts"),
  ]
  const view = fieldView(Math.max(260, innerHeight - 400))
  const selection = { name: "", plane: 0, streamlines: true }
  let frame: Frame | undefined
  let chartViews: ReturnType<typeof chartView>[] | undefined
  let chartedAt = -Infinity

  function draw(): void {
    const plane = frame!.planes[selection.plane]
    const quantity = quantitiesOf(plane).find(({ name }) => name === selection.name)
    const range = rangeOf(quantity ? [quantity] : [])
    view.show({
      ...selection,
      plane,
      label: selection.name,
      values: quantity?.values,
      signed: quantity?.signed ?? false,
      range,
    })
  }

  function addControls(first: Frame): void {
    const scalars = first.planes[0].quantities.filter(({ signed }) => !signed).map(({ name }) => name)
    const names = [...(first.planes[0].velocity.length > 0 ? ["speed", "pressure", "vorticity"] : []), ...scalars]
    selection.name = scalars[0] ?? names[0]
    controls.append(...selectors(names, first, selection, () => onShow(selection.name)))
  }

  function showFigures(figures: readonly (readonly [string, number])[], histories: Histories, isLast: boolean): void {
    const readings = histories.columns.map(({ name, values }) => [name, values.at(-1)!] as const)
    const entries = [...figures, ...readings].map(([label, value]) => {
      const data = Object.assign(element("data", brief(value, label.startsWith("ms") ? 3 : 6)), {
        value: String(value),
      })
      return element("div", element("dt", label), element("dd", data))
    })
    facts.replaceChildren(...entries)
    if (histories.times.length < 2 || (!isLast && performance.now() < chartedAt + chartMilliseconds)) return
    const all = historyCharts(histories, false)
    chartViews ??= all.map(chartView)
    if (charts.childElementCount === 0) charts.append(...chartViews.map(({ node }) => node))
    chartViews.forEach((chart, k) => chart.update(all[k]))
    chartedAt = performance.now()
  }

  function hear(news: News): void {
    if (news.kind === "start") {
      about.textContent = news.about
      bar.hidden = false
      warnings.append(...news.warnings.map((warning) => element("p.warning", String(warning))))
    } else if (news.kind === "frame") {
      if (!frame) addControls(news.frame)
      frame = news.frame
      draw()
    } else if (news.kind === "progress") {
      bar.value = news.time / news.endTime || 0
      showFigures(
        [
          ["time", news.time],
          ["steps", news.steps],
        ],
        news.histories,
        false,
      )
    } else if (news.kind === "end") {
      const { status, time, steps, secondsPerStep, errors = {} } = news.summary
      about.append(" · ", element("strong", String(status)))
      bar.value = 1
      const measured = Object.entries(errors).map(([name, error]) => [`${name} error`, error] as const)
      showFigures(
        [["time", time], ["steps", steps], ["ms per step", 1000 * secondsPerStep], ...measured],
        news.histories,
        true,
      )
    } else if (bar.hidden) about.textContent = "The config cannot run. The reason stands beside the code."
  }

  return { node: element("div.output", about, bar, warnings, controls, view.node, facts, charts), hear }
}
