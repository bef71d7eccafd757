// Hand-made linear problems, for the tests of the solver plugins.

import type { Arena, Layout, LinearProblem, SolverPlugin, SparseMatrix, Vector } from "@leray/core"
import { vectorOps } from "@leray/kernels"
import { matrixOn } from "@leray/linalg"
import { combine, plainProduct, randomNumbers, relativeError, vectorOf } from "../../linalg/test/matrices.ts"

export interface Traits {
  readonly width?: number
  readonly symmetric?: boolean
  readonly singular?: boolean
  readonly matrixFree?: boolean
}

/** The problem Σ weights[k] terms[k]. Its vectors have one entry of boundary data before the unknowns. */
export function problemOf(arena: Arena, terms: readonly SparseMatrix[], traits: Traits = {}) {
  const { width = 1, symmetric = true, singular = false, matrixFree = false } = traits
  const count = terms[0].rows * width
  const matrix = matrixOn(arena, terms[0])
  const exact = matrixOn(arena, terms[0])
  const unknowns = {
    count,
    packLoad: (load: Vector, packed: Vector) => packed.set(load.subarray(1)),
    unpackField: (packed: Vector, field: Vector) => field.fill(0).set(packed, 1),
  }
  const structure = {
    matrix,
    width,
    update(weights: readonly number[]) {
      problem.updates++
      combine(matrix, weights, terms)
    },
  }
  const problem = {
    name: "the test equation",
    layout: { size: count + 1, unknowns } as Partial<Layout> as Layout,
    forms: [],
    weights: [] as readonly number[],
    revision: 0,
    symmetric,
    singular,
    sparse: matrixFree ? undefined : () => structure,
    apply: (x: Vector, out: Vector) => out.set(plainProduct(exact, x, width)),

    updates: 0,
    setWeights(...weights: number[]) {
      problem.weights = weights
      problem.revision++
      combine(exact, weights, terms)
    },
    randomLoad: (seed = 1) => vectorOf(arena, count + 1, randomNumbers(seed)),
    newField: () => arena.vector(count + 1).fill(NaN),
    residual: (load: Float64Array, field: Float64Array) =>
      relativeError(plainProduct(exact, field.subarray(1), width), load.subarray(1)),
    build: (plugin: SolverPlugin) =>
      plugin.build({
        arena,
        vectors: vectorOps(arena),
        problem: problem as LinearProblem,
        state: { values: (_, length) => arena.vector(length), mayTake: () => true },
      }),
  }
  problem.setWeights(...terms.map(() => 1))
  return problem
}

/** A copy of a load, without the mean of each component. */
export function withoutMeans(load: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(width)
  for (let at = 1; at < load.length; at++) sums[at % width] += load[at]
  return load.map((value, at) => value - (sums[at % width] * width) / (load.length - 1))
}

/** What a call throws. */
export function thrownBy(call: () => unknown): { _tag: string; message: string; residuals: number[] } {
  try {
    call()
  } catch (error) {
    return error as never
  }
  throw new Error("Nothing was thrown.")
}
