export { cholesky, lu } from "./plugins.ts"
