// A sum of forms over velocity and pressure, sorted into its four blocks for a solver.

import { lazy, solverFor, SolverError } from "@leray/core"
import type { CoupledParts, CoupledProblem, CoupledSystem, Discretization, Form, Layout } from "@leray/core"
import type { CoupledSolver, MemoryContext, SolverPlugin, TermContext, Vector, VelocityBlock } from "@leray/core"
import { joinBlocks } from "@leray/linalg"
import type { Store } from "./state.ts"

/** What coupled systems are built from. */
export interface CoupledSurroundings extends MemoryContext {
  readonly space: Discretization
  readonly dimension: number
  readonly state: Pick<Store, "ofSolver">
  readonly system: TermContext["system"]
}

/** The forms of one block. */
interface BlockSum {
  readonly row: Layout
  readonly column: Layout
  readonly forms: readonly Form[]
  weights(): number[]
}

function blocksOf({ velocity, pressure }: Discretization, forms: readonly Form[], weights: number[]): BlockSum[] {
  return [velocity, pressure].flatMap((row) =>
    [velocity, pressure].map((column) => {
      const members = [...forms.keys()].filter((k) => forms[k].row === row && forms[k].column === column)
      return { row, column, forms: members.map((k) => forms[k]), weights: () => members.map((k) => weights[k]) }
    }),
  )
}

function wholeMatrix({ arena, space }: CoupledSurroundings, blocks: readonly BlockSum[]): CoupledProblem["sparse"] {
  const used = blocks.filter((block) => block.forms.length > 0)
  const makers = used.map(({ row, column, forms }) =>
    row === column ? space.structures(row, forms).sparse : space.offDiagonal?.(row, column, forms).sparse,
  )
  if (makers.includes(undefined)) return undefined
  const first = space.velocity.unknowns.count
  const start = (layout: Layout): number => (layout === space.velocity ? 0 : first)
  return lazy(() => {
    const structures = makers.map((make) => make!())
    const placed = structures.map(({ matrix, width }, k) => ({
      matrix,
      width,
      firstRow: start(used[k].row),
      firstColumn: start(used[k].column),
    }))
    const joined = joinBlocks(arena, first + space.pressure.unknowns.count, placed)
    return {
      matrix: joined.matrix,
      update() {
        structures.forEach((structure, k) => structure.update(used[k].weights()))
        joined.update()
      },
    }
  })
}

function inSolenoidalBasis({ space, vectors }: CoupledSurroundings, blocks: readonly BlockSum[]) {
  const [momentum, gradient, divergence, continuity] = blocks
  const isOnly = ({ forms }: BlockSum, form: Form): boolean => forms.length === 1 && forms[0] === form
  const plain =
    isOnly(gradient, space.gradient) && isOnly(divergence, space.divergence) && continuity.forms.length === 0
  const make = plain ? space.structures(space.velocity, momentum.forms).solenoidal : undefined
  if (!make) return undefined
  return (): CoupledSolver => {
    const { solve } = make()
    return {
      solve(loads, fields) {
        if (vectors.maxAbs(loads.pressure) > 0) {
          const message = "A solenoidal basis cannot solve a system with a source of mass. Use Solver.uzawa()."
          throw new SolverError({ message, residuals: [] })
        }
        solve(momentum.weights(), loads.velocity, fields)
        vectors.scale(fields.pressure, 1 / gradient.weights()[0], fields.pressure)
      },
    }
  }
}

function velocityBlock({ arena, system, vectors }: CoupledSurroundings, block: BlockSum): VelocityBlock {
  const { row: layout, forms, weights } = block
  if (forms.length > 1 || forms[0] !== layout.mass) {
    const momentum = system("momentum", layout, forms)
    return {
      solve: (load, field) => momentum.solve(weights(), load, field),
      solveHomogeneous: (load, field, roughly) => momentum.solveHomogeneous(weights(), load, field, roughly),
    }
  }
  // Dividing the load saves a new factor for each step size.
  const mass = system("mass", layout, forms)
  const work = lazy(() => arena.vector(layout.size))
  function divided(load: Vector): Vector {
    if (weights()[0] === 1) return load
    vectors.scale(work(), 1 / weights()[0], load)
    return work()
  }
  return {
    solve: (load, field) => mass.solve([1], divided(load), field),
    solveHomogeneous: (load, field, roughly) => mass.solveHomogeneous([1], divided(load), field, roughly),
  }
}

/** Takes its mean from a field whose level is free. */
function makeCentring({ arena, space, vectors }: CoupledSurroundings): (pressure: Vector) => void {
  const layout = space.pressure
  const constant = lazy(() => {
    const field = arena.vector(layout.size)
    layout.unknowns.unpackField(arena.vector(layout.unknowns.count).fill(1), field)
    return field
  })
  return (field) => vectors.add(field, -layout.inner(field, constant()) / space.volume, constant())
}

/** Sets a solver up for a coupled system. Throws a `CompositionError` if it cannot solve it. */
export function makeCoupledSystem(
  surroundings: CoupledSurroundings,
  parts: CoupledParts,
  plugin: SolverPlugin,
): CoupledSystem & { readonly taken: SolverPlugin; filter(pressure: Vector): void } {
  const { arena, vectors, space, dimension, system } = surroundings
  const { velocity, pressure } = space
  const { forms } = parts
  const weights = forms.map(() => NaN)
  const revisions = forms.map(() => NaN)
  const blocks = blocksOf(space, forms, weights)
  const singular = pressure.floating && blocks[3].forms.every((form) => form.ignoresConstants)
  const centre = singular ? makeCentring(surroundings) : undefined
  const unseen = space.spuriousPressures ?? space.toolkit.diffusion(pressure).nullSpace
  const spurious = blocks[3].forms.length === 0 ? unseen : undefined

  function filter(field: Vector): void {
    spurious?.filter(field)
    centre?.(field)
  }

  function add(row: Layout, column: Layout, field: Vector, scale: number, load: Vector): void {
    forms.forEach((form, k) => {
      if (form.row === row && form.column === column && weights[k] !== 0) form.add(field, scale * weights[k], load)
    })
  }

  function schurInverse(): ReturnType<CoupledProblem["schurInverse"]> {
    const poisson = system("poisson", pressure, [space.toolkit.diffusion(pressure)])
    const mass = system("mass", pressure, [pressure.mass])
    const part = lazy(() => arena.vector(pressure.size))
    return (load, field, roughly) => {
      const inertia = forms.reduce((sum, form, k) => sum + (form === velocity.mass ? weights[k] : 0), 0)
      const diffusivity = parts.diffusivity()
      if (inertia !== 0) poisson.solveHomogeneous([1], load, field, roughly)
      vectors.scale(field, inertia, inertia === 0 ? field.fill(0) : field)
      if (diffusivity !== 0) {
        mass.solveHomogeneous([1], load, part(), roughly)
        vectors.add(field, diffusivity, part())
      }
      filter(field)
    }
  }

  const problem = {
    name: parts.name,
    dimension,
    velocity,
    pressure,
    revision: 0,
    singular,
    add,
    residual(loads, fields, residuals) {
      for (const row of ["velocity", "pressure"] as const) {
        residuals[row].set(loads[row])
        add(space[row], velocity, fields.velocity, -1, residuals[row])
        add(space[row], pressure, fields.pressure, -1, residuals[row])
      }
    },
    balance: (load) => spurious?.balance(load),
    velocityBlock: () => velocityBlock(surroundings, blocks[0]),
    schurInverse,
    solenoidal: inSolenoidalBasis(surroundings, blocks),
    sparse: wholeMatrix(surroundings, blocks),
  } satisfies CoupledProblem

  const taken = solverFor(plugin, problem)
  const state = surroundings.state.ofSolver(`coupled of ${forms.length}`)
  const solver = taken.coupled!.build({ arena, vectors, problem, state })

  return {
    taken,
    filter,
    approximate:
      solver.approximate &&
      ((loads, fields) => {
        solver.approximate!(loads, fields)
        filter(fields.pressure)
      }),
    solve(wanted, loads, fields) {
      if (!forms.every((form, k) => wanted[k] === weights[k] && form.revision === revisions[k])) problem.revision++
      forms.forEach((form, k) => {
        weights[k] = wanted[k]
        revisions[k] = form.revision
      })
      solver.solve(loads, fields)
      filter(fields.pressure)
    },
  }
}
