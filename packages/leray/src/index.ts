// What users write. The helpers of plugin authors are in "leray/core", and the suite is in "leray/conformance".

// Flows and runs. Some names gather what several packages offer.
export { Boundary, Scalar } from "@leray/core"
export { Domain } from "./domain.ts"
export { Flow } from "./flow.ts"
export { parseGmsh } from "@leray/io"
export { Monitor, plan } from "@leray/pipeline"
export { Simulation } from "./simulation.ts"
export { Convergence } from "@leray/convergence"
export { drawDiagram } from "@leray/report"

// Schemes and their parts.
export { Scheme } from "@leray/pipeline"
export { catalogue, findScheme, findSpace, Schemes } from "@leray/schemes"
export { Mac } from "@leray/space-mac"
export { Fem } from "@leray/space-fem"
export { Wavelet } from "./wavelet.ts"
export { Time } from "@leray/integrators"
export { Assembly, Convection, Transport, Viscosity } from "@leray/operators"
export { Poisson, Solver } from "./solvers.ts"
export { makeVaguelettes } from "@leray/poisson-wavelet"
export { Stabilizer } from "@leray/stabilizers"
export { Ports, Stage } from "@leray/stages"
export { TwoFluid } from "@leray/two-fluid"
export { Input, Plugin } from "@leray/core"

// Errors.
export { CompositionError, InputError, MemoryError, SolverError } from "@leray/core"
export { RunError } from "@leray/pipeline"

// Types.
export type * from "@leray/convergence"
export type * from "@leray/core"
export type * from "@leray/integrators"
export type * from "@leray/operators"
export type * from "@leray/pipeline"
export type * from "@leray/schemes"
export type * from "@leray/space-fem"
export type * from "@leray/stabilizers"
export type * from "@leray/stages"
export type * from "@leray/two-fluid"
export type { GmshOptions } from "@leray/io"
export type { FormulaText, ManufacturedOptions } from "@leray/manufactured"
export type { Vaguelettes, VaguelettesOptions } from "@leray/poisson-wavelet"
export type { PeriodicOptions, VagueletteOptions, WaveletFamily, Widths } from "@leray/poisson-wavelet"
export type { CompressOptions, Compression, DecomposeOptions, Decomposition } from "@leray/space-wavelet"
export type { DivergenceFreeOptions, VelocitySource } from "@leray/space-wavelet"
