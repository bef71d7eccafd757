export { analyze, restingChannel, type Analysis, type AnalysisOptions } from "./analyze.ts"
export type { LayerProfile, SplittingLayer } from "./layer.ts"
export type { Mode, StableStep } from "./modes.ts"
export type { EnergySpectrum } from "./spectrum.ts"
