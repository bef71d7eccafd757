// Systems (A + B) x = b whose forms B are deferred. The scheme's solver inverts A, and GMRES solves
//
//     (I + A⁻¹B) δ = A⁻¹(b − B x) − x
//
// for the correction δ of a guess x. It accelerates the iteration that keeps B x on the right side.

import { lazy, SolverError } from "@leray/core"
import type { CoupledSystem, Form, Layout, LinearSystem, MemoryContext, Vector } from "@leray/core"
import { makeGmres } from "@leray/linalg"

/** Solves for one field, or for two together. The fields bring boundary data and a first guess. */
type Solve = (weights: readonly number[], loads: readonly Vector[], fields: readonly Vector[]) => void

/** What one round of GMRES gains. It asks no more than an iterative solver of A can give. */
const gain = 1e-7
/** The residual to reach, relative to the solution. Each round starts from the true one, and stops if it is near. */
const tolerance = 1e-12
const slack = 4
const mostRounds = 3
const mostIterations = 3000
/** A weight far above the scales of the flow needs a long basis. Its vectors are taken only as they are needed. */
const restart = 400

/** The forms that a solver takes. */
export const undeferred = (forms: readonly Form[]): Form[] => forms.filter((form) => !form.deferred)

/** The solver of A. `respond` has zero boundary data, need not be exact, and comes after a `solve` with the same weights. */
interface Inner {
  readonly solve: Solve
  readonly respond: Solve
}

function around(memory: MemoryContext, name: string, layouts: Layout[], forms: readonly Form[], inner: Inner): Solve {
  const { arena, vectors } = memory
  const size = layouts.reduce((sum, layout) => sum + layout.size, 0)
  const [start, correction, trial, load] = [0, 1, 2, 3].map(() => arena.vector(size))
  const gmres = lazy(() => makeGmres(arena, size, { restart }))
  const split = (x: Vector): Vector[] => [x.subarray(0, layouts[0].size), x.subarray(layouts[0].size)]
  const [starts, corrections, trials, loads] = [start, correction, trial, load].map(split)
  const norm = (x: Vector): number => Math.sqrt(vectors.dot(x, x))

  return (weights, given, fields) => {
    const kept = weights.filter((_, k) => !forms[k].deferred)

    function addDeferred(from: readonly Vector[], scale: number): void {
      forms.forEach(({ deferred, row, column }, k) => {
        if (deferred) forms[k].add(from[layouts.indexOf(column)], scale * weights[k], loads[layouts.indexOf(row)])
      })
    }

    /** The second field is measured by what an irregular force makes of it, beside the first. */
    function unitOfSecond(): number {
      for (let i = 0; i < size; i++) load[i] = i < layouts[0].size ? Math.sin(i * i) : 0
      inner.respond(kept, loads, trials)
      const ratio = norm(trials[1]) / norm(trials[0])
      return ratio > 0 && ratio < Infinity ? ratio : 1
    }
    const units = [1, 1]

    function apply(x: Vector, out: Vector): void {
      split(x).forEach((part, k) => vectors.scale(trials[k], units[k], part))
      load.fill(0)
      addDeferred(trials, 1)
      inner.respond(kept, loads, trials)
      split(out).forEach((part, k) => vectors.scale(part, 1 / units[k], trials[k]))
      vectors.add(out, 1, x)
    }

    for (let round = 0; round < mostRounds; round++) {
      layouts.forEach((_, k) => loads[k].set(given[k]))
      layouts.forEach((_, k) => starts[k].set(fields[k]))
      addDeferred(fields, -1)
      inner.solve(kept, loads, starts)
      if (round === 0 && layouts.length > 1) units[1] = unitOfSecond()
      const reference = (tolerance / gain) * Math.hypot(norm(starts[0]), norm(starts[1]) / units[1])
      layouts.forEach((_, k) => vectors.blend(starts[k], 1 / units[k], starts[k], -1 / units[k], fields[k]))
      if (norm(start) <= slack * gain * reference) return
      correction.fill(0)
      const task = { apply, load: start, solution: correction, tolerance: gain, reference, mostIterations }
      const { converged, iterations, residuals } = gmres().solve(task)
      if (!converged) {
        const message =
          `The implicit projection in ${name} has not converged in ${iterations} iterations. ` +
          'Give the stabilizer timing: "iterated", or use Stabilizer.localProjection().'
        throw new SolverError({ message, residuals })
      }
      layouts.forEach((_, k) => vectors.add(fields[k], units[k], corrections[k]))
    }
  }
}

/** The system of all the forms, from that of the `undeferred` ones. */
export function withDeferred(
  memory: MemoryContext,
  name: string,
  forms: readonly Form[],
  system: LinearSystem,
): LinearSystem {
  const layout = forms[0].row
  const solve = around(memory, name, [layout], forms, {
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
  memory: MemoryContext,
  { name, forms, layouts }: { name: string; forms: readonly Form[]; layouts: Layout[] },
  system: CoupledSystem,
): CoupledSystem {
  const pair = ([velocity, pressure]: readonly Vector[]) => ({ velocity, pressure })
  const inner: Solve = (weights, loads, fields) => system.solve(weights, pair(loads), pair(fields))
  const respond: Solve = (weights, loads, fields) => {
    for (const field of fields) field.fill(0)
    if (system.approximate) system.approximate(pair(loads), pair(fields))
    else inner(weights, loads, fields)
  }
  const solve = around(memory, name, layouts, forms, { solve: inner, respond })
  return {
    solve: (weights, loads, fields) =>
      solve(weights, [loads.velocity, loads.pressure], [fields.velocity, fields.pressure]),
  }
}
