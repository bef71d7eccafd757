import { Input } from "@leray/core"
import { gravity, surfaceTension } from "./forces.ts"
import { advectInterface } from "./interface/advect.ts"
import { findCurvature } from "./interface/curvature.ts"
import { placeInterface } from "./interface/place.ts"
import { solvePressure, splitPressure } from "./pressure.ts"
import { startFluids } from "./start.ts"
import { upwinding } from "./upwinding.ts"
import { viscosity } from "./viscosity.ts"

export type { AdvectInterfaceOptions } from "./interface/advect.ts"
export type { FindCurvatureOptions } from "./interface/curvature.ts"
export type { SplitPressureOptions } from "./pressure.ts"
export type { VariableViscosityOptions } from "./viscosity.ts"

/** The operators, the stabilizer and the stages of schemes for two fluids. */
export const TwoFluid = Input.strict("TwoFluid", {
  viscosity,
  surfaceTension,
  gravity,
  upwinding,
  placeInterface,
  startFluids,
  advectInterface,
  findCurvature,
  splitPressure,
  solvePressure,
})
