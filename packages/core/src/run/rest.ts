import type { TermContext } from "../plugin/context.ts"

/** What iterative solvers leave of a right side. */
const solverError = 1e-10

/** What acts on a fluid that may be at rest. */
export interface Forcing {
  /** The size of the pressure that balances the forces, divided by the density. */
  readonly pressure: number
  /** Whether the speed is the change of one pass within a step, or all that a run has left. */
  readonly over: "step" | "run"
  /** The highest speed so far, for a motion that dies away. */
  readonly highest?: number | undefined
}

/**
 * The speed up to which a fluid counts as at rest. A pressure p that nothing balanced would cause the speed p τ / L in
 * a time τ, and the error of the balance causes its share of that. No test of a relative change can be met below it.
 *
 * τ is the step or the run so far; for a steady scheme, the shorter of the times L²/ν and L/√p. The share is the
 * round-off of a difference across a cell within a step, and the error of the solvers over a run.
 */
export function restSpeed(
  { clock, problem, space }: Pick<TermContext, "clock" | "problem" | "space">,
  { pressure, over, highest = 0 }: Forcing,
): number {
  const { length, viscosity } = problem
  const share = over === "run" ? solverError : (64 * Number.EPSILON * length) / space.scales.spacing
  const elapsed = over === "run" ? clock.end : clock.size
  const span = clock.formula.steady ? Math.min(length ** 2 / viscosity, length / Math.sqrt(pressure)) : elapsed
  return share * Math.max(highest, pressure > 0 ? (pressure * span) / length : 0)
}
