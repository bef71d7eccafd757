export { multigrid, type MultigridOptions } from "./multigrid.ts"
export { geometricMultigrid, type GeometricMultigridOptions } from "./geometric/plugin.ts"
