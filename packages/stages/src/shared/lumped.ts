// Iterations that invert only the lumped mass M_L and the algebraic Poisson operator L = −D M_L⁻¹ G.

import { lazy, type Speeds, type StageContext, type Term, type Vector } from "@leray/core"
import { addContinuity } from "./operators.ts"

/** The rule of the stages that use these. */
export const needsLumping = {
  lumping:
    "This iteration divides by a lumped mass, which the space does not have. Use Fem.q2p1() or Fem.q1p0(), or Stage.solveCoupled().",
} as const

/** What such an iteration is made of. */
export interface Lumped {
  /** field += scale M_L⁻¹ load, on the unknowns. */
  add(load: Vector, scale: number, field: Vector): void
  /** Solves rate M_L δu + G δp = 0 for the change that makes continuity hold, and adds it to both fields. */
  project(rate: number, velocity: Vector, pressure: Vector): void
  /** The largest step for which δt ‖M_L⁻¹ A‖ ≤ ½, where A holds all terms. Such an iteration diverges beyond 1. */
  largestStep(speeds: Speeds): number
}

/** The terms that do not depend on the velocity: viscosity, and whatever else damps. */
export function viscousTerms({ momentum }: StageContext): Term[] {
  return momentum.terms.filter((term) => !term.carry)
}

/** Plans the operators. */
export function makeLumped(context: StageContext): Lumped {
  const { arena, continuity, momentum, space, state, vectors } = context
  const { velocity: layout, pressure: pressureLayout } = space
  const forms = space.toolkit.weakForms!
  const mass = context.system("mass", layout, [forms.mass(layout, "lumped")])
  const poisson = context.system("poisson", pressureLayout, [
    forms.lumpedPoisson(),
    ...continuity.map(({ form }) => form),
  ])
  const solved = state.scratch("solved", layout)
  const push = state.scratch("projected load", layout)
  const change = state.scratch("potential", pressureLayout)

  function add(load: Vector, scale: number, field: Vector): void {
    mass.solveHomogeneous([1], load, solved())
    vectors.add(field, scale, solved())
  }

  /** The largest eigenvalue of M_L⁻¹ K, by power iteration from an irregular field. */
  const decayRate = lazy(() => {
    const start = arena.vector(layout.unknowns.count)
    for (let i = 0; i < start.length; i++) start[i] = ((i * i * Math.SQRT2) % 1) - 0.5
    const mode = arena.vector(layout.size)
    layout.unknowns.unpackField(start, mode)
    let rate = 1
    for (let pass = 0; pass < 40 && rate > 0; pass++) {
      const size = Math.sqrt(vectors.dot(mode, mode))
      push().fill(0)
      for (const term of viscousTerms(context)) term.form.add(mode, term.weight / size, push())
      mass.solveHomogeneous([1], push(), mode)
      rate = Math.sqrt(vectors.dot(mode, mode))
    }
    return rate
  })
  const convection = momentum.terms.some((term) => term.carry) ? space.scales.convection : 0

  return {
    add,
    project(rate, velocity, pressure) {
      space.divergence.set(velocity, -rate, change())
      addContinuity(context, pressure, -rate, change())
      poisson.solveHomogeneous([1, ...continuity.map((term) => rate * term.weight)], change(), change())
      space.gradient.set(change(), 1, push())
      add(push(), -1 / rate, velocity)
      vectors.add(pressure, 1, change())
    },
    largestStep: ({ courant }) => 0.5 / (decayRate() + convection * courant),
  }
}
