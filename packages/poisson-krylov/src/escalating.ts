// The preconditioner "auto". It decides by counts of iterations and operations, never by a clock, so runs repeat.
// Those counts are declared state, and so is the matrix that each factor was made from, so runs resume too.

import { lazy, type SolverContext } from "@leray/core"
import { analyze, factorBytes, makeCholesky, makeIlu, makeLu, type Inverse } from "@leray/linalg"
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

/** A factor that serves later matrices too. */
interface Kept {
  /** Iterates with the factor of an earlier matrix, unless that is worn out. */
  reuse(attempts: Attempts, budget: number): boolean
  /** Iterates with the factor of the present matrix. */
  renew(attempts: Attempts, budget: number): boolean
}

/** The entries of a factor's record. `made` counts its factorizations. */
const [made, isSound, isWorn, spent, solves] = [0, 1, 2, 3, 4]

/**
 * A factor is worn out when a solve takes more iterations than the mean since it was made, counting the `cost` of
 * making it. While solves grow dearer, renewing at that point gives the least mean.
 */
function keep({ problem, state }: SolverContext, name: string, inverse: Inverse, cost: number): Kept {
  const { values } = problem.sparse!().matrix
  const record = state.values(`${name} factor`, 5)
  const source = state.values(`${name} factor's matrix`, values.length)
  /** Which factorization `inverse` holds. It is not that of the record after a checkpoint has been restored. */
  let held = 0
  let compared = { revision: NaN, made: 0, isEqual: false }

  /** Revisions start anew in a resumed run, so the values decide. */
  function isCurrent(): boolean {
    if (compared.revision === problem.revision && compared.made === record[made]) return compared.isEqual
    let same = 0
    while (same < values.length && values[same] === source[same]) same++
    compared = { revision: problem.revision, made: record[made], isEqual: record[made] > 0 && same === values.length }
    return compared.isEqual
  }

  function factor(): boolean {
    if (held !== record[made]) record[isSound] = Number(inverse.factor(source) === undefined)
    held = record[made]
    return record[isSound] === 1
  }

  function run(attempts: Attempts, budget: number): boolean {
    if (!factor()) return false
    const before = attempts.iterations
    const converged = attempts.run(inverse, budget)
    const iterations = attempts.iterations - before
    record[spent] += iterations
    record[solves]++
    record[isWorn] = Number(!converged || iterations > record[spent] / record[solves])
    return converged
  }

  return {
    reuse(attempts, budget) {
      if (!record[isSound]) return false
      if (isCurrent()) return run(attempts, budget)
      return !record[isWorn] && run(attempts, Math.min(budget, (2 * record[spent]) / record[solves]))
    },
    renew(attempts, budget) {
      if (!isCurrent()) {
        source.set(values)
        record[made]++
        record[spent] = cost
        record[solves] = 0
        held = NaN
      }
      return run(attempts, budget)
    },
  }
}

/** The entries of the strategy's record. `allowed` is the iterations that a solve with ILU may take, once analysed. */
const [allowed, hasComplete, escalated, renewals] = [0, 1, 2, 3]

/** ILU(0), and a complete factorization when a solve with ILU has cost as much as that would. */
export function escalating(
  context: SolverContext,
  { definite, products }: { definite: boolean; products: number },
): Strategy {
  const { arena, problem, state } = context
  const { matrix, width } = problem.sparse!()
  const incomplete = keep(context, "incomplete", makeIlu(arena, matrix, { definite }), incompleteProducts / products)
  const iterationCost = products * productCost * width * matrix.values.length
  const triangles = definite ? 1 : 2
  const analysis = lazy(() => analyze(matrix))
  const record = state.values("escalation", 4)
  const budget = (): number => record[allowed] || firstProducts / products

  const complete = lazy(() => {
    const { operations, entries } = analysis()
    const inverse = (definite ? makeCholesky : makeLu)(arena, analysis(), { singular: problem.singular })
    const cost = (triangles * operations) / (iterationCost + products * substitutionCost * entries)
    return keep(context, "complete", inverse, Math.max(1, cost))
  })

  /** Every attempt but the last leaves at least half of the iterations to those after it. */
  const share = (attempts: Attempts, wanted: number): number => Math.min(wanted, Math.floor(attempts.left / 2))

  function withIncomplete(attempts: Attempts): boolean {
    const limit = attempts.iterations + share(attempts, budget())
    if (incomplete.reuse(attempts, limit - attempts.iterations)) return true
    if (incomplete.renew(attempts, Math.max(0, limit - attempts.iterations))) return true
    if (record[allowed] > 0) return false
    const more = Math.max(0, (triangles * analysis().operations) / iterationCost - budget())
    record[allowed] = budget() + more
    return incomplete.renew(attempts, share(attempts, more))
  }

  return (attempts) => {
    if (record[escalated]) {
      if (complete().reuse(attempts, share(attempts, budget()))) return true
      // The problem may have become easier, so ILU gets another chance before renewals 1, 2, 4, 8, …
      const count = ++record[renewals]
      record[escalated] = Number((count & (count - 1)) !== 0)
    }
    if (!record[escalated] && withIncomplete(attempts)) return true
    // The complete factor takes its memory the first time that it is needed, if the run can spare that and the copy.
    const bytes = factorBytes(analysis(), definite) + 8 * matrix.values.length
    record[hasComplete] ||= Number(state.mayTake("a complete factor", bytes))
    record[escalated] = Number(record[hasComplete] === 1 && complete().renew(attempts, share(attempts, budget())))
    return (
      record[escalated] === 1 || incomplete.renew(attempts, attempts.left) || attempts.run(undefined, attempts.left)
    )
  }
}
