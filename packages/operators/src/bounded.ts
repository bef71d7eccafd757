// A scalar without sources stays within the range of its present values and of those given on the sides. A limited
// flux keeps that under forward Euler, and under the usual multistep formulas with a part of its step (Hundsdorfer,
// Ruuth and Spiteri 2003). Wray's formula and Crank–Nicolson need not, so each step ends by confining the scalar.

import { scalarHistory } from "@leray/core"
import type { BoundedAdvection, CarriedForm, ConvectionForm, ScalarProblem, Term, TermContext } from "@leray/core"

/** Why a scalar cannot have a bounded advection, and what would work; or nothing. */
export function boundedLack({ clock: { formula }, space }: TermContext, { name }: ScalarProblem): string | undefined {
  if (!space.scalars![name].bounded) {
    return "this space has no bounded advection. Use Mac.grid(), or on finite elements a stabilizer."
  }
  if (!formula.steady && formula.stability.decay > 0) return undefined
  return "a bounded advection needs steps in time that can damp explicitly. Use Time.rk3() or Time.bdf(2)."
}

/**
 * Whether a scalar is likely to form fronts that no grid resolves: its Schmidt number is 100 or more or, if a velocity
 * is given, its Péclet number at the start is 1000 or more. The grid has no say, so that refining it keeps the method.
 */
export function formsFronts({ arena, problem, space }: TermContext, { diffusivity }: ScalarProblem): boolean {
  if (!problem.advection) return 100 * diffusivity <= problem.viscosity
  const carrier = arena.vector(space.velocity.size)
  space.velocity.interpolate(problem.advection, 0, carrier)
  return 1000 * diffusivity <= space.speeds(carrier).speed * problem.length
}

/** Whether the equation has a maximum principle. The divergence form has none if a given velocity compresses. */
function keepsRange(
  { problem }: TermContext,
  { source, reaction, conditions }: ScalarProblem,
  kind: ConvectionForm,
): boolean {
  const isClosed = Object.values(conditions).every((it) => it.kind === "value" || it.data.constant?.[0] === 0)
  return (
    isClosed && (!source || source.constant?.[0] === 0) && !reaction && (kind === "advective" || !problem.advection)
  )
}

function makeConfinement(
  context: TermContext,
  scalar: ScalarProblem,
  { inside, onSides, confine }: BoundedAdvection,
): () => void {
  const { clock } = context
  const field = scalarHistory(context, scalar)
  // It lasts only from one substep of a step to the next.
  let ranges: (readonly [number, number])[] = []
  return () => {
    if (!field.published) return
    if (ranges.length === 0) ranges.push(inside(field.past(1)), onSides(field.past(1)))
    ranges.push(onSides(field.next))
    if (!clock.last) return
    confine(field.next, Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high)))
    field.layout.constrain(field.next, clock.end)
    ranges = []
  }
}

/** What makes the advection term of a scalar a bounded one. Its space must have such an advection. */
export function boundedAdvection(
  context: TermContext,
  scalar: ScalarProblem,
  kind: ConvectionForm,
  isExplicit: boolean,
): Pick<Term, "treatment" | "upwind" | "largestStep" | "finish"> & { readonly form: CarriedForm } {
  const { clock, space } = context
  const { explicitForce, explicitRule, stability } = clock.formula
  const bounded = space.scalars![scalar.name].bounded!(kind)
  // Of Euler's step, Adams–Bashforth may take 4/9 and BDF2 5/8. They get 0.4 and 0.53, and Runge–Kutta 0.8.
  const share = isExplicit && !explicitRule ? 0.8 : 0.4 * stability.decay
  const diffusion = explicitForce ? (scalar.diffusivity * space.scales.diffusion) / 2 : 0
  return {
    form: bounded.form,
    treatment: isExplicit ? "explicit" : "extrapolated",
    upwind: true,
    largestStep: ({ courant }) => share / (2 * courant + diffusion),
    finish: keepsRange(context, scalar, kind) ? makeConfinement(context, scalar, bounded) : undefined,
  }
}
