import { CompositionError, makeSystem, Plugin } from "@leray/core"
import type { Discretization, Form, Layout, LinearSystem, MemoryContext, SolverSlot, TermContext } from "@leray/core"
import type { Composition } from "../scheme/parts.ts"

const division = Plugin.solver({
  id: "Solver.division",
  package: "@leray/pipeline",
  summary: "Solves a multiple of the identity.",
  build: ({ problem, vectors }) => ({ solve: (load, field) => vectors.scale(field, 1 / problem.weights[0], load) }),
})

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

  return (slot, layout, forms) => {
    const same = (others: readonly Form[]): boolean =>
      others.length === forms.length && others.every((form, k) => form === forms[k])
    const known = made.find((entry) => entry.slot === slot && same(entry.forms))
    if (known) return known.system

    const name = nameOf(slot, layout)
    const solver = forms.length === 1 && forms[0].identity ? division : solvers[slot]
    if (!solver) {
      throw new CompositionError({ message: `No solver is set for ${name}. Add Scheme.solver("${slot}", …).` })
    }
    const system = makeSystem(memory, { name, layout, forms, solver, structures: space.structures(layout, forms) })
    made.push({ slot, forms, system })
    return system
  }
}
