export { entryIndex, matrixOn, type SparseMatrix, type SparsePattern } from "./sparse.ts"
export {
  matrixFromRows,
  matrixFromTriplets,
  patternFromElements,
  patternFromRows,
  type ElementList,
  type Shape,
  type Triplets,
} from "./build.ts"
export { sparseOps, type SparseOps } from "./product.ts"
export { joinBlocks, type Block, type Joined } from "./blocks.ts"
export { dropMeans } from "./means.ts"

export type { KrylovMethod, KrylovProblem, KrylovResult, Operator } from "./krylov/method.ts"
export { makeBicgstab } from "./krylov/bicgstab.ts"
export { makeCg } from "./krylov/cg.ts"
export { makeRichardson } from "./krylov/richardson.ts"
export { makeGmres, type GmresOptions } from "./krylov/gmres.ts"

export type { BadPivot, Inverse } from "./inverse.ts"
export { makeIlu, makeJacobi, type IncompleteOptions } from "./incomplete.ts"
export { analyze, type Analysis } from "./direct/analyze.ts"
export { factorBytes, makeCholesky, makeLu, type FactorOptions, type LuOptions } from "./direct/factor.ts"
export { largestRowSum, makeRefinement, type Refine } from "./direct/refine.ts"
export { makeSaddleLu, type SaddleLu } from "./direct/saddle.ts"
export { expectedFill } from "./direct/fill.ts"
