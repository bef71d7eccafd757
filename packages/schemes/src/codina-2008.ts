// Orthogonal subscales for steady flow, on elements of equal order. The projections are weighted by τ.

import type { Rules, SpacePlugin } from "@leray/core"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type CellScales } from "@leray/stabilizers"
import { steadyStabilized } from "./stabilized.ts"

const paper = "Codina 2008, Appl. Numer. Math. 58, 264–283"

/** Method I: w·∇u + ∇p is projected as one field. */
export function ossMethod1<Space extends Rules>(space: SpacePlugin<Space>) {
  const stabilizer = Stabilizer.orthogonalSubscales()
  return steadyStabilized(space, "advective", stabilizer).pipe(Scheme.named("oss-method-1", `${paper}, eqs. 19–20`))
}

/** Method II: w·∇u and ∇p are projected apart. */
export function ossMethod2<Space extends Rules>(space: SpacePlugin<Space>) {
  const stabilizer = Stabilizer.orthogonalSubscales({ termByTerm: true })
  return steadyStabilized(space, "advective", stabilizer).pipe(Scheme.named("oss-method-2", `${paper}, eq. 21`))
}

const viscousTime = ({ size, degree, viscosity }: CellScales): number => (size / degree) ** 2 / (4 * viscosity)

/** Only ∇p is projected, with τ = h²/4ν. Convection is not stabilized, so the error grows with the cell's Reynolds number. */
export function ossPressureOnly<Space extends Rules>(space: SpacePlugin<Space>) {
  const stabilizer = Stabilizer.pressureGradientProjection({ tau: viscousTime })
  return steadyStabilized(space, "advective", stabilizer).pipe(
    Scheme.named("oss-pressure-only", `${paper}, eqs. 51 and 53`),
  )
}

const paperTime = (cell: CellScales): number => 1 / (1 / viscousTime(cell) + (2 * cell.speed * cell.degree) / cell.size)

/**
 * Algebraic subgrid scales, which the paper compares with. On quadratic elements its τ₁ is too large for the viscous
 * term to stay coercive, so the pressure of a viscous flow converges unevenly, and no order is claimed for it.
 */
export function asgs<Space extends Rules>(space: SpacePlugin<Space>) {
  const stabilizer = Stabilizer.asgs({ tau: paperTime })
  return steadyStabilized(space, "advective", stabilizer, {
    pressureSpaceOrder: space.traits.order > 2 ? undefined : 1,
  }).pipe(Scheme.named("asgs", `${paper}, eqs. 14–16`))
}
