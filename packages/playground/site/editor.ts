import { javascript } from "@codemirror/lang-javascript"
import { lintGutter, setDiagnostics } from "@codemirror/lint"
import { Prec } from "@codemirror/state"
import { EditorView, keymap } from "@codemirror/view"
import { basicSetup } from "codemirror"
import { element } from "../../report/page/dom.ts"

/** The config, with what is wrong with it. */
export interface Editor {
  readonly node: HTMLElement
  text: string
  /** Shows a problem above the code, and marks its line. Without a message, it takes the last one away. */
  complain(message?: string, line?: number): void
}

/** An editor of TypeScript. Ctrl-Enter calls `onRun`. */
export function makeEditor(onRun: () => void): Editor {
  const problem = Object.assign(element("p.failure"), { role: "alert", hidden: true })
  const parent = element("div.editor")
  function run(): boolean {
    onRun()
    return true
  }
  const keys = Prec.highest(keymap.of([{ key: "Mod-Enter", run }]))
  const label = EditorView.contentAttributes.of({ "aria-label": "Config" })
  const view = new EditorView({
    parent,
    extensions: [basicSetup, javascript({ typescript: true }), lintGutter(), keys, label, EditorView.lineWrapping],
  })
  return {
    node: element("div.code", problem, parent),
    get text() {
      return view.state.doc.toString()
    },
    set text(insert) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } })
    },
    complain(message, number) {
      const line = number && number <= view.state.doc.lines ? view.state.doc.line(number) : undefined
      problem.hidden = !message
      problem.textContent = `${line ? `Line ${number}: ` : ""}${message ?? ""}`
      const marks = line && message ? [{ from: line.from, to: line.to, severity: "error", message } as const] : []
      view.dispatch(setDiagnostics(view.state, marks))
      if (message) problem.scrollIntoView({ block: "center" })
    },
  }
}
