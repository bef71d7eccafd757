// The preconditioner "auto". It decides by counts of iterations and operations, never by a clock, so runs repeat.

import type { SolverContext } from "@leray/core"
import { analyze, makeCholesky, makeIlu, makeLu, type Analysis, type Inverse } from "@leray/linalg"
import type { Attempts, Strategy } from "./attempts.ts"

// Measured costs, in floating-point operations of the complete factorization, which runs far nearer the peak.
/** Of one entry and column of the matrix, in a product with its ILU sweeps and vector operations. */
const productCost = 13
/** Of one entry of a complete factor, in a solve. */
const substitutionCost = 20

/** An ILU factorization costs about this many preconditioned products. */
const incompleteProducts = 2
/** The products that ILU gets before a complete factorization is considered. */
const firstProducts = 60
/** A complete factor is not made if the arena would pass this size. */
const mostBytes = 3.5 * 2 ** 30

/** A factor that serves later matrices too. */
interface Kept {
  /** Iterates with the factor of an earlier matrix, unless that is worn out. */
  reuse(attempts: Attempts, budget: number): boolean
  /** Iterates with the factor of the present matrix. */
  renew(attempts: Attempts, budget: number): boolean
}

/**
 * A factor is worn out when a solve takes more iterations than the mean since it was made, counting the `cost` of
 * making it. While solves grow dearer, renewing at that point gives the least mean.
 */
function keep({ problem }: SolverContext, inverse: Inverse, cost: number): Kept {
  const { matrix } = problem.sparse!()
  let factoredAt = NaN
  let isSound = false
  let isWorn = true
  let spent = 0
  let solves = 0

  function run(attempts: Attempts, budget: number): boolean {
    const before = attempts.iterations
    const converged = attempts.run(inverse, budget)
    const iterations = attempts.iterations - before
    spent += iterations
    solves++
    isWorn = !converged || iterations > spent / solves
    return converged
  }

  return {
    reuse(attempts, budget) {
      if (!isSound) return false
      if (factoredAt === problem.revision) return run(attempts, budget)
      return !isWorn && run(attempts, Math.min(budget, (2 * spent) / solves))
    },
    renew(attempts, budget) {
      if (factoredAt !== problem.revision) {
        factoredAt = problem.revision
        isSound = inverse.factor(matrix.values) === undefined
        spent = cost
        solves = 0
      }
      return isSound && run(attempts, budget)
    },
  }
}

/** ILU(0), and a complete factorization when a solve with ILU has cost as much as that would. */
export function escalating(
  context: SolverContext,
  { definite, products }: { definite: boolean; products: number },
): Strategy {
  const { arena, problem } = context
  const { matrix, width } = problem.sparse!()
  const incomplete = keep(context, makeIlu(arena, matrix, { definite }), incompleteProducts / products)
  const iterationCost = products * productCost * width * matrix.values.length
  const triangles = definite ? 1 : 2
  let analysis: Analysis | undefined
  let complete: Kept | undefined
  /** The iterations that a solve with ILU may take. */
  let budget = firstProducts / products
  let escalated = false
  let renewals = 0

  /** The complete factor, if it fits. Its memory is taken the first time that it is needed. */
  function completeFactor({ operations, entries }: Analysis): Kept | undefined {
    if (complete !== undefined || arena.bytes + 8 * triangles * entries > mostBytes) return complete
    const inverse = (definite ? makeCholesky : makeLu)(arena, analysis!, { singular: problem.singular })
    const cost = (triangles * operations) / (iterationCost + products * substitutionCost * entries)
    complete = keep(context, inverse, Math.max(1, cost))
    return complete
  }

  /** Every attempt but the last leaves at least half of the iterations to those after it. */
  const share = (attempts: Attempts, wanted: number): number => Math.min(wanted, Math.floor(attempts.left / 2))

  function withIncomplete(attempts: Attempts): boolean {
    const limit = attempts.iterations + share(attempts, budget)
    if (incomplete.reuse(attempts, limit - attempts.iterations)) return true
    if (incomplete.renew(attempts, Math.max(0, limit - attempts.iterations))) return true
    if (analysis !== undefined) return false
    analysis = analyze(matrix)
    const more = Math.max(0, (triangles * analysis.operations) / iterationCost - budget)
    budget += more
    return incomplete.renew(attempts, share(attempts, more))
  }

  return (attempts) => {
    if (escalated) {
      if (complete!.reuse(attempts, share(attempts, budget))) return true
      // The problem may have become easier, so ILU gets another chance before renewals 1, 2, 4, 8, …
      renewals++
      escalated = (renewals & (renewals - 1)) !== 0
    }
    if (!escalated && withIncomplete(attempts)) return true
    escalated = completeFactor(analysis!)?.renew(attempts, share(attempts, budget)) ?? false
    return escalated || incomplete.renew(attempts, attempts.left) || attempts.run(undefined, attempts.left)
  }
}
