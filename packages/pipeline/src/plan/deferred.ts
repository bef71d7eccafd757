// Systems (A + B) x = b whose forms B are deferred. The scheme's solver inverts A, and GMRES solves
//
//     (I + A⁻¹B) δ = A⁻¹(b − B x) − x
//
// for the correction δ of a guess x. It accelerates the iteration that keeps B x on the right side. Once that has cost
// as much as factoring the extended matrix would, those factors take over, for as long as they are the cheaper way.

import { lazy, SolverError } from "@leray/core"
import type { CoupledSystem, Form, Layout, LinearSystem, MemoryContext, SolverState, Vector } from "@leray/core"
import { makeGmres } from "@leray/linalg"
import { extend, type Surroundings } from "./extended.ts"
import { keepFactors, tolerance, unitOfSecond, type Refine, type Refined, type Respond } from "./kept-factors.ts"

/** Solves for one field, or for two together. The fields bring boundary data and a first guess. */
type Solve = (weights: readonly number[], loads: readonly Vector[], fields: readonly Vector[]) => void

/** What one round of GMRES gains. It asks no more than an iterative solver of A can give. */
const gain = 1e-7
/** Each round starts from the true residual, and stops if that is within this factor of the tolerance. */
const slack = 4
const leastGain = 1e-3
const mostRounds = 5
const mostIterations = 3000
/** A weight far above the scales of the flow needs a long basis. Its vectors are taken only as they are needed. */
const restart = 400

/** The most unknowns of an extended matrix, by dimension. Its factors then take about 500 MB. */
const mostUnknowns = [0, 250_000, 250_000, 25_000]
/** Ordering and factoring it for the first time costs about as much as this many later factorizations. */
const setUpCost = 3

/** The forms that a solver takes. */
export const undeferred = (forms: readonly Form[]): Form[] => forms.filter((form) => !form.deferred)

/** A system, and the solver of its A. */
interface Parts extends Omit<Refined, "factorCost"> {
  readonly name: string
  readonly solve: Solve
  /** Has zero boundary data, need not be exact, and comes after a `solve` with the same weights. */
  readonly respond: Solve
}

/** Gives the iterations that it has taken, or Infinity if it has failed within a finite `budget`. */
type Iterate = (budget: number, ...task: Parameters<Solve>) => number

function byGmres(memory: MemoryContext, state: SolverState, { name, layouts, forms, ...inner }: Parts): Iterate {
  const { arena, vectors } = memory
  const size = layouts.reduce((sum, layout) => sum + layout.size, 0)
  const [start, correction, trial, load] = [0, 1, 2, 3].map(() => arena.vector(size))
  const gmres = makeGmres(arena, size, { restart, mayTake: (bytes) => state.mayTake("a longer basis", bytes) })
  const split = (x: Vector): Vector[] => [x.subarray(0, layouts[0].size), x.subarray(layouts[0].size)]
  const [starts, corrections, trials, loads] = [start, correction, trial, load].map(split)
  const norm = (x: Vector): number => Math.sqrt(vectors.dot(x, x))

  return (budget, weights, given, fields) => {
    const kept = weights.filter((_, k) => !forms[k].deferred)

    function addDeferred(from: readonly Vector[], scale: number): void {
      forms.forEach(({ deferred, row, column }, k) => {
        if (deferred) forms[k].add(from[layouts.indexOf(column)], scale * weights[k], loads[layouts.indexOf(row)])
      })
    }

    const respond: Respond = (from, to) => inner.respond(kept, from, to)
    const units = [1, 1]
    let spent = 0

    function apply(x: Vector, out: Vector): void {
      split(x).forEach((part, k) => vectors.scale(trials[k], units[k], part))
      load.fill(0)
      addDeferred(trials, 1)
      respond(loads, trials)
      split(out).forEach((part, k) => vectors.scale(part, 1 / units[k], trials[k]))
      vectors.add(out, 1, x)
    }

    for (let round = 0; round < mostRounds; round++) {
      layouts.forEach((_, k) => loads[k].set(given[k]))
      layouts.forEach((_, k) => starts[k].set(fields[k]))
      addDeferred(fields, -1)
      inner.solve(kept, loads, starts)
      spent += 2
      if (vectors.maxAbs(start) === 0 && fields.every((field) => vectors.maxAbs(field) === 0)) break
      if (round === 0) units[1] = unitOfSecond(memory, respond, loads.slice(0, layouts.length), trials)
      const reference = (tolerance / gain) * Math.hypot(norm(starts[0]), norm(starts[1]) / units[1])
      layouts.forEach((_, k) => vectors.blend(starts[k], 1 / units[k], starts[k], -1 / units[k], fields[k]))
      if (norm(start) <= slack * gain * reference) break
      correction.fill(0)
      const task = { apply, load: start, solution: correction, tolerance: gain, reference }
      const most = Math.min(budget, mostIterations)
      const { converged, iterations, residuals } = gmres.solve({ ...task, mostIterations: most })
      spent += iterations
      // The errors of `respond` may stall a round short of its goal. The next one goes on from there.
      if (!converged && (iterations >= most || !(residuals.at(-1)! < leastGain) || round === mostRounds - 1)) {
        if (budget < Infinity) return Infinity
        const message =
          `The implicit projection in ${name} has not converged in ${iterations} iterations. ` +
          'Give the stabilizer timing: "iterated", or use Stabilizer.localProjection().'
        throw new SolverError({ message, residuals })
      }
      layouts.forEach((_, k) => vectors.add(fields[k], units[k], corrections[k]))
    }
    return spent
  }
}

/** The entries of the account. `usual` is the cost of the last solve by GMRES, and `credit` what the factors may lose. */
const [isExtended, credit, usual, setbacks] = [0, 1, 2, 3]

/** Chooses between the two ways by what they have cost, in iterations of GMRES. */
function around(surroundings: Surroundings, parts: Parts): Solve {
  const { dimension } = surroundings
  const { layouts, forms } = parts
  const state = surroundings.state.ofSolver(`projections in ${parts.name}`)
  const iterate = byGmres(surroundings, state, parts)
  const extension = extend(surroundings, layouts, forms)
  if (!extension || extension.unknowns > mostUnknowns[dimension]) {
    return (...task) => void iterate(Infinity, ...task)
  }

  // A factorization, in passes, grows like the separators of the mesh. Both ratios are fits to measured times.
  const factorCost = 4 + extension.unknowns ** (1 - 1 / dimension) / 8
  const growth = extension.unknowns / layouts.reduce((sum, layout) => sum + layout.unknowns.count, 0)
  const passCost = 1 + growth
  const refine = lazy((): Refine => {
    const factors = extension.make(state)
    if (!factors) return () => ({ converged: false, cost: 0 })
    return keepFactors(surroundings, { ...parts, factorCost }, factors, state)
  })
  const account = state.values("account", 4)
  const price = (): number => factorCost * passCost * 4 ** account[setbacks]

  function withFactors(...task: Parameters<Solve>): boolean {
    const { converged, cost } = refine()(...task)
    account[credit] = Math.min(account[credit] + account[usual] - cost * passCost, setUpCost * price())
    if (converged && account[credit] >= 0) return true
    account[isExtended] = account[credit] = 0
    account[setbacks]++
    return converged
  }

  return (...task) => {
    if (account[isExtended] && withFactors(...task)) return
    const iterations = iterate(setUpCost * price(), ...task)
    account[usual] = Math.min(iterations, setUpCost * price()) + (factorCost * passCost) / growth ** 3
    // One solve is no sign that many will follow.
    const isRepaid = account[credit] > 0 && account[credit] + account[usual] >= price()
    account[isExtended] = Number(isRepaid || iterations === Infinity)
    account[credit] += account[usual] + account[isExtended] * price()
    if (iterations === Infinity && !withFactors(...task)) iterate(Infinity, ...task)
  }
}

/** The system of all the forms, from that of the `undeferred` ones. */
export function withDeferred(
  memory: Surroundings,
  name: string,
  forms: readonly Form[],
  system: LinearSystem,
): LinearSystem {
  const layout = forms[0].row
  const solve = around(memory, {
    name,
    layouts: [layout],
    forms,
    filter: () => {},
    solve: (weights, [load], [field]) => system.solve(weights, load, field),
    respond: (weights, [load], [field]) => system.solveHomogeneous(weights, load, field),
  })
  const kept = memory.arena.vector(layout.size)
  return {
    solve: (weights, load, field) => solve(weights, [load], [field]),
    solveHomogeneous(weights, load, field) {
      kept.set(load)
      solve(weights, [kept], [field.fill(0)])
    },
  }
}

/** The same for a coupled system, whose layouts are the velocity's and the pressure's. */
export function coupledWithDeferred(
  memory: Surroundings,
  { name, forms, layouts }: { name: string; forms: readonly Form[]; layouts: Layout[] },
  system: CoupledSystem & { filter(pressure: Vector): void },
): CoupledSystem {
  const pair = ([velocity, pressure]: readonly Vector[]) => ({ velocity, pressure })
  const inner: Solve = (weights, loads, fields) => system.solve(weights, pair(loads), pair(fields))
  const respond: Solve = (weights, loads, fields) => {
    for (const field of fields) field.fill(0)
    if (system.approximate) system.approximate(pair(loads), pair(fields))
    else inner(weights, loads, fields)
  }
  const solve = around(memory, { name, layouts, forms, solve: inner, respond, filter: ([, it]) => system.filter(it) })
  return {
    solve: (weights, loads, fields) =>
      solve(weights, [loads.velocity, loads.pressure], [fields.velocity, fields.pressure]),
  }
}
