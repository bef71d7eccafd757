import { Plugin, type ImplicitSystem, type Port, type Vector } from "@leray/core"
import { makeNewtonBlend } from "./shared/newton.ts"
import { packageName } from "./shared/operators.ts"

/** The momentum equation as `Stage.linearize` left it. Its `load` renews only the stabilizers' known parts. */
export const linearization = { name: "linearization" } as Port<ImplicitSystem>

/**
 * Linearizes convection and evaluates the stabilizers' weights, about the newest velocity. A `Stage.solveCoupled()` after
 * it keeps that matrix, so one factorization serves all the passes of a loop on a projection.
 */
export function linearize() {
  return Plugin.stage({
    id: "Stage.linearize",
    package: packageName,
    summary: "Linearizes the equations about the newest velocity, for the coupled solves that follow.",
    equations: ["w = the last iterate,  τ = τ(w),  N(u) ≈ N(w, u)"],
    source: "Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37, 419–444, Box 3",
    build(context) {
      const { clock, momentum, ports, space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const equation = momentum.implicitSystem(velocity)
      const fixed = state.scratch("linearized right side", space.velocity)
      const about = state.scratch("last linearization", space.velocity)
      const newton = makeNewtonBlend(context)
      const sources = momentum.terms.filter((term) => term.treatment === "implicit" && term.known)

      function addKnown(scale: number, load: Vector): void {
        for (const term of sources) term.known!(scale * term.weight, load)
      }

      function load(out: Vector): void {
        out.set(fixed())
        addKnown(1, out)
      }

      ports.provide(linearization, { ...equation, load })
      return () => {
        const moveOn = (): void => velocity.estimate(clock.end, 1, about())
        if (velocity.published) newton.watch(about(), moveOn)
        else moveOn()
        equation.load(fixed(), newton.share())
        addKnown(-1, fixed())
      }
    },
  })
}
