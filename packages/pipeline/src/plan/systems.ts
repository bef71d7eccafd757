import { CompositionError, makeSystem, Plugin } from "@leray/core"
import type { Discretization, Form, Layout, LinearSystem, MemoryContext, SolverSlot, TermContext } from "@leray/core"
import type { Vector } from "@leray/kernels"
import type { Composition } from "../scheme/parts.ts"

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

  function solveHomogeneous(weights: readonly number[], load: Vector, field: Vector): void {
    balanced.set(load)
    balance(balanced)
    definite.solveHomogeneous(weights, balanced, field)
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
  return slot === "poisson" ? `the Poisson equation of the ${layout.name}` : "the momentum equation"
}

/** Hands out linear systems, each set up once with the solver that the scheme has for its slot. */
export function makeSystems(
  memory: MemoryContext,
  space: Discretization,
  solvers: Composition["solvers"],
): TermContext["system"] {
  const made: { slot: SolverSlot; forms: readonly Form[]; system: LinearSystem }[] = []

  return function systemOf(slot, layout, forms): LinearSystem {
    const same = (others: readonly Form[]): boolean =>
      others.length === forms.length && others.every((form, k) => form === forms[k])
    const known = made.find((entry) => entry.slot === slot && same(entry.forms))
    if (known) return known.system

    const only = forms.length === 1 ? forms[0] : undefined
    if (only?.nullSpace) {
      const system = withoutNullSpace(memory, only, systemOf(slot, layout, [only.nullSpace.definite]))
      made.push({ slot, forms, system })
      return system
    }

    const name = nameOf(slot, layout)
    const solver = only?.identity || only?.divide ? division : solvers[slot]
    if (!solver) {
      throw new CompositionError({ message: `No solver is set for ${name}. Add Scheme.solver("${slot}", …).` })
    }
    const system = makeSystem(memory, { name, layout, forms, solver, structures: space.structures(layout, forms) })
    made.push({ slot, forms, system })
    return system
  }
}
