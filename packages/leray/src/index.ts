export * from "@leray/core"
export * from "@leray/integrators"
export * from "@leray/operators"
export * from "@leray/pipeline"
export * from "@leray/schemes"
export * from "@leray/space-fem"
export * from "@leray/space-mac"
export * from "@leray/stabilizers"
export * from "@leray/stages"

// This one takes the place of the pipeline's, which knows no default scheme.
export { Simulation } from "./simulation.ts"
export { Poisson, Solver } from "./solvers.ts"
