// The playground's page. It never runs a config itself: each run has a worker of its own.

import { button, element } from "../../report/page/dom.ts"
import type { News, Order } from "../worker/messages.ts"
import { makeEditor } from "./editor.ts"
import { fragmentOf, sourceIn } from "./link.ts"
import { makeOutput } from "./output.ts"

/** The configs of `gallery/` by their titles, which the build puts here. */
declare const GALLERY: Readonly<Record<string, string>>

const idle = "Press Run, or Ctrl-Enter in the editor."
const fromLink = "This config came from a link. Read it, and then press Run."
const threads = Number(new URLSearchParams(location.search).get("threads")) || undefined
const loader = `importScripts(${JSON.stringify(new URL("worker.js", location.href).href)})`
const workerUrl = URL.createObjectURL(new Blob([loader], { type: "text/javascript" }))

let worker: Worker | undefined
let output = makeOutput(idle, () => {})
const send = (order: Order): void => worker?.postMessage(order)
const editor = makeEditor(run)
const pauseButton = button("Pause", togglePause)
const shareButton = button("Share", share)
const gallery = element("select", ...Object.keys(GALLERY).map((title) => new Option(title)))

function reset(words = idle): void {
  worker?.terminate()
  worker = undefined
  editor.complain()
  Object.assign(pauseButton, { textContent: "Pause", disabled: true })
  const fresh = makeOutput(words, (name) => send({ kind: "show", name }))
  output.node.replaceWith(fresh.node)
  output = fresh
}

function hear(news: News): void {
  output.hear(news)
  if (news.kind === "frame") requestAnimationFrame(() => send({ kind: "drawn" }))
  if (news.kind === "error") editor.complain(String(news.message), news.line)
  if (news.kind === "error" || news.kind === "end") pauseButton.disabled = true
}

function run(): void {
  reset("Starting…")
  const own = new Worker(workerUrl)
  own.onmessage = ({ data }: MessageEvent<News>) => own === worker && hear(data)
  own.onerror = ({ message }) => hear({ kind: "error", message: `The worker has failed: ${message}` })
  worker = own
  pauseButton.disabled = false
  send({ kind: "run", source: editor.text, threads })
}

function togglePause(): void {
  const pauses = pauseButton.textContent === "Pause"
  send({ kind: pauses ? "pause" : "resume" })
  pauseButton.textContent = pauses ? "Resume" : "Pause"
}

function share(): void {
  history.replaceState(null, "", fragmentOf(editor.text))
  const say = (words: string): void => {
    shareButton.textContent = words
    setTimeout(() => (shareButton.textContent = "Share"), 2500)
  }
  Promise.resolve()
    .then(() => navigator.clipboard.writeText(location.href))
    .then(
      () => say("Link copied"),
      () => say("Link is in the address bar"),
    )
}

function openExample(): void {
  history.replaceState(null, "", location.pathname + location.search)
  editor.text = GALLERY[gallery.value]
  run()
}

/** Code from a link waits for a click. */
function openAddress(): void {
  try {
    const source = sourceIn(location.hash)
    if (source === undefined) return worker ? undefined : openExample()
    editor.text = source
    if (gallery.options[0].value) gallery.prepend(Object.assign(new Option("From a link", ""), { disabled: true }))
    gallery.selectedIndex = 0
    reset(fromLink)
  } catch {
    reset()
    editor.complain("The link is damaged or cut short. Ask for it again, or choose an example.")
  }
}

Object.assign(gallery, { ariaLabel: "Examples", onchange: openExample })
const title = element("h1", element("span.brand", "Leray"), " playground")
const buttons = [
  Object.assign(button("Run", run), { className: "primary" }),
  pauseButton,
  button("Reset", () => reset()),
]
document.body.append(element("header.controls", title, gallery, ...buttons, shareButton), editor.node, output.node)
addEventListener("hashchange", openAddress)
openAddress()
