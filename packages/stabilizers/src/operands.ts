import type { PointOperand, TermContext } from "@leray/core"
import type { StabilizedOperator } from "./term.ts"

/** (Σ tests, Σ trials), with at most one operand for each field. */
export interface Pairing {
  readonly tests: readonly PointOperand[]
  readonly trials: readonly PointOperand[]
}

/** The pairings that add up to an operator. A residual's time derivative and force are not among them. */
export function pairingsOf(operator: StabilizedOperator, { problem, space }: TermContext): Pairing[] {
  const layout = space.velocity
  const { viscosity } = problem
  const both = (...operands: PointOperand[]): Pairing => ({ tests: operands, trials: operands })
  const transport = (diffusivity: number, inertia = false): PointOperand => ({
    layout,
    take: "transport",
    diffusivity,
    inertia,
  })
  const gradient: PointOperand = { layout: space.pressure, take: "gradient" }
  const streamline = problem.equations === "stokes" ? [] : [transport(0)]
  const trials = [transport(viscosity), gradient]
  switch (operator) {
    case "pressure-gradient":
      return [both(gradient)]
    case "velocity-gradient":
      return problem.domain.size.map((_, axis) => both({ layout, take: "derivative", axis }))
    case "divergence":
      return [both({ layout, take: "divergence" })]
    case "streamline":
      return streamline.map((operand) => both(operand))
    case "material":
      return [both(...streamline, gradient)]
    case "residual-adjoint":
      return [{ tests: [transport(-viscosity), gradient], trials }]
    case "residual-least-squares":
      return [{ tests: [transport(viscosity, true), gradient], trials }]
    case "residual-streamline":
      return streamline.map((operand) => ({ tests: [operand], trials }))
  }
}
