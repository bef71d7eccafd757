export type { SparseMatrix } from "./sparse.ts"
