import { fromTerms } from "./from-terms.ts"
import { gradDiv } from "./grad-div.ts"
import { localProjection } from "./local-projection.ts"
import { pressureLaplacian } from "./pressure-laplacian.ts"
import { shockCapturing, subgridViscosity } from "./subgrid.ts"
import { asgs, orthogonalSubscales, pressureGradientProjection } from "./subscales.ts"
import { supg } from "./supg.ts"

export type { TermStabilizer } from "./from-terms.ts"
export type { GradDivOptions } from "./grad-div.ts"
export type { LocalProjectionOptions } from "./local-projection.ts"
export type { PressureLaplacianOptions } from "./pressure-laplacian.ts"
export type { OrthogonalSubscaleOptions, PressureProjectionOptions, SubscaleWeights } from "./subscales.ts"
export type { SubscaleModel } from "./term.ts"
export type { SubgridOptions } from "./subgrid.ts"
export type { CellScales, GlobalProjection, StabilizedOperator, StabilizerTerm, StabilizerWeight } from "./term.ts"

/** Terms that steady a discretization, and vanish for the exact solution or as the grid is refined. */
export const Stabilizer = {
  gradDiv,
  pressureLaplacian,
  pressureGradientProjection,
  orthogonalSubscales,
  asgs,
  supg,
  localProjection,
  subgridViscosity,
  shockCapturing,
  fromTerms,
}
