import { CompositionError, makeSystem, Plugin } from "@leray/core"
import type { Form, Layout, LinearSystem, MemoryContext, SolverPlugin, SolverSlot, TermContext } from "@leray/core"
import type { Vector } from "@leray/kernels"
import type { Composition } from "../scheme/parts.ts"
import { makeCoupledSystem, type CoupledSurroundings } from "./coupled.ts"
import { coupledWithDeferred, undeferred, withDeferred } from "./deferred.ts"

const division = Plugin.solver({
  id: "Solver.division",
  package: "@leray/pipeline",
  summary: "Solves a multiple of a diagonal matrix.",
  build: ({ problem, vectors }) => ({
    solve(load, field) {
      vectors.scale(field, 1 / problem.weights[0], load)
      problem.forms[0].divide?.(field, field)
    },
  }),
})

/** Solves a singular equation by way of its definite form, and gives the solution that has no null part. */
function withoutNullSpace({ arena, vectors }: MemoryContext, form: Form, definite: LinearSystem): LinearSystem {
  const { balance, filter } = form.nullSpace!
  const balanced = arena.vector(form.row.size)

  function solveHomogeneous(weights: readonly number[], load: Vector, field: Vector, roughly?: boolean): void {
    balanced.set(load)
    balance(balanced)
    definite.solveHomogeneous(weights, balanced, field, roughly)
    filter(field)
  }

  const correction = arena.vector(form.row.size)
  return {
    solveHomogeneous,
    solve(weights, load, field) {
      correction.set(load)
      form.add(field, -weights[0], correction)
      solveHomogeneous(weights, correction, correction)
      vectors.add(field, 1, correction)
      filter(field)
    },
  }
}

function nameOf(slot: SolverSlot, layout: Layout): string {
  if (slot === "mass") return `the mass equation of the ${layout.name}`
  if (slot === "scalar") return `the equation of the ${layout.name}`
  return slot === "poisson" ? `the Poisson equation of the ${layout.name}` : "the momentum equation"
}

/** An equation of a run, and the solver that it has got. */
export interface SolverChoice {
  readonly equation: string
  readonly unknowns: number
  /** The call that made the solver. */
  readonly solver: string
}

/** The systems of a run. */
export interface Systems extends Pick<TermContext, "system" | "coupledSystem"> {
  readonly solverChoices: readonly SolverChoice[]
  /** Whether no solver iterates, so that no solve can depend on an earlier one. */
  solvesDirectly(): boolean
}

/** Hands out linear systems, each set up once with the solver that the scheme has for its slot. */
export function makeSystems(
  surroundings: Omit<CoupledSurroundings, "system">,
  solvers: Composition["solvers"],
): Systems {
  const { space, dimension } = surroundings
  const made: { slot: SolverSlot; forms: readonly Form[]; system: LinearSystem }[] = []
  const solverChoices: SolverChoice[] = []
  const plainSystems: ReturnType<typeof makeSystem>[] = []
  let hasOuterIteration = false

  function solverOf(slot: SolverSlot, name: string): SolverPlugin {
    const solver = solvers[slot] ?? (slot === "scalar" ? solvers.momentum : undefined)
    if (solver) return solver
    throw new CompositionError({ message: `No solver is set for ${name}. Add Scheme.solver("${slot}", …).` })
  }

  function note(equation: string, unknowns: number, { label }: SolverPlugin): void {
    if (solverChoices.some((it) => it.equation === equation && it.solver === label)) return
    solverChoices.push({ equation, unknowns, solver: label })
  }

  function newSystem(slot: SolverSlot, layout: Layout, forms: readonly Form[]): LinearSystem {
    const only = forms.length === 1 ? forms[0] : undefined
    if (only?.nullSpace) return withoutNullSpace(surroundings, only, system(slot, layout, [only.nullSpace.definite]))
    const name = nameOf(slot, layout)
    const plain = undeferred(forms)
    hasOuterIteration ||= plain.length < forms.length
    if (plain.length < forms.length) return withDeferred(surroundings, name, forms, system(slot, layout, plain))
    const solver = only?.identity || only?.divide ? division : solverOf(slot, name)
    const structures = space.structures(layout, forms)
    const state = surroundings.state.ofSolver(`${slot} ${layout.name} of ${forms.length}`)
    const result = makeSystem(surroundings, { name, dimension, layout, forms, solver, structures, state })
    plainSystems.push(result)
    note(name, layout.unknowns.count, result.taken)
    return result
  }

  function system(slot: SolverSlot, layout: Layout, forms: readonly Form[]): LinearSystem {
    const same = (others: readonly Form[]): boolean =>
      others.length === forms.length && others.every((form, k) => form === forms[k])
    const known = made.find((entry) => entry.slot === slot && same(entry.forms))
    if (known) return known.system
    const result = newSystem(slot, layout, forms)
    made.push({ slot, forms, system: result })
    return result
  }

  return {
    system,
    solverChoices,
    solvesDirectly: () => !hasOuterIteration && plainSystems.every(({ solver }) => solver.iterations === undefined),
    coupledSystem(parts, solver = solverOf("coupled", parts.name)) {
      hasOuterIteration = true
      const forms = undeferred(parts.forms)
      const result = makeCoupledSystem({ ...surroundings, system }, { ...parts, forms }, solver)
      note(parts.name, space.velocity.unknowns.count + space.pressure.unknowns.count, result.taken)
      if (forms.length === parts.forms.length) return result
      return coupledWithDeferred(surroundings, { ...parts, layouts: [space.velocity, space.pressure] }, result)
    },
  }
}
