import * as Core from "@leray/core"
import { startFrom } from "@leray/io"
import { manufactured } from "@leray/manufactured"

/** A flow problem, checked and complete: every side has its condition. */
export type Flow = Core.Flow

/** Makes flows: from their data, from the formulas of their solution, or to start from an earlier run. */
export const Flow = { ...Core.Flow, manufactured, startFrom }
