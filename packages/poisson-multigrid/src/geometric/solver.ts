// Flexible conjugate gradients (Notay 2000, SIAM J. Sci. Comput. 22, 1444–1460), with one cycle to an iteration. Each
// direction is made conjugate to the last explicitly, so neither the cycle's round-off nor its scale matters.

import { SolverError, type LinearSolver, type SolverContext, type Vector } from "@leray/core"
import { conjugateModule } from "../generated/conjugate.ts"
import { makeCycle, type Shares } from "./cycle.ts"
import { inSweepOrder } from "./level.ts"

/** When an iteration ends. */
export interface Limits {
  readonly tolerance: number
  readonly mostIterations: number
}

/** Sets the solver up for a problem that has the staggered structure. `id` starts its messages. */
export function geometricSolver(id: string, { arena, problem }: SolverContext, limits: Limits): LinearSolver {
  const { tolerance, mostIterations } = limits
  const structure = problem.staggered!()
  const { grid, coefficients } = structure
  const shift = arena.shared(conjugateModule, "shift")
  const project = arena.shared(conjugateModule, "project")
  const turn = arena.shared(conjugateModule, "turn")
  const apply = arena.shared(conjugateModule, "apply")
  const advance = arena.shared(conjugateModule, "advance")
  const cycle = makeCycle(arena, structure)
  const { address: level, planes, cost } = cycle.finest
  const [, sr, sp] = inSweepOrder(grid, grid.block.strides).map((stride) => 8 * stride)
  const [cx, cr, cp] = inSweepOrder(grid, grid.axes).map(({ spacing }) => spacing ** -2)
  const cellOf = (vector: Vector): number => vector.byteOffset + 8 * grid.block.corner
  const direction = arena.vector(grid.block.size)
  const [p, q, r] = [direction, arena.vector(grid.block.size), arena.vector(grid.block.size)].map(cellOf)
  const [firsts, seconds] = [arena.vector(planes), arena.vector(planes)]
  const [first, second] = [firsts.byteOffset, seconds.byteOffset]
  const beta = coefficients ? cellOf(coefficients) : 0
  const count = grid.axes.reduce((product, { total }) => product * total, 1)
  const cellVolume = grid.axes.reduce((product, { spacing }) => product * spacing, 1)
  const residuals: number[] = []
  let shares: Shares = [0, 0, 0]
  let updatedAt = NaN

  const shareOf = (parts: readonly number[]): number => parts.reduce((sum, it, k) => sum + it * problem.weights[k], 0)
  const meanOfLast = (): number => (problem.singular ? grid.sum(firsts) / count : 0)
  const normOfLast = (): number => Math.sqrt(grid.sum(seconds))

  function fail(reason: string): never {
    throw new SolverError({ message: `${id}() cannot solve ${problem.name}: ${reason}`, residuals: [...residuals] })
  }

  function update(): void {
    if (updatedAt === problem.revision) return
    shares = [shareOf(structure.identity), shareOf(structure.diffusion), shareOf(structure.weighted)]
    cycle.update(shares)
    updatedAt = problem.revision
  }

  /** Solves for the residual r, which is in units of `unit`, until its norm is within the tolerance. */
  function iterate(x: number, unit: number): void {
    let energy = NaN
    while (!(residuals.at(-1)! <= tolerance)) {
      if (residuals.length > mostIterations || !Number.isFinite(residuals.at(-1))) {
        const reached = `after ${residuals.length - 1} cycles the residual is ${residuals.at(-1)!.toExponential(1)}`
        fail(`${reached}, above the tolerance ${tolerance}. Allow a larger tolerance, or raise mostIterations.`)
      }
      const mean = meanOfLast()
      cycle.run()
      project(planes, cost, level, sr, sp, r, q, first, second)
      const gain = grid.sum(firsts)
      turn(planes, cost, level, sr, sp, p, residuals.length === 1 ? 0 : -grid.sum(seconds) / energy)
      problem.layout.constrainToZero(direction)
      apply(planes, cost, level, sr, sp, p, ...shares, beta, 8 * grid.block.size, cx, cr, cp, q, first)
      energy = grid.sum(firsts)
      const step = gain / energy
      advance(planes, cost, level, sr, sp, x, step * unit, p, r, step, q, mean, first, second)
      residuals.push(normOfLast())
    }
  }

  return {
    get iterations() {
      return Math.max(0, residuals.length - 1)
    },
    solve(load, field, reference) {
      residuals.length = 0
      shift(planes, cost, level, sr, sp, cellOf(load), 0, 1, r, first, second)
      const norm = normOfLast()
      if (!Number.isFinite(norm)) fail("its right side is not finite. The flow may have blown up; try a smaller step.")
      const unit = Math.max(norm, Math.min((reference?.() ?? 0) / cellVolume, (0.01 * norm) / tolerance))
      field.fill(0)
      if (norm === 0) return
      shift(planes, cost, level, sr, sp, r, meanOfLast(), 1 / unit, r, first, second)
      residuals.push(normOfLast())
      update()
      iterate(cellOf(field), unit)
    },
  }
}
