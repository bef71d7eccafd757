import { Input } from "@leray/core"
import { adaptBasis, collocateScalars } from "./adaptive.ts"
import { predictWithAuxiliary } from "./auxiliary.ts"
import { recoverConsistentPressure, solveConsistentPressure } from "./consistent-pressure.ts"
import { correctVelocity } from "./correct.ts"
import { solveCoupled } from "./coupled.ts"
import { gaugeWallValues, updateGauge, updateGaugeUzawa } from "./gauge.ts"
import { predictWithGradient, updateGradient } from "./gradient.ts"
import { solvePressureIncrement } from "./increment.ts"
import { solveInviscidPressure } from "./inviscid-pressure.ts"
import { linearize } from "./linearize.ts"
import { iterateViscositySplit } from "./lumped-splitting.ts"
import { solveMomentum } from "./momentum.ts"
import { correctResidual, predictFromAcceleration } from "./multicorrector.ts"
import { correctCombined, correctNormalVelocity } from "./other-corrections.ts"
import { postProcessPressure } from "./post-process.ts"
import { predictVelocity } from "./predict.ts"
import { iteratePressure, iterateVelocity } from "./predictor-corrector.ts"
import { recoverPressureFromPredictor } from "./predictor-pressure.ts"
import { solvePressureFirst } from "./pressure-first.ts"
import { project } from "./project.ts"
import { deferCorrection, predictWithPressureHistory } from "./pressure-history.ts"
import { projectByHybridization, projectByMultiplier, projectByStreamFunction } from "./projections.ts"
import { relaxInitialFields } from "./relax.ts"
import { repeat } from "./repeat.ts"
import { advanceScalars, coarsenInitialScalars } from "./scalars.ts"
import { solveStabilizedIncrement } from "./stabilized-increment.ts"
import { projectInitialVelocity, recoverPressure } from "./start.ts"
import { storeProjections } from "./store.ts"
import { updatePressure } from "./update.ts"
import { predictExplicitly } from "./velocity-correction.ts"
import { correctWithViscosity } from "./viscous-correction.ts"
import { anticipateWallSlip } from "./wall-slip.ts"

export type { AdaptOptions } from "./adaptive.ts"
export type { AuxiliaryOptions } from "./auxiliary.ts"
export type { ConsistentPressureOptions, ConsistentStepOptions } from "./consistent-pressure.ts"
export type { CoupledOptions } from "./coupled.ts"
export type { IncrementOptions } from "./increment.ts"
export type { LumpedSplittingOptions } from "./lumped-splitting.ts"
export type { MomentumOptions } from "./momentum.ts"
export type { ResidualOptions } from "./multicorrector.ts"
export { Ports, type Increment, type Prediction, type StoredGradient } from "./ports.ts"
export type { PostProcessOptions } from "./post-process.ts"
export type { PredictOptions, PredictorPressure } from "./predict.ts"
export type { IteratePressureOptions } from "./predictor-corrector.ts"
export type { PoissonOperator } from "./shared/poisson-operator.ts"
export type { ProjectOptions } from "./project.ts"
export type { RepeatOptions } from "./repeat.ts"
export { solenoidal } from "./shared/identity.ts"
export type { StabilizedIncrementOptions } from "./stabilized-increment.ts"
export type { UpdateOptions } from "./update.ts"
export type { ExplicitPredictorOptions, Extrapolation } from "./velocity-correction.ts"
export type { ViscousCorrectionOptions } from "./viscous-correction.ts"

/** The lines from which algorithms are written. No stage asks which space it is on. */
export const Stage = Input.strict("Stage", {
  predictVelocity,
  solvePressureIncrement,
  correctVelocity,
  project,
  projectByStreamFunction,
  projectByMultiplier,
  projectByHybridization,
  updatePressure,
  storeProjections,
  predictExplicitly,
  solveMomentum,
  predictWithGradient,
  updateGradient,
  solveCoupled,
  linearize,
  iterateVelocity,
  iteratePressure,
  solvePressureFirst,
  solveInviscidPressure,
  solveStabilizedIncrement,
  correctNormalVelocity,
  correctCombined,
  predictWithPressureHistory,
  deferCorrection,
  predictWithAuxiliary,
  solveConsistentPressure,
  repeat,
  anticipateWallSlip,
  gaugeWallValues,
  updateGauge,
  updateGaugeUzawa,
  correctWithViscosity,
  iterateViscositySplit,
  predictFromAcceleration,
  correctResidual,
  projectInitialVelocity,
  recoverPressure,
  relaxInitialFields,
  recoverConsistentPressure,
  recoverPressureFromPredictor,
  postProcessPressure,
  advanceScalars,
  coarsenInitialScalars,
  adaptBasis,
  collocateScalars,
})
