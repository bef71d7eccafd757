import type { PointOperand } from "@leray/core"
import type { SubjectContext } from "./subject.ts"
import type { StabilizedOperator } from "./term.ts"

/** (Σ tests, Σ trials), with at most one operand for each field. */
export interface Pairing {
  readonly tests: readonly PointOperand[]
  readonly trials: readonly PointOperand[]
}

/** The pairings that add up to an operator. A residual's time derivative and force are not among them. */
export function pairingsOf(operator: StabilizedOperator, { problem, space, subject }: SubjectContext): Pairing[] {
  const { layout } = subject.field
  const { viscosity } = problem
  const both = (...operands: PointOperand[]): Pairing => ({ tests: operands, trials: operands })
  const transport = (diffusivity: number, inertia = false): PointOperand => ({
    layout,
    take: "transport",
    diffusivity,
    inertia,
  })
  const gradient: PointOperand[] = subject.isScalar ? [] : [{ layout: space.pressure, take: "gradient" }]
  const streamline = problem.equations === "stokes" ? [] : [transport(0)]
  const trials = [transport(viscosity), ...gradient]
  // A vector also varies along the angle of a body of revolution.
  const axes = problem.flow.axisymmetric && !subject.isScalar ? 3 : problem.domain.dimension
  switch (operator) {
    case "pressure-gradient":
      return gradient.map((operand) => both(operand))
    case "velocity-gradient":
      return Array.from({ length: axes }, (_, axis) => both({ layout, take: "derivative", axis }))
    case "divergence":
      return subject.isScalar ? [] : [both({ layout, take: "divergence" })]
    case "streamline":
      return streamline.map((operand) => both(operand))
    case "material":
      return [both(...streamline, ...gradient)]
    case "residual-adjoint":
      return [{ tests: [transport(-viscosity), ...gradient], trials }]
    case "residual-least-squares":
      return [{ tests: [transport(viscosity, true), ...gradient], trials }]
    case "residual-material":
      return [{ tests: [...streamline, ...gradient], trials }]
    case "residual-streamline":
      return streamline.map((operand) => ({ tests: [operand], trials }))
  }
}
