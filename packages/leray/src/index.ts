export * from "@leray/convergence"
export * from "@leray/core"
export * from "@leray/integrators"
export * from "@leray/operators"
export * from "@leray/pipeline"
export * from "@leray/schemes"
export * from "@leray/space-fem"
export * from "@leray/space-mac"
export * from "@leray/stabilizers"
export * from "@leray/stages"

export { parseGmsh, type GmshOptions } from "@leray/io"
export type { FormulaText, ManufacturedOptions } from "@leray/manufactured"

// These gather what several packages offer under one name.
export { Domain } from "./domain.ts"
export { Flow } from "./flow.ts"
export { Simulation } from "./simulation.ts"
export { Poisson, Solver } from "./solvers.ts"
