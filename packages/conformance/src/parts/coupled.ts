// The checker of solvers of coupled systems. It hands them a step of the Oseen equations with a known solution.

import { tagOf, type CoupledSystem } from "@leray/core"
import type { Check } from "../check.ts"
import { atMost, skipped } from "../result.ts"
import { boxesBySide, viscosity } from "./boxes.ts"
import { onEach, type Bench } from "./host.ts"
import type { SolverHost } from "./solver.ts"

const tolerance = 1e-8

/** The residuals of both equations, before and after the matrix has changed; or why the solver refuses. */
function residuals(bench: Bench, { solver }: Pick<SolverHost, "solver">, stokes = false): number[] | string {
  const { velocity, pressure, gradient, divergence, toolkit } = bench.space
  const convection = toolkit.convection(velocity, "skew", { backflow: true })
  convection.carry(bench.random(velocity))
  const forms = [velocity.mass, toolkit.diffusion(velocity), ...(stokes ? [] : [convection]), gradient, divergence]
  let system: CoupledSystem
  try {
    system = bench.coupledSystem({ name: "a coupled system", forms, diffusivity: () => viscosity }, solver)
  } catch (thrown) {
    if (tagOf(thrown) !== "CompositionError") throw thrown
    // A solver in a solenoidal basis takes neither convection nor a source of mass.
    return stokes ? (thrown as Error).message : residuals(bench, { solver }, true)
  }

  return [30, 3].flatMap((inertia) => {
    const weights = [inertia, viscosity, 1, 1, 1].slice(0, forms.length)
    const loads = { velocity: bench.zeros(velocity), pressure: bench.zeros(pressure) }
    const add = (fields: typeof loads, scale: number): void =>
      forms.forEach((form, k) => {
        const field = form.column === velocity ? fields.velocity : fields.pressure
        form.add(field, scale * weights[k], form.row === velocity ? loads.velocity : loads.pressure)
      })
    const norms = (): number[] => [bench.norm(velocity, loads.velocity), bench.norm(pressure, loads.pressure)]
    add({ velocity: bench.random(velocity), pressure: bench.random(pressure) }, 1)
    const sizes = norms()
    if (stokes) loads.pressure.fill(0)
    const fields = { velocity: bench.zeros(velocity), pressure: bench.zeros(pressure) }
    system.solve(weights, loads, fields)
    add(fields, -1)
    return norms().map((norm, k) => norm / sizes[k])
  })
}

/** The checks of a solver that takes coupled systems. */
export function coupledChecks(): Check<SolverHost>[] {
  return Object.entries(boxesBySide()).map(([kind, flows]) => ({
    name: `coupled-${kind}`,
    async run(host) {
      if (!host.space.provides?.includes("stable-pressure")) return skipped("The space is not inf-sup stable.")
      // The blocks are solved by the space's own solvers.
      const results = await onEach({ ...host, parts: [] }, flows, (bench) => residuals(bench, host))
      const all = results.filter((result) => typeof result !== "string").flat()
      if (all.length > 0)
        return atMost(Math.max(...all), tolerance, `the relative residual, in ${all.length / 2} solves`)
      return skipped(results.find((result) => typeof result === "string") ?? "The space takes no such box.")
    },
  }))
}
