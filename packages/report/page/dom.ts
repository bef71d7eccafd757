// Elements. Text only ever becomes text, so no name can bring markup with it.

type Child = Node | string | undefined | false

/** An element, named as in `"div.card"`, with its children. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  name: Tag | `${Tag}.${string}`,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = name.split(".")
  const made = document.createElement(tag as Tag)
  made.classList.add(...classes)
  made.append(...children.filter((child) => child !== undefined && child !== false))
  return made
}

/** A button. */
export function button(label: string, onClick: () => void): HTMLButtonElement {
  return Object.assign(element("button", label), { type: "button", onclick: onClick })
}

/** A row of buttons, of which one is pressed. It is empty if there is nothing to choose. */
export function choice(
  label: string,
  names: readonly string[],
  chosen: number,
  onChoice: (index: number) => void,
): HTMLElement {
  const press = (index: number): void => buttons.forEach((it, k) => (it.ariaPressed = String(k === index)))
  const buttons = names.map((name, index) =>
    button(name, () => {
      press(index)
      onChoice(index)
    }),
  )
  press(chosen)
  return Object.assign(element("div.choice", ...buttons), { role: "group", ariaLabel: label, hidden: names.length < 2 })
}

/** Calls `draw` with an element's width as soon as it has one, and whenever that changes. */
export function onWidth(target: HTMLElement, draw: (width: number) => void): void {
  let last = 0
  function look(): void {
    if (target.clientWidth > 0 && target.clientWidth !== last) draw((last = target.clientWidth))
  }
  // Drawing changes the height, which must not happen while sizes are being reported.
  new ResizeObserver(() => setTimeout(look)).observe(target)
}
