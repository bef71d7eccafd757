import { withMinus } from "./numbers.ts"
import type { Ticks } from "./ticks.ts"

/** A rectangle in pixels. */
export interface Frame {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** The colours of text and lines. */
export const ink = { strong: "#1b2230", soft: "#556070" }

/** The size of a label, and the room that one of its characters needs at most on average. */
export const type = { size: 19, advance: 12 }

/** An element. `content` is markup already. */
export function tag(name: string, attributes: object, content = ""): string {
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`)
  return `<${name}${list.join("")}>${content}</${name}>`
}

/** A user's words as markup that shows just those words. */
export function escapeText(words: string): string {
  const printable = words.normalize().replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, " ")
  return printable.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** A line of text whose baseline passes through the point. */
export function text(x: number, y: number, anchor: "start" | "middle" | "end", markup: string, style = {}): string {
  return tag("text", { x, y, "text-anchor": anchor, ...style }, markup)
}

function axisTitle(name: string, { power }: Ticks): string {
  if (power === 0) return name
  return `${name} / 10${tag("tspan", { dy: -8, "font-size": 14 }, withMinus(String(power)))}`
}

const tickLength = 7

function stroke(path: string): string {
  return tag("path", { d: path, stroke: ink.soft, "stroke-width": 1.25, fill: "none" })
}

/** The room that `axisBelow` takes. */
export const roomBelow = 68

/** Ticks, labels and a title under a frame. */
export function axisBelow(frame: Frame, name: string, ticks: Ticks): string {
  const y = frame.y + frame.height
  const marks = ticks.marks.map(({ share, label }) => {
    const x = frame.x + share * frame.width
    return stroke(`M${x} ${y}v${tickLength}`) + text(x, y + 30, "middle", label)
  })
  return (
    marks.join("") + text(frame.x + frame.width / 2, y + 62, "middle", axisTitle(name, ticks), { fill: ink.strong })
  )
}

/** The room that `axisBeside` takes. */
export function roomBeside({ marks }: Ticks): number {
  return 48 + type.advance * Math.max(...marks.map(({ label }) => label.length))
}

/** Ticks, labels and a title to one side of a frame. */
export function axisBeside(frame: Frame, side: "left" | "right", name: string, ticks: Ticks): string {
  const outward = side === "left" ? -1 : 1
  const x = side === "left" ? frame.x : frame.x + frame.width
  // The two labels of a very thin frame move apart.
  const span = Math.max(frame.height, type.size + 2)
  const middle = frame.y + frame.height / 2
  const marks = ticks.marks.map(({ share, label }) => {
    const line = stroke(`M${x} ${frame.y + (1 - share) * frame.height}h${outward * tickLength}`)
    return line + text(x + outward * 13, middle + (0.5 - share) * span + 7, side === "left" ? "end" : "start", label)
  })
  const transform = `translate(${x + outward * (roomBeside(ticks) - 10) + 5} ${middle}) rotate(-90)`
  return marks.join("") + text(0, 0, "middle", axisTitle(name, ticks), { transform, fill: ink.strong })
}
