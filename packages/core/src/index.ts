export type { Arena, Indices, Ranks, Vector, VectorOps } from "@leray/kernels"
export type { SparseMatrix } from "@leray/linalg"
export type { Mesh, Probe } from "@leray/mesh"

export * from "./errors.ts"
export * from "./together.ts"
export { oneRank } from "@leray/kernels"
/** Checks what users give, with messages that name the value, the rule and the nearest right name. */
export * as Input from "./input.ts"

export * from "./flow/boundary.ts"
export type { BulkVelocity } from "./flow/bulk-velocity.ts"
export * from "./flow/data.ts"
export * from "./flow/domain.ts"
export * from "./flow/flow.ts"
export type { Fluid, FluidOptions, Fluids, FluidsOptions } from "./flow/fluids.ts"
export type { MeshDomain } from "./flow/mesh-domain.ts"
export type { Obstacles, Solid } from "./flow/obstacles.ts"
export * from "./flow/patches.ts"
export * from "./flow/probes.ts"
export * from "./flow/problem.ts"
export * from "./flow/shape.ts"
export * from "./flow/side-point.ts"
export * from "./flow/stretch.ts"
export { Scalar, type Reaction, type ScalarBoundary, type ScalarOptions } from "./flow/scalar.ts"
export type { ReactionSampler, ScalarProblem } from "./flow/scalar-problem.ts"

export type * from "./space/adaptive.ts"
export * from "./space/canonical.ts"
export type * from "./space/geometry.ts"
export type * from "./space/immersed.ts"
export type * from "./space/layout.ts"
export type * from "./space/nodal-forms.ts"
export type * from "./space/patch-forms.ts"
export type * from "./space/point-forms.ts"
export type * from "./space/projector.ts"
export type * from "./space/pressure-equation.ts"
export type * from "./space/scalar-layout.ts"
export * from "./space/scalars-only.ts"
export type * from "./space/quadrature-values.ts"
export type * from "./space/space.ts"
export type * from "./space/staggered.ts"
export type * from "./space/structure.ts"
export type * from "./space/subspace.ts"
export type * from "./space/toolkit.ts"
export type * from "./space/weak-forms.ts"

export * from "./run/balance.ts"
export type * from "./run/coupled.ts"
export type * from "./run/diagram.ts"
export type * from "./run/results.ts"
export type * from "./run/scalar.ts"
export type * from "./run/solver.ts"
export * from "./run/state.ts"
export type * from "./run/time.ts"
export * from "./run/boundary-rate.ts"
export * from "./run/holding.ts"
export * from "./run/inner-fluid.ts"
export * from "./run/lagrange.ts"
export * from "./run/rest.ts"
export * from "./run/scalar-forces.ts"
export * from "./run/system.ts"

export type * from "./plugin/context.ts"
export * from "./plugin/contract.ts"
export * from "./plugin/first-that-fits.ts"
export * from "./plugin/sentences.ts"
export * from "./plugin/sizes.ts"
export { Plugin, type None } from "./plugin/make.ts"
export type {
  AssemblyBody,
  AssemblyPlugin,
  CoupledBody,
  Description,
  OperatorPlugin,
  Part,
  Phase,
  SolverBody,
  SolverPlugin,
  SpaceBody,
  SpacePlugin,
  StabilizerPlugin,
  StageBody,
  StagePlugin,
  TermBody,
  TimeBody,
  TimePlugin,
} from "./plugin/plugin.ts"
export type * from "./plugin/rules.ts"
