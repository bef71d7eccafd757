export { blockGmres, uzawa, type BlockGmresOptions, type UzawaOptions } from "./coupled/plugins.ts"
export {
  bicgstab,
  cg,
  gmres,
  iterationLimits,
  type GmresOptions,
  type KrylovOptions,
  type Preconditioner,
} from "./plugins.ts"
export { preconditionedCg } from "./solver.ts"
