export { multigrid, type MultigridOptions } from "./multigrid.ts"
