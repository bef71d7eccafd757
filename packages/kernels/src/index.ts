export { makeArena, OutOfMemoryError, type Arena, type Indices, type KernelModule, type Vector } from "./arena.ts"
export { vectorOps, type VectorOps } from "./vectors.ts"
export { realTransform, type LineTransform, type RealTransform, type TransformKind } from "./fourier/real-transform.ts"
export { tridiagonalSolve, type LineEnd, type TridiagonalLines, type TridiagonalSolve } from "./tridiagonal.ts"
