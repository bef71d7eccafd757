import type { Vector } from "@leray/kernels"
import type { MemoryContext } from "../plugin/context.ts"
import { solverFor } from "../plugin/first-that-fits.ts"
import type { SolverPlugin } from "../plugin/plugin.ts"
import type { Form, Layout } from "../space/layout.ts"
import type { Structures } from "../space/structure.ts"
import type { LinearProblem, LinearSolver, LinearSystem } from "./solver.ts"
import type { SolverState } from "./state.ts"

/** What a linear system is made of. */
export interface SystemParts {
  /** What is solved for, for messages. */
  readonly name: string
  readonly dimension?: number | undefined
  readonly layout: Layout
  readonly forms: readonly Form[]
  readonly structures: Structures
  readonly solver: SolverPlugin
  /** Where the solver keeps its state. By default that is memory which no checkpoint holds. */
  readonly state?: SolverState | undefined
}

/** Makes a value when it is first asked for. */
export function lazy<T>(make: () => T): () => T {
  let value: T | undefined
  return () => (value ??= make())
}

const unbounded = (): number => Infinity

/**
 * Finds the solver for a sum of forms, which is set up when it is first used. Throws a `CompositionError` if it cannot
 * solve that kind of equation.
 */
export function makeSystem(
  memory: MemoryContext,
  parts: SystemParts,
): LinearSystem & { readonly solver: LinearSolver; readonly taken: SolverPlugin } {
  const { arena, vectors } = memory
  const { name, layout, forms, structures } = parts
  // Many systems never need these.
  const residual = lazy(() => arena.vector(layout.size))
  const trial = lazy(() => arena.vector(layout.size))
  const product = lazy(() => arena.vector(layout.size))
  const packed = lazy(() => arena.vector(layout.unknowns.count))

  const weights = forms.map(() => NaN)
  const revisions = forms.map(() => NaN)

  function addProduct(field: Vector, scale: number, load: Vector): void {
    for (let k = 0; k < forms.length; k++) {
      if (weights[k] !== 0) forms[k].add(field, scale * weights[k], load)
    }
  }

  const problem = {
    name,
    dimension: parts.dimension,
    layout,
    forms,
    weights,
    revision: 0,
    symmetric: forms.every((form) => form.symmetric),
    singular: layout.floating && forms.every((form) => form.ignoresConstants),
    sparse: structures.sparse && lazy(structures.sparse),
    separable: structures.separable && lazy(structures.separable),
    staggered: structures.staggered && lazy(structures.staggered),
    tensor: structures.tensor && lazy(structures.tensor),
    apply(x: Vector, out: Vector): void {
      layout.unknowns.unpackField(x, trial())
      product().fill(0)
      addProduct(trial(), 1, product())
      layout.unknowns.packLoad(product(), out)
    },
  } satisfies LinearProblem

  const taken = solverFor(parts.solver, problem)
  const { state = { values: (_name, length) => arena.vector(length), mayTake: () => true } } = parts
  const solver = lazy(() => taken.build({ arena, vectors, problem, state }))

  function setWeights(wanted: readonly number[]): void {
    if (forms.every((form, k) => wanted[k] === weights[k] && form.revision === revisions[k])) return
    for (let k = 0; k < forms.length; k++) {
      weights[k] = wanted[k]
      revisions[k] = forms[k].revision
    }
    problem.revision++
  }

  function packedNorm(load: Vector): number {
    layout.unknowns.packLoad(load, packed())
    return Math.sqrt(vectors.dot(packed(), packed()))
  }

  return {
    taken,
    get solver() {
      return solver()
    },
    // x = x₀ + A⁻¹(b − A x₀): the guess x₀ brings the boundary data, so the correction has none.
    solve(wanted, load, field) {
      setWeights(wanted)
      const correction = residual()
      correction.set(load)
      addProduct(field, -1, correction)
      solver().solve(correction, correction, () => packedNorm(load))
      layout.constrainToZero(correction)
      vectors.add(field, 1, correction)
    },
    solveHomogeneous(wanted, load, field, roughly) {
      setWeights(wanted)
      solver().solve(load, field, roughly ? unbounded : undefined)
      layout.constrainToZero(field)
    },
  }
}
