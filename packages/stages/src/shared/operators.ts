// Compound operators that several stages use.

import type { Form, Layout, StageContext, Vector } from "@leray/core"

/** The package of these stages. */
export const packageName = "@leray/stages"

/** field += scale M⁻¹ A x on the unknowns, where A is a form and M the mass of its row. Constrain the field after. */
export function makeAddProjected(context: StageContext, form: Form): (x: Vector, scale: number, field: Vector) => void {
  const layout = form.row
  if (layout.mass.identity) return (x, scale, field) => form.add(x, scale, field)
  const addSolved = makeAddSolved(context, layout)
  const load = context.state.scratch("projected load", layout)
  return (x, scale, field) => {
    form.set(x, 1, load())
    addSolved(load(), scale, field)
  }
}

/** field += scale M⁻¹ load on the unknowns. Constrain the field after. */
export function makeAddSolved(
  context: StageContext,
  layout: Layout,
): (load: Vector, scale: number, field: Vector) => void {
  const { continuity, space, vectors } = context
  // Boundary data may leave a divergence that only a spurious pressure sees. It must not build up in the pressure.
  const spurious =
    layout === space.pressure && continuity.length === 0 ? space.toolkit.diffusion(layout).nullSpace : undefined
  const mass = context.system("mass", layout, [layout.mass])
  const solved = context.state.scratch("solved", layout)
  return (load, scale, field) => {
    mass.solveHomogeneous([1], load, solved())
    spurious?.filter(solved())
    vectors.add(field, scale, solved())
  }
}

/** The ν of a rotational pressure update, p ← p − ν∇·ũ. */
export function rotationalViscosity({ momentum, space }: StageContext): number {
  return momentum.implicitDiffusivity() / (space.divergenceBound ?? 1)
}

/** load += scale C p, for the stabilizers' terms of the continuity equation. */
export function addContinuity({ continuity }: StageContext, pressure: Vector, scale: number, load: Vector): void {
  for (const term of continuity) term.form.add(pressure, scale * term.weight, load)
}

/** Lets the terms of the continuity equation that depend on the velocity see this one. */
export function carryContinuity({ continuity, clock }: StageContext, velocity: Vector): void {
  for (const term of continuity) term.carry?.(velocity, clock.time)
}
