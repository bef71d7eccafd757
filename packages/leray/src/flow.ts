import * as Core from "@leray/core"
import { manufactured } from "@leray/manufactured"

/** A flow problem, checked and complete: every side has its condition. */
export type Flow = Core.Flow

/** Makes flows: from their data, or from the formulas of their solution. */
export const Flow = { ...Core.Flow, manufactured }
