export { bicgstab, cg, gmres, type GmresOptions, type KrylovOptions, type Preconditioner } from "./plugins.ts"
