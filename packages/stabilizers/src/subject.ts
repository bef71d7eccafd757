// The equations that a stabilizer works on. A scalar's is a momentum equation with one component and no pressure.

import type { FieldForce, History, TermContext } from "@leray/core"

/** The field that is stabilized. */
export interface Subject {
  readonly field: History
  readonly isScalar: boolean
  /** Buoyancy or a reaction. A residual holds it beside the problem's force. */
  readonly fieldForce: FieldForce | undefined
  /** Starts the names of its state. */
  readonly prefix: string
}

/** A context whose problem has the subject's diffusivity as its viscosity, and the subject's source as its force. */
export interface SubjectContext extends TermContext {
  readonly subject: Subject
}
