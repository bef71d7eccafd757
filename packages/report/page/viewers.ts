// Fields to look through: over time, and side by side.

import { brief } from "../src/numbers.ts"
import type { Block, Frame, Packed } from "../src/page/model.ts"
import { unpackFrame } from "../src/page/packing.ts"
import { button, choice, element } from "./dom.ts"
import { cutName, fieldView, quantitiesOf, rangeOf } from "./field.ts"

/** What the reader has chosen to see. */
export interface Selection {
  name: string
  plane: number
  streamlines: boolean
}

/** The controls of a selection among quantities and planes. */
export function selectors(
  names: readonly string[],
  { planes }: Frame,
  selection: Selection,
  onChange: () => void,
): HTMLElement[] {
  const change = (changes: Partial<Selection>): void => {
    Object.assign(selection, changes)
    onChange()
  }
  const box = Object.assign(element("input"), { type: "checkbox", checked: selection.streamlines })
  box.onchange = () => change({ streamlines: box.checked })
  return [
    choice("Field", names, names.indexOf(selection.name), (k) => change({ name: names[k] })),
    choice("Slice", planes.map(cutName), selection.plane, (plane) => change({ plane })),
    ...(planes[0].velocity.length > 0 ? [element("label", box, " streamlines")] : []),
  ]
}

/** Frames, with the quantity that is selected in each and the range of them all. */
function collection(packed: readonly Frame<Packed>[]) {
  const frames = packed.map(unpackFrame)
  const quantities = frames.map(({ planes }) => planes.map(quantitiesOf))
  const names = [...new Set(quantities.toReversed().flatMap(([first]) => first.map(({ name }) => name)))]
  const ranges = new Map<string, [number, number]>()

  function shown(index: number, { name, plane, streamlines }: Selection, among = frames.map((_, k) => k)) {
    const find = (k: number) => quantities[k][plane].find((it) => it.name === name)
    const key = `${among} ${plane} ${name}`
    if (!ranges.has(key)) ranges.set(key, rangeOf(among.flatMap((k) => find(k) ?? [])))
    const signed = among.some((k) => find(k)?.signed)
    return {
      plane: frames[index].planes[plane],
      label: name,
      values: find(index)?.values,
      signed,
      range: ranges.get(key)!,
      streamlines,
    }
  }
  return { frames, names, shown }
}

/** One picture, with a slider for its time. */
export function filmView({ frames: packed, steady }: Extract<Block, { kind: "film" }>): HTMLElement {
  const { frames, names, shown } = collection(packed)
  const selection = { name: names[0], plane: 0, streamlines: true }
  const last = frames.length - 1
  const view = fieldView()
  const slider = Object.assign(element("input"), { type: "range", max: String(last), ariaLabel: "Time" })
  slider.value = String(last)
  const clock = element("output")
  let playing: number | undefined

  function draw(): void {
    clock.value = steady ? "steady" : `t = ${brief(frames[slider.valueAsNumber].time)}`
    // The first instants of a run can have extremes that would wash out the rest.
    const later = frames.map((_, k) => k).slice(Math.floor(last / 8))
    view.show(shown(slider.valueAsNumber, selection, later))
  }

  function toggle(): void {
    window.clearInterval(playing)
    playing = playing ? undefined : window.setInterval(advance, 150)
    play.textContent = playing ? "Pause" : "Play"
  }

  function advance(): void {
    slider.value = String((slider.valueAsNumber + 1) % frames.length)
    if (slider.valueAsNumber === last) toggle()
    draw()
  }

  const play = button("Play", toggle)
  play.disabled = slider.disabled = last === 0
  slider.oninput = draw
  draw()
  const controls = element("div.controls", ...selectors(names, frames[last], selection, draw))
  return element("div.film", controls, view.node, element("div.controls.timeline", play, slider, clock))
}

/** Pictures side by side, under one selection, each above its difference. */
export function panelsView({ panels, ownScales }: Extract<Block, { kind: "panels" }>): HTMLElement {
  const fields = collection(panels.map(({ frame }) => frame))
  const differing = panels.filter(({ difference }) => difference)
  const differences = collection(differing.map(({ difference }) => difference!.frame))
  const selection = { name: fields.names[0], plane: 0, streamlines: true }
  const views = panels.map(() => [fieldView(340), fieldView(340)])

  function draw(): void {
    panels.forEach((panel, k) => {
      views[k][0].show(fields.shown(k, selection, ownScales ? [k] : undefined))
      if (!panel.difference) return
      const index = differing.indexOf(panel)
      const label = selection.name === "speed" ? "|velocity difference|" : `${selection.name} difference`
      views[k][1].show({ ...differences.shown(index, selection, [index]), label, streamlines: false })
    })
  }

  draw()
  const figures = panels.map(({ title, difference }, k) => {
    const below = difference ? [element("h4", difference.title), views[k][1].node] : []
    return element("figure", element("h3", title), views[k][0].node, ...below)
  })
  const [{ xs, ys }] = fields.frames[0].planes
  const isWide = xs.at(-1)! - xs[0] > 2.5 * (ys.at(-1)! - ys[0])
  const controls = element("div.controls", ...selectors(fields.names, fields.frames[0], selection, draw))
  return element("div", controls, element(isWide ? "div.grid" : "div.grid.panels", ...figures))
}
