// What the plugins of this package have in common.

import { sentences, type Flow, type Form, type Term, type TermContext } from "@leray/core"

/** Every part works on the arrays of the staggered grid. */
export const onGrid = {
  staggered: sentences("Two fluids need the uniform grid of a box.", "Use Domain.box, and the space Mac.grid()."),
} as const

/** For a part that reads the fractions. */
export const withInterface = {
  ...onGrid,
  interface: "No stage moves the interface of the two fluids. Start the step with TwoFluid.advectInterface().",
} as const

const needsEvenCells = ({ domain }: Flow): string | undefined =>
  domain.kind === "box" && domain.stretch
    ? "The interface of two fluids is rebuilt on even cells, and this box is stretched. Leave stretch out."
    : undefined

/** The package, the paper, and the refusal of a single fluid or of stretched cells. */
export const common = {
  package: "@leray/two-fluid",
  source: "Dodd and Ferrante 2014, J. Comput. Phys. 273, 416–434",
  refuses: (flow: Flow): string | undefined =>
    flow.fluids
      ? needsEvenCells(flow)
      : "It is for two fluids, and this flow has one. Give Flow.make the option fluids, or take another scheme.",
}

/** An explicit term of the momentum equation, from the kernel that adds its rate. */
export function explicitTerm(
  { space }: TermContext,
  addToUpdate: NonNullable<Term["addToUpdate"]>,
): Pick<Term, "form" | "weight" | "addToUpdate"> {
  const form: Form = {
    row: space.velocity,
    column: space.velocity,
    symmetric: false,
    ignoresConstants: true,
    revision: 0,
    add: (field, scale, load) => addToUpdate(field, -scale, load),
    set: (field, scale, load) => addToUpdate(field, -scale, load.fill(0)),
  }
  return { form, weight: 1, addToUpdate }
}
