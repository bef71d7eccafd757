export { makeArena, OutOfMemoryError, type Arena, type Indices, type KernelModule, type Vector } from "./arena.ts"
export { vectorOps, type VectorOps } from "./vectors.ts"
