// What the page and its worker tell each other.

import type { Summary } from "@leray/core"
import type { Frame, Histories } from "@leray/report"

/** From the page. A worker runs one config; to reset, the page ends it. */
export type Order =
  | { readonly kind: "run"; readonly source: string; readonly threads?: number | undefined }
  | { readonly kind: "pause" | "resume" }
  /** The quantity on display. Others need not be sampled while the flow runs. */
  | { readonly kind: "show"; readonly name: string }
  /** The last frame is on the screen, so another may come. */
  | { readonly kind: "drawn" }

/** From the worker. It has run a stranger's code, so the page shows all of it only as text and numbers. */
export type News =
  | { readonly kind: "start"; readonly about: string; readonly warnings: readonly string[] }
  | { readonly kind: "frame"; readonly frame: Frame }
  | {
      readonly kind: "progress"
      readonly steps: number
      readonly time: number
      readonly endTime: number
      readonly histories: Histories
    }
  | { readonly kind: "end"; readonly summary: Summary; readonly histories: Histories }
  | { readonly kind: "error"; readonly message: string; readonly line?: number | undefined }
